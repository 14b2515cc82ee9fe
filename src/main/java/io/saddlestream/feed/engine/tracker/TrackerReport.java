package io.saddlestream.feed.engine.tracker;

import io.saddlestream.feed.engine.Coverage;
import io.saddlestream.feed.engine.Engine;
import io.saddlestream.feed.engine.Report;
import io.saddlestream.feed.engine.WindowProblem;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.screen.RowEvent;
import io.saddlestream.solver.StopReason;

/**
 * Puts a window of the tracker into a {@link Report}.
 *
 * @param state after the window
 * @param rows those that stand for the whole horizon
 */
record TrackerReport(WindowProblem problem, ImageSteps steps, ImageState state, ImageRows rows) {
  /**
   * @param gain the share of the residual that was taken; 0 if no older row was forgotten
   * @param capped whether the limit on iterations cut the steps short
   * @param stuck whether the readings only repeat the last ones
   */
  record Run(int steps, double gain, boolean capped, boolean stuck) {}

  /**
   * @param fitted the rows, as w has them
   */
  Engine.Result result(double[] w, double[] fitted, double predictionRmse, Run run) {
    Horizon horizon = problem.horizon();
    int readings = horizon.totals().readings();
    // The rows that see the image once over.
    double pass = Math.max(rows.count(), w.length);
    double memory = Math.floor(Math.min(readings, pass * (2 - run.gain()) / run.gain()));
    double residual = Math.pow(rows.rmse(fitted), 2);
    double fresh = predictionRmse * predictionRmse;
    double unseen = Double.isNaN(fresh) ? residual : fresh;
    Report.Noise noise = rows.noise(unseen);
    // A frame may well differ from the one before, which says nothing against either.
    double spread =
        problem.rows().scan() == null
            ? Double.NaN
            : Math.pow(rows.rmse(new double[fitted.length]), 2);
    long time =
        steps.stoppingTime(
            horizon.fresh().get(horizon.fresh().size() - 1), Math.sqrt(noise.seen()), memory);
    boolean changed = state.changedAt() >= horizon.endRow() - Math.min(readings, pass);
    int outliers =
        state.zingers().length
            + (int) ((long) rows.badBins() * readings / Math.max(1, rows.count()));
    var report =
        new Report(
            w,
            0,
            problem.prior().j().complexity(w),
            new Report.Stopped(
                "tracker",
                time,
                run.steps(),
                run.capped() ? StopReason.ITERATION_CAP : StopReason.A_PRIORI),
            new Report.Errors(residual, fresh, unseen, spread, Double.NaN, noise),
            new Report.RowUse(
                memory,
                outliers,
                run.stuck() ? RowEvent.STUCK : changed ? RowEvent.JUMP : null,
                false,
                false),
            Coverage.WHOLE);
    return new Engine.Result(report, state);
  }
}
