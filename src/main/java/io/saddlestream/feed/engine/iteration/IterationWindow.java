package io.saddlestream.feed.engine.iteration;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.engine.Engine;
import io.saddlestream.feed.engine.Report;
import io.saddlestream.feed.engine.WindowProblem;
import io.saddlestream.feed.features.PosedProblem;
import io.saddlestream.feed.features.ProblemBuilder;
import io.saddlestream.feed.features.UnitChoice;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.feed.screen.ColumnStatistics;
import io.saddlestream.feed.screen.Forgetting;
import io.saddlestream.feed.screen.InnovationTest;
import io.saddlestream.feed.screen.OutlierSearch;
import io.saddlestream.feed.screen.Residuals;
import io.saddlestream.feed.screen.RowEvent;
import io.saddlestream.feed.screen.RowScreen;
import io.saddlestream.feed.screen.Scan;
import io.saddlestream.feed.screen.ScreenedRows;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.Traits;
import io.saddlestream.solver.CheckedSolve;
import io.saddlestream.solver.LearnedTuning;
import io.saddlestream.solver.Outcome;
import io.saddlestream.solver.PathWatcher;
import io.saddlestream.solver.Resumable;
import io.saddlestream.solver.StabilityTest;
import io.saddlestream.solver.Stop;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One window of the iteration. It rests on the rows of its memory, in their own units, without the
 * wrong ones, and whitened if their noise is correlated. It is solved again if its residuals show
 * that one of these was not yet right.
 */
final class IterationWindow {
  private static final int MOST_ROUNDS = 4;

  /** A window is solved again if the correlation of its noise was off by this much. */
  private static final double MISJUDGED = 0.2;

  /** A noise level is put to the test at most once in so many turns of the memory. */
  private static final int CHECK_TURNS = 8;

  /** The test of a level waits for at most this many rows times the logarithm of the unknowns. */
  private static final int EARLY_ROWS = 40;

  /** After a stall, the estimate holds until this share of its rows has been made good. */
  private static final double MADE_GOOD = 0.8;

  /** The rows are tested for a slow drift about so many times in each turn of the memory. */
  private static final int STABILITY_TESTS = 8;

  private static final double SHRUNK = 0.6;

  /** Among wrong cells, one is a suspect if its θ is this many deviations. */
  private static final double STRAINED = 3;

  private final WindowProblem problem;
  private final int removed;
  private final Model model;
  private final ProblemBuilder builder;
  private final @Nullable PathState state;

  private final Horizon whole;
  private final RowKind kind;
  private final FreshRows fresh;
  private final Adaptation learned;
  private final Horizon horizon;
  private final WeightedReadings readings;
  private final boolean[] stalled;
  private final ColumnStatistics columns;
  private final OutlierSearch search;
  private final int[] sensors;
  private final UnitChoice units;

  IterationWindow(WindowProblem problem, @Nullable PathState state) {
    this.problem = problem;
    this.state = state;
    model = problem.model();
    builder = problem.builder();
    Scan scan = problem.rows().scan();
    builder.turnAbout(scan == null ? Double.NaN : scan.centre());
    ScreenedRows.Whole screened = problem.rows().whole();
    whole = screened.horizon();
    removed = screened.outliers();
    kind = RowKind.of(whole.segments());
    Adaptation last =
        state == null || state.adaptation() == null
            ? Adaptation.of(problem.known())
            : state.adaptation();
    fresh =
        state == null
            ? FreshRows.untested(last)
            : FreshRows.of(model, builder, whole, kind, state, last);
    learned = fresh.adaptation();
    horizon = model.formulation().forgets() ? whole.from(learned.firstRow(whole)) : whole;
    readings = WeightedReadings.of(horizon);
    stalled = readings.numbers().within(learned.screen().stalled());
    columns =
        !kind.isExplicit()
            ? ColumnStatistics.NONE
            : learned.columns().holdFor(horizon) && !fresh.jumped()
                ? learned.columns()
                : ColumnStatistics.of(
                    horizon, model, builder.prior().traits(), learned.screen().skewed());
    search =
        new OutlierSearch(
            model,
            builder.prior().traits(),
            horizon,
            kind,
            readings,
            stalled,
            readings.numbers().within(columns.wrong()));
    sensors =
        kind == RowKind.CELLS && model.shape().isMatrix()
            ? horizon.parts().stream()
                .flatMapToInt(part -> Arrays.stream(((Design.Cells) part.design()).rows()))
                .toArray()
            : new int[0];
    units =
        new UnitChoice(
            model,
            builder.prior().traits(),
            kind,
            columns,
            learned.screen().stalls(),
            sensors,
            state == null ? new double[0] : state.saddle().w());
  }

  Resumable<Engine.Result> solve() {
    int usable = search.usable();
    boolean depleted =
        !fresh.jumped() && usable < MADE_GOOD * Math.min(learned.restsOn(), readings.count());
    if (state != null
        && learned.restsOn() > 0
        && (fresh.teachNothing() || depleted)
        && fresh.prediction().rows() > 0) {
      return Resumable.of(held(state));
    }
    boolean untested = !learned.screen().innovations().hasLearned();
    boolean[] found = readings.numbers().within(learned.screen().outliers());
    // Rows that only their like can vouch for would stay out for ever, so now and then they are
    // retried.
    long turn = Math.max(1, readings.count() / 2);
    boolean retries =
        kind != RowKind.DENSE && whole.firstFreshRow() / turn != whole.endRow() / turn;
    return rounds(
        search.suspects(
            retries ? new boolean[found.length] : found,
            (untested || retries) && !learned.screen().skewed(),
            sensors),
        learned.correlation(),
        null,
        1,
        0);
  }

  private Resumable<Engine.Result> rounds(
      boolean[] left, double correlation, @Nullable SolveRound before, int count, int confirmed) {
    return round(left, correlation, before)
        .then(
            round -> {
              boolean[] outliers =
                  spansJump() ? round.left() : search.outliers(misses(round), () -> floor(round));
              int found = count(outliers);
              if (before != null
                  && correlation == before.correlation()
                  && found == 0
                  && count(before.left()) == 0) {
                // No suspect was confirmed, so the attempt on all rows stands.
                return Resumable.of(conclude(before, outliers, correlation));
              }
              Outcome outcome = round.result().outcome();
              boolean untested = !learned.screen().innovations().hasLearned();
              // Wrong cells hide each other, so the search goes on for as long as it finds more.
              boolean searchesOn =
                  kind == RowKind.CELLS && untested && count > 1 && found > confirmed;
              boolean strains =
                  (count == 1 || searchesOn)
                      && correlation == 0
                      && !spansJump()
                      && outcome.iterations() > 1
                      && !outcome.learned().isClosedForm();
              boolean[] suspects =
                  strains
                      ? search.withStrained(
                          outliers,
                          outcome.theta(),
                          round.window().readings().weights(),
                          searchesOn ? STRAINED : InnovationTest.FAR)
                      : outliers;
              double shown = correlation(round, suspects);
              double seen =
                  (shown > 0) == (correlation > 0) || maySwitch(round, before)
                      ? shown
                      : correlation;
              boolean again =
                  Math.abs(seen - correlation) > MISJUDGED
                      || (!Arrays.equals(suspects, left)
                          && (untested
                              || IntStream.range(0, left.length)
                                  .anyMatch(i -> suspects[i] && !left[i])));
              return again && count < (kind == RowKind.CELLS ? 2 : 1) * MOST_ROUNDS
                  ? rounds(suspects, seen, round, count + 1, found)
                  : Resumable.of(conclude(round, outliers, seen));
            });
  }

  /**
   * Whether whitening may be turned on or off after this round. That takes a new validation, so it
   * waits until one is due. Where each fit speaks for the other, the whitened one stands, since
   * correlated noise flatters the plain one's validation.
   */
  private static boolean maySwitch(SolveRound round, @Nullable SolveRound before) {
    return (round.past().rowsSinceValidation() == 0 || round.past().learned().isClosedForm())
        && (before == null || before.correlation() > 0 || round.correlation() <= 0);
  }

  private Resumable<SolveRound> round(
      boolean[] left, double correlation, @Nullable SolveRound before) {
    WeightedReadings used = readings.without(i -> left[i] || stalled[i]);
    PosedProblem window = builder.build(horizon, used, x -> units.of(x, used), correlation);
    boolean alike = before == null && (correlation > 0) == (learned.correlation() > 0);
    WarmStart past =
        WarmStart.of(
            model,
            state,
            window,
            fresh.screened(),
            fresh.detector(),
            fresh.jumped(),
            !alike || fresh.jumped());
    long since = whole.endRow() - learned.checkedAt();
    var trust =
        new CheckedSolve.Trust(
            learned.distrusted(),
            kind.isExchangeable()
                && !isEarly()
                && (learned.checkedAt() == 0
                    || since >= Math.min(learned.checkedAt(), (long) CHECK_TURNS * used.count())),
            learned.screen().innovations().expected(used.freshVariance())
                > 4 * used.freshVariance());
    return new CheckedSolve(
            window.problem(),
            model.method(),
            past.previous(),
            past.learned(),
            trust,
            PathWatcher.of(problem.listener(), u -> builder.toEstimate(window.toEstimate(u))))
        .start()
        .map(
            result -> {
              double[] w = window.toEstimate(result.outcome().w());
              if (window.units().deflates()) {
                Traits traits = builder.prior().traits();
                window
                    .units()
                    .meetOrigin(
                        w, model.bias().nonnegative() || (traits.sparse() && traits.separable()));
                if (model.bias().nonnegative()) {
                  Arrays.setAll(w, j -> Math.max(0, w[j]));
                }
              }
              double[] residuals = window.residuals(result.outcome());
              double offset = correlation > 0 && model.intercept() ? used.mean(residuals) : 0;
              double square = used.meanSquare(residuals, offset);
              weigh(residuals, offset, window.units().weights());
              return new SolveRound(
                  window,
                  past,
                  result,
                  left,
                  correlation,
                  w,
                  window.intercept(w, result.outcome()) - offset,
                  residuals,
                  square);
            });
  }

  private void weigh(double[] residuals, double offset, double[] scales) {
    for (int i = 0; i < residuals.length; i++) {
      double weight = readings.weights()[i] * (scales.length == 0 ? 1 : scales[i]);
      residuals[i] = search.isUsable(i) ? (residuals[i] - offset) * weight : Double.NaN;
    }
  }

  /** A young feed that lacks rows fits them all whatever its level, and validates very slowly. */
  private boolean isEarly() {
    int unknowns = model.shape().size();
    return whole.totals().firstRow() == 0
        && problem.lackedRows()
        && readings.count() < Math.min(unknowns, EARLY_ROWS * Math.log(unknowns));
  }

  /**
   * With {@code memory: flat}, the rows from before a jump stay, and are not to be taken for
   * outliers.
   */
  private boolean spansJump() {
    return readings.numbers().first() < learned.screen().jumpedAt();
  }

  /** The error on a good reading that the estimate has not seen. */
  private double floor(SolveRound round) {
    LearnedTuning.Choice choice = round.result().outcome().learned().choice();
    InnovationTest test = learned.screen().innovations();
    double crowding =
        Math.min(
            0.9,
            (double) builder.prior().j().complexity(round.result().outcome().w())
                / readings.count());
    // The held-out error counts the outliers that are still in; a fit with rows to spare needs
    // none.
    double unseen =
        choice != null && (crowding > Residuals.MOST || kind == RowKind.CELLS)
            ? Math.sqrt(choice.heldOutError()) / 2
            : 0;
    double level =
        round.result().distrusted()
                || !readings.noiseKnown()
                || round.window().units().weights().length > 0
            ? 0
            : readings.weightedDelta() / Math.sqrt(readings.count());
    double floor =
        Math.max(
            Math.min(level, round.result().stddev()),
            test.hasLearned() ? Math.sqrt(test.error()) : unseen);
    return Math.max(floor, round.window().readings().rounding());
  }

  /**
   * Low rank shrinks a large cell that is left out, so one that it mostly explains is not missed.
   */
  private double[] misses(SolveRound round) {
    if (kind != RowKind.CELLS) {
      return round.residuals();
    }
    double[] y = round.window().problem().equations().y();
    double[] plain = round.window().residuals(round.result().outcome());
    double[] misses = round.residuals().clone();
    Arrays.setAll(
        misses,
        i -> round.left()[i] && -plain[i] / y[i] > 0 && -plain[i] / y[i] < SHRUNK ? 0 : misses[i]);
    return misses;
  }

  private double correlation(SolveRound round, boolean[] outliers) {
    if (!kind.isExplicit()
        || !model.formulation().adapts()
        || !(model.stop() instanceof Stop.Auto)
        || model.formulation().fit() != null
        || spansJump()) {
      return 0;
    }
    double[] residuals = round.residuals().clone();
    Arrays.setAll(residuals, i -> outliers[i] ? Double.NaN : residuals[i]);
    double seen = Math.min(Residuals.MOST_CORRELATION, Residuals.correlation(residuals));
    if (seen <= Residuals.CORRELATED - (round.correlation() > 0 ? MISJUDGED : 0)) {
      return 0;
    }
    // What a poor estimate leaves of a slow signal is correlated too, and is no noise. It explains
    // neither the readings nor their changes.
    double[] y = readings.y().clone();
    Arrays.setAll(y, i -> Double.isNaN(residuals[i]) ? Double.NaN : y[i] * readings.weights()[i]);
    return Math.pow(Residuals.deviation(residuals), 2) < round.window().readings().variance() / 2
            || Math.pow(Residuals.change(residuals) / Residuals.change(y), 2) < 0.5
        ? seen
        : 0;
  }

  private Engine.Result conclude(SolveRound round, boolean[] outliers, double correlation) {
    CheckedSolve.Result result = round.result();
    int restsOn = round.window().readings().count();
    RowScreen screen =
        learned
            .screen()
            .withOutliers(readings.numbers().first(), readings.numbers().select(i -> outliers[i]));
    var next =
        new Adaptation(
            screen,
            forgetting(round),
            columns,
            correlation,
            result.distrusted(),
            result.checked() ? whole.endRow() : learned.checkedAt(),
            restsOn);
    return new Engine.Result(
        report(next, false).of(round),
        round
            .past()
            .after(
                round.window(),
                result.outcome(),
                model.method(),
                round.w(),
                round.intercept(),
                next));
  }

  private IterationReport report(Adaptation now, boolean held) {
    RowScreen screen = now.screen();
    var rows =
        new Report.RowUse(
            now.restsOn(),
            removed + screen.outliers().count(),
            spansJump() && !held ? RowEvent.JUMP : fresh.event(),
            whole.totals().firstRow() < screen.jumpedAt(),
            held);
    return new IterationReport(problem, kind, fresh, screen.innovations(), rows);
  }

  private Forgetting forgetting(SolveRound round) {
    if (!model.formulation().forgets() || model.instrument().rolling()) {
      return Forgetting.NEW;
    }
    int rows = readings.y().length;
    long turn = Math.max(1, Integer.highestOneBit(rows) / STABILITY_TESTS);
    double share =
        kind.isExplicit() && whole.firstFreshRow() / turn != whole.endRow() / turn
            ? StabilityTest.shareToKeep(
                round.window().problem().equations(), round.result().outcome())
            : 1;
    return learned
        .forgetting()
        .keeping(share, rows)
        .including(round.w(), round.intercept(), rows, rows - readings.firstFresh());
  }

  private Engine.Result held(PathState last) {
    return new Engine.Result(
        report(learned, true).ofHeld(last.saddle()),
        new PathState(
            last.saddle(), last.learned(), last.detector(), last.rowsSinceValidation(), learned));
  }

  private static int count(boolean[] marks) {
    int count = 0;
    for (boolean mark : marks) {
      count += mark ? 1 : 0;
    }
    return count;
  }
}
