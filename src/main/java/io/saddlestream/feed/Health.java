package io.saddlestream.feed;

import io.saddlestream.solver.StopReason;
import java.util.Locale;

/**
 * How one solve went. Supported API.
 *
 * @param rows the readings in the horizon
 * @param delta δ, the norm of the noise over the horizon
 * @param deltaReported whether δ came from noise levels; otherwise it was inferred
 * @param stoppingTime the a-priori time c/δ for this δ
 * @param iterations what this window ran, validation excluded
 * @param residual ‖Xw − y‖
 * @param regularizerValue J(w)
 * @param complexity the non-zeros, active groups, edges or rank of w
 * @param predictionRmse the previous estimate's error on the new rows; NaN if there is none
 * @param solveSeconds wall time from the window's rows to the estimate
 * @param memory the readings that the estimate in effect rests on
 * @param outliers the readings in the horizon that were set aside
 */
public record Health(
    int rows,
    double delta,
    boolean deltaReported,
    long stoppingTime,
    int iterations,
    StopReason stopReason,
    double residual,
    double regularizerValue,
    int complexity,
    double predictionRmse,
    double solveSeconds,
    Status status,
    int memory,
    int outliers) {
  /** Of an estimate that rests on all of its rows. */
  public Health(
      int rows,
      double delta,
      boolean deltaReported,
      long stoppingTime,
      int iterations,
      StopReason stopReason,
      double residual,
      double regularizerValue,
      int complexity,
      double predictionRmse,
      double solveSeconds,
      Status status) {
    this(
        rows,
        delta,
        deltaReported,
        stoppingTime,
        iterations,
        stopReason,
        residual,
        regularizerValue,
        complexity,
        predictionRmse,
        solveSeconds,
        status,
        rows,
        0);
  }

  public Health after(double freshError, double seconds) {
    return new Health(
        rows,
        delta,
        deltaReported,
        stoppingTime,
        iterations,
        stopReason,
        residual,
        regularizerValue,
        complexity,
        freshError,
        seconds,
        status,
        memory,
        outliers);
  }

  /** A verdict on the solve. The order gives the codes in metrics. */
  public enum Status {
    OK,
    /** The truth has jumped: the new rows contradict the previous estimate. */
    CHANGED,
    /** With no noise level given, the estimate predicts held-out rows hardly better than none. */
    POOR_FIT,
    /** The data contradict the reported noise level, or the model cannot explain them. */
    NOISE_MISMATCH,
    /** The limit on iterations was reached. */
    CAPPED,
    /** The iterates grew without bound. */
    DIVERGED,
    /** The rows are too few to determine the estimate. */
    TOO_FEW_ROWS,
    /** A sensor repeats itself, and the estimate holds. */
    STUCK,
    /** The rows have stopped varying, and the estimate holds. */
    IDLE;

    /** 0 for an estimate that is good or will be soon, and the higher the worse. */
    public int severity() {
      return switch (this) {
        case OK, CHANGED, IDLE -> 0;
        case TOO_FEW_ROWS, POOR_FIT -> 1;
        case NOISE_MISMATCH, STUCK -> 2;
        case CAPPED -> 3;
        case DIVERGED -> 4;
      };
    }

    /** The name in messages and metrics, such as {@code noise-mismatch}. */
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Whether the fresh rows impose it for a while, whatever the estimate is worth. */
    public boolean passes() {
      return this == IDLE || this == STUCK || this == CHANGED;
    }
  }
}
