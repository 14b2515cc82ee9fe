package io.saddlestream.operator;

/**
 * A linear map X from p unknowns to n readings. Supported API.
 *
 * <p>An instance serves one thread at a time, so it may keep workspaces. Results must depend on the
 * arguments alone.
 */
public interface LinearOperator {
  /** The number of readings, n. */
  int rows();

  /** The number of unknowns, p. */
  int columns();

  /** Overwrites {@code out}, of length n, with Xw. */
  void apply(double[] w, double[] out);

  /** Overwrites {@code out}, of length p, with Xᵀθ. */
  void adjoint(double[] theta, double[] out);

  /** A tight upper bound on ‖X‖ if one is known in closed form; NaN has the norm estimated. */
  default double normBound() {
    return Double.NaN;
  }

  /** Roughly the multiplications in one product, by which long solves are cut into batches. */
  default long cost() {
    return (long) rows() * columns();
  }

  /** Whether {@link #column} may be called, and costs less than a product. */
  default boolean hasColumns() {
    return false;
  }

  /** Overwrites {@code out}, of length n, with this column. */
  default void column(int column, double[] out) {
    throw new UnsupportedOperationException();
  }

  /** Whether {@link #sweep} may be called, and costs less than its two products. */
  default boolean sweeps() {
    return false;
  }

  /** xw ← Xw and out ← Xᵀ(gain ⊙ xw + offset), in one pass over X. */
  default void sweep(double[] w, double[] gain, double[] offset, double[] xw, double[] out) {
    throw new UnsupportedOperationException();
  }
}
