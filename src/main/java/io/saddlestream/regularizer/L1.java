package io.saddlestream.regularizer;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;

/** J = ‖w‖₁, which favours few non-zeros; with {@code nonnegative}, over w ≥ 0. Internal. */
public record L1(boolean nonnegative) implements Regularizer {

  @Override
  public double value(double[] w) {
    double sum = 0;
    for (double entry : w) {
      sum += Math.abs(entry);
    }
    return sum;
  }

  /** Soft thresholding. */
  @Override
  public void prox(double[] v, double tau) {
    double lowest = nonnegative ? Double.NEGATIVE_INFINITY : -tau;
    for (int i = 0; i < v.length; i++) {
      v[i] -= Math.max(lowest, Math.min(tau, v[i]));
    }
  }

  @Override
  public double dualNorm(double[] g) {
    return Vectors.maxAbs(g);
  }

  @Override
  public Traits traits(Shape shape) {
    return new SparseTraits(
        0.15, true, nonnegative ? Traits.Refit.NONNEGATIVE : Traits.Refit.SIGNED);
  }
}
