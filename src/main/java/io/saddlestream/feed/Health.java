package io.saddlestream.feed;

import io.saddlestream.solver.StopReason;
import java.util.List;
import java.util.Locale;

/**
 * How one solve went. Supported API.
 *
 * @param rows the readings in the horizon
 * @param delta δ, the norm of the noise over the horizon
 * @param deltaReported whether δ came from noise levels; otherwise it was inferred
 * @param stoppingTime how far along the path the estimate lies, in iterations of the plain method
 * @param iterations what this window ran, validation excluded
 * @param residual ‖Xw − y‖
 * @param regularizerValue J(w)
 * @param complexity the non-zeros, active groups, edges or rank of w
 * @param predictionRmse the previous estimate's error on the new rows; NaN if there is none
 * @param solveSeconds wall time from the window's rows to the estimate
 * @param memory the readings that the estimate in effect rests on
 * @param outliers the readings in the horizon that were set aside
 * @param engine what ran, which is the iteration or one of its shortcuts, by name
 * @param suspects the sensors or columns that seem wrong, the likeliest first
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
    int outliers,
    String engine,
    List<Suspect> suspects) {
  /** The most suspects that are listed. */
  public static final int MOST_SUSPECTS = 20;

  public Health {
    suspects = suspects.stream().limit(MOST_SUSPECTS).toList();
  }

  /** With the error on unseen rows, and the time that the window took. */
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
        outliers,
        engine,
        suspects);
  }

  /** With the suspects called by these names. */
  public Health named(List<String> names) {
    return with(suspects.stream().map(suspect -> suspect.named(names)).toList());
  }

  /** With other suspects. */
  public Health with(List<Suspect> others) {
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
        predictionRmse,
        solveSeconds,
        status,
        memory,
        outliers,
        engine,
        others);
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
    IDLE,
    /** A CT scan has no views over a wide sector, so edges along it are guessed. */
    MISSING_WEDGE,
    /** The views show their axis of rotation on another bin than the given one. */
    WRONG_AXIS,
    /** The views contradict each other under the given geometry. */
    WRONG_GEOMETRY,
    /** A sensor is contradicted by the others, and its readings are mended or left out. */
    SUSPECT,
    /** The readings have an offset, and the model has no intercept to take it. */
    NEEDS_INTERCEPT;

    /** 0 for an estimate that is good or will be soon, and the higher the worse. */
    public int severity() {
      return switch (this) {
        case OK, CHANGED, IDLE -> 0;
        case TOO_FEW_ROWS, POOR_FIT, MISSING_WEDGE -> 1;
        case NOISE_MISMATCH, NEEDS_INTERCEPT, STUCK, SUSPECT, WRONG_AXIS, WRONG_GEOMETRY -> 2;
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
      return this == IDLE || this == STUCK || this == SUSPECT || this == CHANGED;
    }
  }
}
