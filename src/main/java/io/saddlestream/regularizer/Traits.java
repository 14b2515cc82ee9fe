package io.saddlestream.regularizer;

import java.util.List;
import java.util.function.IntSupplier;

/**
 * How the solver should treat a J. The defaults suit any; the built-in values are measured.
 * Supported API.
 *
 * <p>τσ‖X‖² is fixed just below 1, so one number remains, the step ratio: a smaller one lets
 * structure enter w one piece at a time, at the price of more iterations.
 */
public interface Traits {
  Traits GENERAL = new Traits() {};

  /** Whether J is ‖w‖₁, whose path has a fixed point in closed form for each support. */
  enum Refit {
    NONE,
    SIGNED,
    NONNEGATIVE
  }

  /** Where δ is known. */
  default double stepRatio() {
    return 0.3;
  }

  /** What validation tries, in order, while it gains by it. */
  default List<Double> validationRatios() {
    return List.of(3.0, 0.5, 0.1);
  }

  /** τ at a ratio of 1, given Xᵀy, its dual norm and ‖X‖². By default σ is then 1/‖Xᵀy‖. */
  default double primalStep(double[] signal, double dualNorm, double bound) {
    return dualNorm / bound;
  }

  /** Whether the mean of the iterates is the estimate where δ is known. */
  default boolean averaged() {
    return false;
  }

  /** Whether starting from the previous window's w and θ beats starting from zero. */
  default boolean warm() {
    return false;
  }

  /** Whether adding a constant to w leaves J as it is. */
  default boolean blindToConstants() {
    return false;
  }

  /** Whether J relates no entry of w to another, so that each may have its own unit. */
  default boolean separable() {
    return false;
  }

  /** Whether J favours few non-zeros, so that each needs some rows. */
  default boolean sparse() {
    return false;
  }

  /** Whether J is ½‖w‖², whose path has a closed form. */
  default boolean quadratic() {
    return false;
  }

  /** Whether J favours low rank. */
  default boolean lowRank() {
    return false;
  }

  default Refit refit() {
    return Refit.NONE;
  }

  /**
   * The share of the squared noise that a good estimate like w absorbs.
   *
   * @param noiseInW the noise of an entry of w, if all the others were known
   */
  default double absorbed(double[] w, IntSupplier complexity, int rows, double noiseInW) {
    return 0;
  }
}
