package io.saddlestream.feed.engine.iteration;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.engine.Coverage;
import io.saddlestream.feed.engine.Report;
import io.saddlestream.feed.engine.WindowProblem;
import io.saddlestream.feed.features.PosedProblem;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.feed.screen.InnovationTest;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.solver.LearnedTuning;
import io.saddlestream.solver.Outcome;
import io.saddlestream.solver.Prior;
import io.saddlestream.solver.Problem;
import io.saddlestream.solver.Stop;
import io.saddlestream.solver.StopReason;

/**
 * Puts the end of a path into a {@link Report}.
 *
 * @param rows what became of the window's rows
 */
record IterationReport(
    WindowProblem problem, RowKind kind, FreshRows fresh, InnovationTest test, Report.RowUse rows) {
  /** The running mean of the prediction errors rests on few rows, and may be this far too low. */
  private static final double FEW_ROWS = 1.8;

  /**
   * Drift adds to the prediction error too, so only this share of a crowded estimate's is noise.
   */
  private static final double CROWDED = 0.2;

  Report of(SolveRound round) {
    Model model = problem.model();
    Prior prior = problem.prior();
    PosedProblem window = round.window();
    Outcome outcome = round.result().outcome();
    WeightedReadings used = window.readings();
    int complexity = prior.j().complexity(outcome.w());
    LearnedTuning.Choice choice = outcome.learned().choice();
    double unseen = choice != null && round.correlation() == 0 ? choice.heldOutError() : Double.NaN;
    var told =
        Report.Noise.told(
            used.delta() * used.delta() / used.count(), noise(round), round.correlation());
    Report.Errors errors;
    if (kind.isExplicit() && prior.traits().separable() && model.stop() instanceof Stop.Auto) {
      boolean byFreshRows =
          test.hasLearned() && (Double.isNaN(unseen) || outcome.learned().isClosedForm());
      errors =
          new Report.Errors(
              round.square(),
              fresh.prediction().mean(),
              byFreshRows ? test.expected(used.freshVariance()) : unseen,
              model.intercept() ? used.variance() : used.meanSquare(used.y(), 0),
              complexity,
              told);
    } else {
      boolean trusted = window.problem().noiseKnown() && !round.result().distrusted();
      errors =
          new Report.Errors(
              round.square(),
              fresh.prediction().mean(),
              choice == null ? Double.NaN : choice.heldOutError(),
              choice == null ? Double.NaN : window.problem().nullLoss(),
              Double.NaN,
              trusted ? bounded(told, round, complexity) : told);
    }
    return new Report(
        round.w(),
        round.intercept(),
        kind.isExplicit() && window.units().centre().length > 0
            ? prior.j().complexity(round.w())
            : complexity,
        new Report.Stopped(
            outcome.closedForm() ? IterationEngine.SUPPORT : IterationEngine.NAME,
            outcome.stoppingTime(),
            outcome.iterations(),
            outcome.reason()),
        errors,
        rows,
        Coverage.of(model.instrument(), window));
  }

  /** Of an estimate that stays as it was. Its residual is what the fresh rows suggest. */
  Report ofHeld(SaddlePoint saddle) {
    double error = fresh.prediction().mean();
    return new Report(
        saddle.w().clone(),
        saddle.intercept(),
        problem.prior().j().complexity(saddle.w()),
        new Report.Stopped(IterationEngine.NAME, 0, 0, StopReason.NO_SIGNAL),
        new Report.Errors(
            error,
            error,
            Double.NaN,
            Double.NaN,
            Double.NaN,
            Report.Noise.unchecked(Double.NaN, test.error())),
        rows,
        Coverage.WHOLE);
  }

  /**
   * A path that stops at its level says nothing of the noise. But the noise is no less than a
   * residual that would not fall, and no more than the error on fresh rows.
   */
  private Report.Noise bounded(Report.Noise noise, SolveRound round, int complexity) {
    Outcome outcome = round.result().outcome();
    WeightedReadings used = round.window().readings();
    boolean chosen =
        outcome.reason() == StopReason.FIXED
            || outcome.reason() == StopReason.HOLDOUT
            || outcome.reason() == StopReason.DISCREPANCY;
    double least =
        chosen
            ? 0
            : Math.pow(outcome.weightedResidual() / round.window().problem().weightedDelta(), 2);
    double predicted = round.past().detector().errorOverNoise();
    // An estimate that should be sparse is crowded if it spends an entry on every other row.
    boolean crowded =
        problem.prior().traits().sparse()
            && 2L * complexity > used.count()
            && used.overlaps()
            && used.numbers().first() > 0;
    least = crowded && CROWDED * predicted > least ? CROWDED * predicted : least;
    return new Report.Noise(
        noise.level(),
        noise.seen(),
        least * noise.level(),
        FEW_ROWS * predicted * noise.level(),
        0);
  }

  /** The squared noise of a reading in the user's units, as the data have it. */
  private double noise(SolveRound round) {
    if (round.correlation() > 0) {
      return round.square();
    }
    // The weights that the solver saw are not those of the user's units.
    Problem posed = round.window().problem();
    if (kind == RowKind.OTHER && posed.weightedDelta() > 0) {
      return Math.pow(round.result().stddev() * posed.delta() / posed.weightedDelta(), 2);
    }
    double[] weights = round.window().problem().equations().weights();
    double inverses = 0;
    for (double weight : weights) {
      inverses += weight == 0 ? 0 : 1 / (weight * weight);
    }
    double variance = Math.pow(round.result().stddev(), 2);
    if (kind == RowKind.CELLS
        && problem.prior().traits().lowRank()
        && !round.window().readings().noiseKnown()
        && problem.model().formulation().transform() == null) {
      double own =
          LowRankNoise.of(round.window(), round.result().outcome().w(), problem.model().shape());
      variance = own < variance ? own : variance;
    }
    return variance * inverses / Math.max(1, Vectors.nonZeros(weights));
  }
}
