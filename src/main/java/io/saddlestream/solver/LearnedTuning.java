package io.saddlestream.solver;

import org.jspecify.annotations.Nullable;

/**
 * What one solve teaches the next of the same feed.
 *
 * @param kappa the learned constant of the a-priori time, free of units; NaN before the first
 * @param choice what validation chose; a solve that is handed one does not validate again
 */
public record LearnedTuning(@Nullable Norm norm, double kappa, @Nullable Choice choice) {
  public static final LearnedTuning NONE = new LearnedTuning(null, Double.NaN, null);

  /**
   * The outcome of a search for the norm.
   *
   * @param fingerprint of the operator that was searched
   * @param bound on ‖A‖²
   * @param direction where the next search starts; empty if it is out of date
   */
  public record Norm(long fingerprint, double bound, float[] direction) {}

  /**
   * The estimate that predicted held-out rows best.
   *
   * @param stepRatio scales the dual step
   * @param heldOutError its mean squared error on those rows
   * @param poor whether that is hardly below the error of w = 0
   */
  public record Choice(
      double stepRatio, boolean averaged, int iterations, double heldOutError, boolean poor) {
    /** Whether the choice fell on the limit of a small step ratio, which has a closed form. */
    public boolean isClosedForm() {
      return stepRatio == 0;
    }
  }

  public boolean isClosedForm() {
    return choice != null && choice.isClosedForm();
  }

  public LearnedTuning withoutChoice() {
    return new LearnedTuning(norm, kappa, null);
  }
}
