package io.saddlestream.feed.engine.gram;

import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.engine.Coverage;
import io.saddlestream.feed.engine.Engine;
import io.saddlestream.feed.engine.Report;
import io.saddlestream.feed.engine.WindowProblem;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.feed.screen.InnovationTest;
import io.saddlestream.feed.screen.Residuals;
import io.saddlestream.feed.screen.RowEvent;
import io.saddlestream.feed.screen.RowScreen;
import io.saddlestream.linalg.Moments;
import io.saddlestream.regularizer.Traits;
import io.saddlestream.solver.Prior;
import io.saddlestream.solver.Resumable;
import io.saddlestream.solver.StopReason;
import java.util.function.Function;
import org.apache.flink.api.common.state.State;
import org.jspecify.annotations.Nullable;

/**
 * A regression on few columns, from sums over its rows. A window costs the same whatever the
 * horizon: its rows test the estimates so far and join the sums, and the paths follow in closed
 * form.
 */
public final class GramEngine implements Engine {
  /**
   * Beyond these, the eigenvectors cost more than iterating, and a sparse support needs its path.
   */
  public static final int MOST_COLUMNS = 128;

  private static final int MOST_SPARSE_COLUMNS = 32;

  /** Where a long horizon is solved once, its sums cost more than the eigenvectors. */
  private static final int MOST_LONG_COLUMNS = 512;

  /** A horizon is long with so many entries, and so many rows for each column. */
  private static final int LONG = 1 << 16;

  private static final int ROWS_FOR_A_COLUMN = 200;

  /** A horizon of at most this many windows is summed anew each time, and so holds exactly. */
  private static final int SHORT = 4;

  /**
   * The times that cross-validation looks at, each twice the one before, are no more than these.
   */
  private static final int MOST_DOUBLINGS = 64;

  private final Model model;
  private final Prior prior;
  private final int columns;

  private GramEngine(Model model, Prior prior) {
    this.model = model;
    this.prior = prior;
    columns = model.shape().size();
  }

  /** Null unless the model's path has such a closed form. */
  public static @Nullable GramEngine of(Model model, Prior prior) {
    Formulation wish = model.formulation();
    return model.shape().size() <= MOST_LONG_COLUMNS
            && (prior.traits().quadratic() || prior.traits().refit() == Traits.Refit.SIGNED)
            && model.method().isAutomatic()
            && model.maxIterations() >= MOST_DOUBLINGS
            && wish.forgets()
            && wish.fit() == null
            && wish.transform() == null
            && !model.instrument().rolling()
        ? new GramEngine(model, prior)
        : null;
  }

  @Override
  public String tag() {
    return GramState.TAG;
  }

  @Override
  public @Nullable Resumable<Result> solve(WindowProblem problem, @Nullable State state) {
    Horizon horizon = problem.horizon();
    Horizon.Totals totals = horizon.totals();
    boolean overlaps = totals.firstRow() < horizon.firstFreshRow();
    RowKind kind = RowKind.of(horizon.fresh());
    if (!kind.isExplicit()
        || totals.readings() < 1.5 * columns + 4
        || (columns > MOST_COLUMNS && (overlaps || !isLong(totals) || kind != RowKind.DENSE))) {
      return null;
    }
    WeightedReadings fresh = WeightedReadings.of(horizon.from(horizon.firstFreshRow()));
    GramState last = state instanceof GramState own ? own : null;
    // A sparse path that has a level, or few rows to go through, is followed itself.
    boolean followed =
        prior.traits().sparse()
            && !isLong(totals)
            && (columns > MOST_SPARSE_COLUMNS
                || totals.hasLevel()
                || (last == null && totals.readings() <= SHORT * fresh.count())
                || !overlaps);
    if (followed || (last == null && !RowKind.of(horizon.segments()).isExplicit())) {
      return null;
    }
    return Resumable.of(
        last == null
            ? begin(problem, problem.known(), overlaps, Double.NaN)
            : goOn(problem, fresh, last, overlaps));
  }

  private Result begin(
      WindowProblem problem, RowScreen screen, boolean overlaps, double predictionError) {
    GramRebuild built =
        GramRebuild.of(
            model,
            prior.traits(),
            problem.horizon().from(screen.jumpedAt()),
            GramMemories.of(columns),
            screen,
            overlaps ? GramMemories.COUNT : 1);
    Function<double @Nullable [], Result> after =
        last ->
            conclude(
                problem,
                built.memories(),
                last,
                overlaps ? PredictionLosses.NONE : null,
                screen.withOutliers(0, built.outliers()),
                null,
                predictionError);
    Result plain = after.apply(null);
    // As in the iteration, correlated noise is whitened where the estimate explains the readings.
    return isLong(problem.horizon().totals())
            && plain.report().errors().residual() < plain.report().errors().spread() / 2
        ? after.apply(plain.report().w())
        : plain;
  }

  /**
   * Whether the rows are so many that every path ends at least squares on its support, and no copy
   * of them is affordable.
   */
  private boolean isLong(Horizon.Totals totals) {
    return totals.readings() >= ROWS_FOR_A_COLUMN * columns
        && (long) totals.readings() * columns >= LONG;
  }

  private Result goOn(
      WindowProblem problem, WeightedReadings fresh, GramState last, boolean overlaps) {
    Horizon horizon = problem.horizon();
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
      return begin(problem, RowScreen.of(columns, last.screen().skewed()), false, predictionError);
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
        problem,
        memories.holding(resting(horizon, screen), last.memories(), cascade.base()),
        verdict.jumped() ? null : cascade.base(),
        scores,
        screen,
        verdict.event(),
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
      WindowProblem problem,
      GramMemories summed,
      double @Nullable [] last,
      @Nullable PredictionLosses scores,
      RowScreen screen,
      @Nullable RowEvent event,
      double predictionError) {
    Horizon horizon = problem.horizon();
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
            problem.listener());
    InnovationTest test = screen.innovations();
    double trust = scores == null || !test.hasLearned() ? 0 : scores.trustInStack();
    // Where the truth drifts, the longest memory's residual is more than noise.
    double noise = fit.stop().noise() - trust * Math.max(0, fit.stop().noise() - test.error());
    Horizon.Totals totals = horizon.totals();
    var errors =
        new Report.Errors(
            fit.error(),
            predictionError,
            fit.stop().heldOutError() + trust * (test.error() - fit.stop().heldOutError()),
            memories.longest().product(columns, columns, frame.origin()),
            fit.freedom() * fit.memory() / memories.longest().rows(),
            Report.Noise.told(memories.variance(), noise, Math.max(0, test.correlation())));
    boolean recovering =
        totals.firstRow() < screen.jumpedAt()
            && memories.longest().count() < SHORT * (columns + Residuals.LEAST);
    double[] w = fit.cascade().w();
    var report =
        new Report(
            w,
            fit.cascade().intercept(),
            prior.j().complexity(w),
            new Report.Stopped("sums", fit.time(), fit.stop().doublings(), StopReason.HOLDOUT),
            errors,
            new Report.RowUse(fit.memory(), screen.outliers().count(), event, recovering, false),
            Coverage.WHOLE);
    return new Result(
        report,
        new GramState(
            memories,
            fit.cascade(),
            scores == null ? PredictionLosses.NONE : scores,
            screen,
            horizon.endRow()));
  }
}
