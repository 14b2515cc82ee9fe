package io.saddlestream.feed.features;

import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.feed.screen.ScreenedRows;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Diagonal;
import io.saddlestream.operator.ExplicitRows;
import io.saddlestream.operator.Geometry;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.Providers;
import io.saddlestream.operator.Transform;
import io.saddlestream.operator.Transformed;
import io.saddlestream.operator.Whitened;
import io.saddlestream.operator.kind.Designs;
import io.saddlestream.operator.kind.Operators;
import io.saddlestream.solver.DataFit;
import io.saddlestream.solver.Equations;
import io.saddlestream.solver.Poisson;
import io.saddlestream.solver.Precision;
import io.saddlestream.solver.Prior;
import io.saddlestream.solver.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Puts a feed's problem together from its parts, for the job, solve and the library alike. */
public final class ProblemBuilder {
  /** Single precision needs noise of at least this share of ‖y‖, to stay far above its rounding. */
  private static final double LEAST_NOISE = 1e-4;

  private static final Providers<Transform.Provider> TRANSFORMS =
      new Providers<>(Transform.Provider.class, Transform.Provider::name);

  private final Model model;
  private final Workers workers;
  private final Prior prior;
  private final DataFit fit;
  private final @Nullable Transform given;
  private final @Nullable CoilFeatures coils;

  // They keep what they have built, about the axis that is in force.
  private Operators operators;
  private Operators freshOperators;
  private Instrument instrument;

  /** For the model that the last window's rows called for, if that was another. */
  private @Nullable ProblemBuilder recast;

  /** The shape of the estimate, which is the middle of a wider image. */
  private Shape shown;

  /** Throws IllegalArgumentException, with the reason for users, if the model has no meaning. */
  public ProblemBuilder(Model model) {
    this.model = model;
    Designs.check(model.instrument());
    CoilFeatures.check(model);
    workers = new Workers(model.threads());
    coils = null;
    shown = model.shape();
    instrument = about(model.instrument(), Double.NaN);
    operators = new Operators(instrument, workers);
    freshOperators = new Operators(instrument, workers);
    prior = Fits.prior(model, workers);
    fit = Fits.of(model);
    Formulation.Plugin own = model.formulation().transform();
    given =
        own == null
            ? null
            : TRANSFORMS.named("transform", own.name()).create(model.shape(), own.options());
  }

  private ProblemBuilder(ProblemBuilder real, CoilFeatures coils) {
    this.coils = coils;
    model = real.model;
    shown = real.shown;
    workers = real.workers;
    prior = coils.prior();
    fit = real.fit;
    given = real.given == null ? null : new CoilFeatures.EachPart(real.given, model.shape().size());
    instrument = real.instrument;
    operators = real.operators;
    freshOperators = real.freshOperators;
  }

  /** For these rows, with the model that they call for and the features that they show. */
  public ProblemBuilder of(ScreenedRows rows) {
    if (rows.recast() != null) {
      if (recast == null || !recast.model.equals(rows.recast().model())) {
        recast = new ProblemBuilder(rows.recast().model());
        recast.shown = shown;
      }
      return recast;
    }
    recast = null;
    Horizon horizon = rows.horizon();
    return model.instrument().coils() > 0
        ? new ProblemBuilder(this, CoilFeatures.of(model, prior, horizon, workers))
        : this;
  }

  /** Whether its w and θ mean the same in the next window. */
  public boolean outlastsWindow() {
    return coils == null;
  }

  /** What users get for an engine's w. */
  public double[] toEstimate(double[] w) {
    if (coils != null) {
      return coils.x().magnitude(w);
    }
    Shape whole = model.shape();
    if (whole.equals(shown)) {
      return w;
    }
    int corner =
        (whole.height() - shown.height()) / 2 * whole.width() + (whole.width() - shown.width()) / 2;
    var middle = new double[shown.size()];
    Arrays.setAll(middle, i -> w[corner + i / shown.width() * whole.width() + i % shown.width()]);
    return middle;
  }

  public Model model() {
    return model;
  }

  /** Has the operators from now on turn about this axis, if the model's own is to be found. */
  public void turnAbout(double centre) {
    Instrument turned = about(model.instrument(), centre);
    if (!turned.equals(instrument)) {
      instrument = turned;
      operators = new Operators(instrument, workers);
      freshOperators = new Operators(instrument, workers);
    }
  }

  private static Instrument about(Instrument old, double centre) {
    Geometry geometry = old.geometry();
    return geometry == null || !geometry.findsCentre()
        ? old
        : new Instrument(
            old.shape(),
            old.blur(),
            geometry.about(centre),
            old.rolling(),
            old.coils(),
            old.slices());
  }

  /** The model's, about the axis that is in force. */
  public Instrument instrument() {
    return instrument;
  }

  /** X for a few rows, which leaves what was built for the whole horizon as it is. */
  public LinearOperator operator(List<Part> parts, Part.Context context) {
    return freshOperators.join(parts, context);
  }

  public Prior prior() {
    return prior;
  }

  /** The product of a horizon's fresh rows with an estimate. */
  public UnaryOperator<double[]> product(Horizon fresh, RowKind kind, WeightedReadings readings) {
    if (kind == RowKind.DENSE) {
      return w -> ExplicitRows.product(fresh.parts(), w);
    }
    LinearOperator x =
        operator(
            fresh.parts(),
            new Part.Context(fresh.firstColumn(), !kind.isExplicit() && allowsSingle(readings)));
    return w -> {
      var product = new double[x.rows()];
      x.apply(w, product);
      return product;
    };
  }

  /**
   * L·X·R, where L weighs the rows and whitens noise of this correlation, and R changes the units.
   *
   * @param unitsOf finds them, given X
   */
  public PosedProblem build(
      Horizon horizon,
      WeightedReadings readings,
      Function<LinearOperator, Units> unitsOf,
      double correlation) {
    var context = new Part.Context(horizon.firstColumn(), allowsSingle(readings));
    LinearOperator x = coils == null ? operators.join(horizon.parts(), context) : coils.x();
    Units units = given == null && coils == null ? unitsOf.apply(x) : Units.NONE;
    if (units.origin().length > 0) {
      x =
          Operators.of(
              model.instrument(),
              horizon.parts().stream().map(part -> from(units.origin(), part)).toList(),
              0,
              Workers.ONE);
    }
    Transform transform = units.scales().length == 0 ? given : new Diagonal(units.scales());
    LinearOperator a = transform == null ? x : new Transformed(x, transform);
    double[] y = readings.y().clone();
    if (units.centre().length > 0) {
      x.apply(units.centre(), y);
      Arrays.setAll(y, i -> readings.y()[i] - y[i]);
    }
    if (units.deflates()) {
      Arrays.setAll(y, i -> y[i] - units.level());
    }
    double[] weights = readings.weights().clone();
    double delta = readings.delta();
    double weightedDelta = readings.weightedDelta();
    double[] balance =
        units.weights().length > 0 ? units.weights() : RowBalance.of(model, horizon, readings);
    if (balance.length > 0) {
      Vectors.multiply(weights, balance, weights);
      weightedDelta *= Vectors.norm(weights) / Vectors.norm(readings.weights());
    }
    if (correlation > 0) {
      a = new Whitened(a, correlation);
      Whitened.whiten(y, correlation);
      Arrays.setAll(
          weights, i -> i == 0 ? 0 : Math.min(readings.weights()[i], readings.weights()[i - 1]));
      // Slow noise strays far from its level within one horizon.
      delta = Double.NaN;
      weightedDelta = Double.NaN;
    }
    if (fit instanceof Poisson) {
      // Counts carry their own noise.
      delta = Double.NaN;
      weightedDelta = Double.NaN;
    }
    var problem =
        new Problem(
            new Equations(a, y, weights, model.intercept()), fit, prior, delta, weightedDelta);
    return new PosedProblem(problem, horizon, readings, x, transform, units, correlation > 0);
  }

  private static Part from(double[] origin, Part part) {
    double[] values = Objects.requireNonNull(ExplicitRows.dense(part.design()));
    var moved = new double[values.length];
    Arrays.setAll(moved, i -> values[i] - origin[i % origin.length]);
    return new Part(new Design.Dense(part.readings(), moved), part.readings());
  }

  /** An intercept subtracts means that may dwarf what varies, so it takes double precision. */
  private boolean allowsSingle(WeightedReadings readings) {
    boolean quiet = readings.delta() < LEAST_NOISE * Vectors.norm(readings.y());
    return Vectors.suitsFloats(Vectors.maxAbs(readings.y()))
        && (model.precision() == Precision.SINGLE
            || (model.precision() == Precision.AUTO && !model.intercept() && !quiet));
  }

  public long heapBytes() {
    return operators.heapBytes()
        + freshOperators.heapBytes()
        + (recast == null ? 0 : recast.heapBytes());
  }
}
