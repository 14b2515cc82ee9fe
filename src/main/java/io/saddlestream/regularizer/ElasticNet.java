package io.saddlestream.regularizer;

import io.saddlestream.linalg.Shape;

/** J = ratio · ‖w‖₁ + (1 − ratio) · ½‖w‖², which keeps correlated unknowns together. */
final class ElasticNet implements Regularizer {
  private final double ratio;
  private final L1 l1;
  private final L2 l2 = new L2(false);

  ElasticNet(double ratio, boolean nonnegative) {
    this.ratio = ratio;
    this.l1 = new L1(nonnegative);
  }

  @Override
  public double value(double[] w) {
    return ratio * l1.value(w) + (1 - ratio) * l2.value(w);
  }

  @Override
  public void prox(double[] v, double tau) {
    l1.prox(v, ratio * tau);
    l2.prox(v, (1 - ratio) * tau);
  }

  /** The subgradients at zero are those of the l1 term. */
  @Override
  public double dualNorm(double[] g) {
    return l1.dualNorm(g) / ratio;
  }

  @Override
  public Traits traits(Shape shape) {
    return new SparseTraits(0.3, true, Traits.Refit.NONE);
  }
}
