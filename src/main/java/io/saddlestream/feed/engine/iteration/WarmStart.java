package io.saddlestream.feed.engine.iteration;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.features.PosedProblem;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.feed.screen.ChangeDetector;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.solver.LearnedTuning;
import io.saddlestream.solver.Method;
import io.saddlestream.solver.Outcome;
import io.saddlestream.solver.Point;
import io.saddlestream.solver.Problem;
import io.saddlestream.solver.StartPoint;
import org.jspecify.annotations.Nullable;

/**
 * What a window takes from the feed's state.
 *
 * @param previous null if there is no estimate to go on from
 * @param prediction the previous estimate's errors on the new rows
 * @param detector after it has seen them
 */
record WarmStart(
    StartPoint.@Nullable Previous previous,
    WeightedReadings.Errors prediction,
    ChangeDetector detector,
    LearnedTuning learned,
    int rowsSinceValidation) {
  private static final WarmStart NONE =
      new WarmStart(null, WeightedReadings.Errors.NONE, ChangeDetector.NEW, LearnedTuning.NONE, 0);

  /** Validation is repeated when this share of the horizon's rows came after it. */
  private static final double STALE = 0.25;

  /** The closed form finds its own stop in each window, so its choice lasts this many horizons. */
  private static final double STALE_CLOSED_FORM = 32;

  /**
   * @param jumped whether the previous estimate is no start for these rows
   * @param outdated whether what validation chose does not apply to them
   */
  static WarmStart of(
      Model model,
      @Nullable PathState state,
      PosedProblem window,
      WeightedReadings.Errors prediction,
      ChangeDetector detector,
      boolean jumped,
      boolean outdated) {
    if (state == null) {
      return NONE;
    }
    WeightedReadings readings = window.readings();
    SaddlePoint saddle = state.saddle();
    long since = (long) state.rowsSinceValidation() + prediction.rows();
    double lasts = state.learned().isClosedForm() ? STALE_CLOSED_FORM : STALE;
    boolean stale = since >= lasts * readings.count() || outdated;
    LearnedTuning learned = stale ? state.learned().withoutChoice() : state.learned();
    double[] w = saddle.shifted(model.shape(), window.horizon().firstColumn());
    var previous =
        new StartPoint.Previous(
            new Point(
                window.toUnknowns(w),
                saddle.carriedTheta(readings, window.horizon().firstFreshRow())),
            saddle.prox(),
            prediction.squares() <= prediction.nullSquares() / 2);
    return new WarmStart(
        jumped ? null : previous,
        prediction,
        detector,
        learned,
        learned.choice() == null ? 0 : (int) Math.min(since, Integer.MAX_VALUE));
  }

  /**
   * The state after a solve from here, whose estimate, in the user's units, is w and this
   * intercept.
   */
  PathState after(
      PosedProblem window,
      Outcome outcome,
      Method method,
      double[] w,
      double intercept,
      Adaptation adaptation) {
    WeightedReadings readings = window.readings();
    var theta = new double[readings.y().length];
    Vectors.multiply(readings.weights(), outcome.theta(), theta);
    Problem problem = window.problem();
    double[] prox =
        StartPoint.continues(problem, method) ? problem.prior().j().memory() : new double[0];
    var saddle =
        new SaddlePoint(
            w.clone(), intercept, window.horizon().firstColumn(), theta, readings.numbers(), prox);
    LearnedTuning next = outcome.learned();
    if (detector.changed()) {
      // A horizon that holds two truths says nothing of the time that one of them needs.
      next = new LearnedTuning(next.norm(), learned.kappa(), null);
    }
    return new PathState(saddle, next, detector, rowsSinceValidation, adaptation);
  }
}
