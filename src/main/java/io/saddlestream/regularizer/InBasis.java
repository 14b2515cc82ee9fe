package io.saddlestream.regularizer;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Basis;

/** J(w) = inner(Bw). B is orthonormal, so the prox is that of the coefficients. */
record InBasis(Regularizer inner, Basis basis) implements Regularizer {
  /** A coefficient this far below the largest is what rounding left of a zero. */
  private static final double ROUNDING = 1e-10;

  @Override
  public double value(double[] w) {
    return inner.value(coefficients(w));
  }

  @Override
  public void prox(double[] v, double tau) {
    basis.analyze(v);
    inner.prox(v, tau);
    basis.synthesize(v);
  }

  @Override
  public double dualNorm(double[] g) {
    return inner.dualNorm(coefficients(g));
  }

  @Override
  public int complexity(double[] w) {
    double[] coefficients = coefficients(w);
    double zero = ROUNDING * Vectors.maxAbs(coefficients);
    int nonZeros = 0;
    for (double coefficient : coefficients) {
      nonZeros += Math.abs(coefficient) > zero ? 1 : 0;
    }
    return nonZeros;
  }

  @Override
  public long cost(int p) {
    return inner.cost(p) + 2 * basis.cost();
  }

  private double[] coefficients(double[] signal) {
    double[] coefficients = signal.clone();
    basis.analyze(coefficients);
    return coefficients;
  }

  @Override
  public Traits traits(Shape shape) {
    return new SparseTraits(inner.traits(shape).stepRatio(), false, Traits.Refit.NONE);
  }
}
