package io.saddlestream.feed.engine.gram;

import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.Health.Status;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.diagnosis.FitStatistics;
import io.saddlestream.feed.engine.RecursiveUpdate;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.feed.screen.InnovationTest;
import io.saddlestream.feed.screen.Residuals;
import io.saddlestream.feed.screen.RowScreen;
import io.saddlestream.linalg.Moments;
import io.saddlestream.regularizer.Traits;
import io.saddlestream.solver.PathListener;
import io.saddlestream.solver.Prior;
import io.saddlestream.solver.Resumable;
import io.saddlestream.solver.StopReason;
import java.util.List;
import org.apache.flink.api.common.state.State;
import org.jspecify.annotations.Nullable;

/**
 * A regression on few columns, from sums over its rows. A window costs the same whatever the
 * horizon: its rows test the estimates so far and join the sums, and the paths follow in closed
 * form.
 */
public final class GramEngine implements RecursiveUpdate {
  /**
   * Beyond these, the eigenvectors cost more than iterating, and a sparse support needs its path.
   */
  public static final int MOST_COLUMNS = 128;

  private static final int MOST_SPARSE_COLUMNS = 32;

  /** A horizon of at most this many windows is summed anew each time, and so holds exactly. */
  private static final int SHORT = 4;

  private final Model model;
  private final Prior prior;
  private final int columns;
  private PathListener listener = PathListener.NONE;

  private GramEngine(Model model, Prior prior) {
    this.model = model;
    this.prior = prior;
    columns = model.shape().size();
  }

  /** Null unless the model's path has such a closed form. */
  public static @Nullable GramEngine of(Model model, Prior prior) {
    Formulation wish = model.formulation();
    int most =
        prior.traits().quadratic()
            ? MOST_COLUMNS
            : prior.traits().refit() == Traits.Refit.SIGNED ? MOST_SPARSE_COLUMNS : 0;
    return model.shape().size() <= most
            && model.method().isAutomatic()
            && wish.forgets()
            && wish.fit() == null
            && wish.transform() == null
            && !model.instrument().rolling()
        ? new GramEngine(model, prior)
        : null;
  }

  @Override
  public void observe(PathListener observer) {
    listener = observer;
  }

  @Override
  public @Nullable Resumable<Result> update(
      Horizon horizon, @Nullable State state, RowScreen screen) {
    Horizon.Totals totals = horizon.totals();
    if (!RowKind.of(horizon.fresh()).isExplicit() || totals.readings() < 1.5 * columns + 4) {
      return null;
    }
    WeightedReadings fresh = WeightedReadings.of(horizon.from(horizon.firstFreshRow()));
    GramState last = state instanceof GramState own ? own : null;
    boolean overlaps = totals.firstRow() < horizon.firstFreshRow();
    // A sparse path that has a level, or few rows to go through, is followed itself.
    boolean followed =
        prior.traits().sparse()
            && (totals.hasLevel()
                || (last == null && totals.readings() <= SHORT * fresh.count())
                || !overlaps);
    if (followed || (last == null && !RowKind.of(horizon.segments()).isExplicit())) {
      return null;
    }
    return Resumable.of(
        last == null
            ? begin(horizon, screen, overlaps, Double.NaN)
            : goOn(horizon, fresh, last, overlaps));
  }

  private Result begin(
      Horizon horizon, RowScreen screen, boolean overlaps, double predictionError) {
    GramRebuild built =
        GramRebuild.of(
            model,
            prior.traits(),
            horizon.from(screen.jumpedAt()),
            GramMemories.of(columns),
            screen,
            overlaps ? GramMemories.COUNT : 1);
    return conclude(
        horizon,
        built.memories(),
        null,
        overlaps ? PredictionLosses.NONE : null,
        screen.withOutliers(0, built.outliers()),
        null,
        predictionError);
  }

  private Result goOn(Horizon horizon, WeightedReadings fresh, GramState last, boolean overlaps) {
    MemoryPaths cascade = last.cascade();
    GramMemories memories = last.memories();
    TableRows table = TableRows.of(horizon.fresh(), fresh, columns, memories.variance());
    double[] predicted = TableRows.errors(table.from(cascade.origin()), cascade.estimate());
    var wrong = new boolean[predicted.length];
    boolean gates = model.formulation().screens();
    boolean dense = RowKind.of(horizon.fresh()) == RowKind.DENSE;
    for (int i = 0; i < predicted.length; i++) {
      predicted[i] = fresh.y()[i] - predicted[i];
      wrong[i] =
          gates
              && dense
              && memories.longest().count() >= 2 * Residuals.LEAST
              && memories.isOutOfRange(table.rows()[i]);
    }
    double predictionError = fresh.errors(predicted, 0, 0).mean();
    if (!overlaps) {
      return begin(horizon, RowScreen.of(columns, last.screen().skewed()), false, predictionError);
    }
    double usual = last.screen().innovations().expected(fresh.freshVariance());
    RowScreen.Verdict verdict =
        last.screen()
            .after(horizon, fresh, cascade.w(), predicted, wrong, model.formulation(), gates);
    RowScreen screen = verdict.next();
    TableRows fit = table.without(i -> Double.isNaN(verdict.innovations()[i]));
    PredictionLosses scores = last.scores().after(cascade, fit, usual);
    Horizon.Totals totals = horizon.totals();
    long first = Math.max(totals.firstRow(), screen.jumpedAt());
    long rows = horizon.endRow() - first;
    boolean few =
        rows <= Math.max(SHORT * predicted.length, SHORT * (columns + Residuals.LEAST))
            && screen.stalled().count() == 0;
    boolean lacksMemories = cascade.stops().length == 0 || last.endRow() > horizon.firstFreshRow();
    // Rows that no innovation test has judged are searched along with all others.
    boolean untested = gates && !last.screen().innovations().hasLearned();
    if (verdict.jumped() || lacksMemories || ((few || untested) && !verdict.teachesNothing())) {
      memories =
          verdict.jumped()
              ? memories.afterJumpFrom(
                  cascade.stages().length == 0 ? cascade.base() : cascade.stages()[0])
              : screen.jumpedAt() == 0 ? GramMemories.of(columns) : memories;
      GramRebuild built =
          GramRebuild.of(
              model,
              prior.traits(),
              horizon.from(first),
              memories.emptied(),
              screen,
              GramMemories.COUNT);
      memories = built.memories().longest().count() > 0 ? built.memories() : last.memories();
      screen = screen.withOutliers(first, built.outliers());
    } else if (!verdict.teachesNothing()) {
      boolean fades = totals.firstRow() > screen.jumpedAt();
      if (fades) {
        memories =
            memories.toward(cascade.base(), Math.min(1, 2.0 * fit.count() / totals.readings()));
      }
      memories = memories.with(fit, totals.readings(), fades, GramMemories.COUNT);
    }
    return conclude(
        horizon,
        memories.holding(resting(horizon, screen), last.memories(), cascade.base()),
        verdict.jumped() ? null : cascade.base(),
        scores,
        screen,
        verdict.status(),
        predictionError);
  }

  private double[] resting(Horizon horizon, RowScreen screen) {
    long first = Math.max(horizon.totals().firstRow(), screen.jumpedAt());
    return screen.stalls().resting(columns, horizon.endRow() - first);
  }

  /**
   * @param last the previous estimate, whose residuals show how the noise is correlated
   */
  private Result conclude(
      Horizon horizon,
      GramMemories summed,
      double @Nullable [] last,
      @Nullable PredictionLosses scores,
      RowScreen screen,
      @Nullable Status imposed,
      double predictionError) {
    GramMemories memories = summed.measured(GramFrame.origin(model, summed.longest()));
    Moments whitened =
        last == null
            ? memories.longest()
            : memories
                .steps()
                .whiten(memories.longest(), last, GramFrame.origin(model, memories.longest()));
    GramFrame frame =
        GramFrame.of(model, prior.traits(), whitened, memories.spreads(), memories.centre())
            .holding(resting(horizon, screen), memories.centre());
    MemoryPaths.Fit fit =
        MemoryPaths.fit(
            frame,
            memories,
            whitened,
            scores == null || memories.moments().get(1).count() == 0 ? null : scores.mix(),
            listener);
    InnovationTest test = screen.innovations();
    double trust = scores == null || !test.hasLearned() ? 0 : scores.trustInStack();
    // Where the truth drifts, the longest memory's residual is more than noise.
    double noise = fit.stop().noise() - trust * Math.max(0, fit.stop().noise() - test.error());
    Horizon.Totals totals = horizon.totals();
    var evidence =
        new FitStatistics(
            fit.memory(),
            columns,
            fit.freedom() * fit.memory() / memories.longest().rows(),
            noise,
            totals.hasLevel() ? memories.variance() : Double.NaN,
            fit.stop().heldOutError() + trust * (test.error() - fit.stop().heldOutError()),
            memories.longest().product(columns, columns, frame.origin()),
            Math.max(0, test.correlation()));
    Status status =
        imposed != null
            ? imposed
            : FitStatistics.recovering(
                evidence.status(),
                totals.firstRow() < screen.jumpedAt()
                    && memories.longest().count() < SHORT * (columns + Residuals.LEAST));
    int rows = totals.readings();
    double reported = totals.hasLevel() ? WeightedReadings.of(horizon).delta() : Double.NaN;
    double[] w = fit.cascade().w();
    var health =
        new Health(
            rows,
            Double.isNaN(reported) ? Math.sqrt(noise * rows) : reported,
            !Double.isNaN(reported),
            fit.stop().iterations(),
            fit.stop().doublings(),
            StopReason.HOLDOUT,
            Math.sqrt(fit.error() * rows),
            prior.j().value(w),
            prior.j().complexity(w),
            Math.sqrt(predictionError),
            0,
            status,
            (int) Math.min(rows, Math.round(fit.memory())),
            screen.outliers().count(),
            "sums",
            List.of());
    var solution = new Solution(w, fit.cascade().intercept(), health, new int[0], new int[0]);
    return new Result(
        solution,
        new GramState(
            memories,
            fit.cascade(),
            scores == null ? PredictionLosses.NONE : scores,
            screen,
            horizon.endRow()));
  }
}
