package io.saddlestream.regularizer;

import io.saddlestream.linalg.Shape;

/**
 * A convex bias J. Supported API.
 *
 * <p>An instance serves one problem and one thread at a time, so it may keep workspaces. Results
 * must depend only on the arguments and on {@link #memory()}.
 */
public interface Regularizer {
  /** J(w). */
  double value(double[] w);

  /** Replaces v by the minimizer of τJ(w) + ½‖w − v‖². */
  void prox(double[] v, double tau);

  /**
   * The size of g measured against J's subgradients: for a norm, its dual norm. It sets the dual
   * step, so an estimate within a small factor serves.
   */
  double dualNorm(double[] g);

  /** How much structure w has in J's terms: its non-zeros, active groups, edges or rank. */
  default int complexity(double[] w) {
    int nonZeros = 0;
    for (double entry : w) {
      nonZeros += entry != 0 ? 1 : 0;
    }
    return nonZeros;
  }

  /** Roughly the multiplications in one prox of p unknowns, by which long solves are cut. */
  default long cost(int p) {
    return p;
  }

  /** How the solver should treat this J. One that is l1 or l2 is recognised by its prox. */
  default Traits traits(Shape shape) {
    return Traits.GENERAL;
  }

  /** A copy of what an iterative prox carries from one call to the next; it is kept as state. */
  default double[] memory() {
    return new double[0];
  }

  /** Continues from an earlier {@link #memory()}; an empty array means from the start. */
  default void restore(double[] memory) {}
}
