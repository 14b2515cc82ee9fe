package io.saddlestream.operator;

import io.saddlestream.linalg.Vectors;
import java.util.Arrays;

/** Scales each unknown, by a factor above zero. */
public record Diagonal(double[] diagonal) implements Transform {
  @Override
  public void apply(double[] u) {
    Vectors.multiply(diagonal, u, u);
  }

  @Override
  public void adjoint(double[] g) {
    apply(g);
  }

  @Override
  public void invert(double[] w) {
    Arrays.setAll(w, j -> w[j] / diagonal[j]);
  }
}
