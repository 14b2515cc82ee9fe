package io.saddlestream.regularizer;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;

/**
 * J = Σ ‖w_g‖ over groups of {@code size} consecutive unknowns, which favours few active groups.
 * The last group may be shorter.
 */
record GroupL1(int size, boolean nonnegative) implements Regularizer {
  @Override
  public double value(double[] w) {
    double sum = 0;
    for (int from = 0; from < w.length; from = end(w, from)) {
      sum += norm(w, from);
    }
    return sum;
  }

  @Override
  public void prox(double[] v, double tau) {
    if (nonnegative) {
      // Shrinking a group keeps its signs, so the constraint can come first.
      Vectors.clip(v);
    }
    for (int from = 0; from < v.length; from = end(v, from)) {
      double norm = norm(v, from);
      Vectors.scale(v, from, end(v, from), norm <= tau ? 0 : 1 - tau / norm);
    }
  }

  @Override
  public double dualNorm(double[] g) {
    double largest = 0;
    for (int from = 0; from < g.length; from = end(g, from)) {
      largest = Math.max(largest, norm(g, from));
    }
    return largest;
  }

  @Override
  public int complexity(double[] w) {
    int active = 0;
    for (int from = 0; from < w.length; from = end(w, from)) {
      active += norm(w, from) > 0 ? 1 : 0;
    }
    return active;
  }

  @Override
  public long cost(int p) {
    return 2L * p;
  }

  private int end(double[] x, int from) {
    return from + Math.min(size, x.length - from);
  }

  private double norm(double[] x, int from) {
    return Math.sqrt(Vectors.sumOfSquares(x, from, end(x, from)));
  }

  @Override
  public Traits traits(Shape shape) {
    return new SparseTraits(0.3, false, Traits.Refit.NONE);
  }
}
