package io.saddlestream.regularizer;

import java.util.function.IntSupplier;

/** Of a J that favours few non-zeros. */
record SparseTraits(double stepRatio, boolean separable, Refit refit) implements Traits {
  @Override
  public boolean warm() {
    return true;
  }

  @Override
  public boolean sparse() {
    return true;
  }

  @Override
  public double absorbed(double[] w, IntSupplier complexity, int rows, double noiseInW) {
    return Math.pow((double) complexity.getAsInt() / rows, 2);
  }
}
