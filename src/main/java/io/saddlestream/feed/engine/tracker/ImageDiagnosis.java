package io.saddlestream.feed.engine.tracker;

import io.saddlestream.feed.Health;
import io.saddlestream.feed.Health.Status;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.engine.RecursiveUpdate;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.screen.Scan;
import io.saddlestream.regularizer.Regularizer;
import io.saddlestream.solver.StopReason;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a window of an {@link TrackerEngine} for what an operator should know.
 *
 * @param state after the window
 * @param rows those that stand for the whole horizon
 */
record ImageDiagnosis(
    Regularizer j, Horizon horizon, @Nullable Scan scan, ImageState state, ImageRows rows) {

  /**
   * @param fitted the rows, as w has them
   * @param gain the share of their residual that was taken; 0 if no older row was forgotten
   */
  RecursiveUpdate.Result result(
      double[] w, double[] fitted, double predictionRmse, int steps, double gain, boolean stuck) {
    int readings = horizon.totals().readings();
    // The rows that see the image once over.
    double pass = Math.max(rows.count(), w.length);
    double rmse = rows.rmse(fitted);
    double error = Double.isNaN(predictionRmse) ? rmse : predictionRmse;
    var health =
        new Health(
            readings,
            rows.delta(horizon, error),
            horizon.totals().hasLevel(),
            steps,
            steps,
            StopReason.A_PRIORI,
            rmse * Math.sqrt(readings),
            j.value(w),
            j.complexity(w),
            predictionRmse,
            0,
            stuck ? Status.STUCK : status(Math.min(readings, pass), error),
            (int) Math.min(readings, pass * (2 - gain) / gain),
            state.zingers().length
                + (int) ((long) rows.badBins() * readings / Math.max(1, rows.count())),
            "tracker",
            List.of());
    return new RecursiveUpdate.Result(new Solution(w, 0, health, new int[0], new int[0]), state);
  }

  private Status status(double recovery, double rmse) {
    if (scan != null && (Double.isNaN(state.centre()) || scan.isNarrow())) {
      return Status.TOO_FEW_ROWS;
    }
    if (state.changedAt() >= horizon.endRow() - recovery) {
      return Status.CHANGED;
    }
    // Views overlap, so the earlier ones predict the next, unless the geometry is wrong.
    if (scan != null && rows.areUnexplained(rmse)) {
      return horizon.totals().hasLevel() ? Status.NOISE_MISMATCH : Status.POOR_FIT;
    }
    return rows.mismatched() ? Status.NOISE_MISMATCH : Status.OK;
  }
}
