package io.saddlestream.regularizer;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import java.util.List;
import java.util.function.IntSupplier;

/** J = ½‖w‖², whose limit is the solution of least norm. */
record L2(boolean nonnegative) implements Regularizer {
  @Override
  public double value(double[] w) {
    return Vectors.sumOfSquares(w, 0, w.length) / 2;
  }

  @Override
  public void prox(double[] v, double tau) {
    if (nonnegative) {
      Vectors.clip(v);
    }
    Vectors.scale(v, 1 / (1 + tau));
  }

  @Override
  public double dualNorm(double[] g) {
    return Math.sqrt(Vectors.sumOfSquares(g, 0, g.length));
  }

  @Override
  public Traits traits(Shape shape) {
    return new Quadratic(1, List.of(10.0, 1.0), true, !nonnegative);
  }

  private record Quadratic(
      double stepRatio, List<Double> validationRatios, boolean separable, boolean quadratic)
      implements Traits {
    /** J's gradient has the units of w, so τ has none. */
    @Override
    public double primalStep(double[] signal, double dualNorm, double bound) {
      return 1;
    }

    @Override
    public double absorbed(double[] w, IntSupplier complexity, int rows, double noiseInW) {
      return 0.5;
    }
  }
}
