package io.saddlestream.regularizer;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import java.util.List;

/**
 * J = Σ |∇w| over the pixels, which favours flat regions with sharp edges. ∇ takes forward
 * differences, zero at the last row and column, and |·| is their Euclidean length if isotropic, and
 * otherwise the sum of their sizes.
 */
final class TotalVariation2d implements Regularizer {
  /** The prox is iterative, so an edge is a gradient above this fraction of the largest. */
  private static final double EDGE = 0.01;

  private final int height;
  private final int width;
  private final boolean isotropic;
  private final TvProx prox;

  TotalVariation2d(Shape shape, boolean isotropic, boolean nonnegative, Workers workers) {
    this.height = shape.height();
    this.width = shape.width();
    this.isotropic = isotropic;
    prox = new TvProx(new TvGrid(height, width, isotropic), nonnegative, workers, TvRows.BEST);
  }

  @Override
  public double value(double[] w) {
    double sum = 0;
    for (double gradient : gradients(w)) {
      sum += gradient;
    }
    return sum;
  }

  @Override
  public int complexity(double[] w) {
    double[] gradients = gradients(w);
    double flat = EDGE * Vectors.maxAbs(gradients);
    int edges = 0;
    for (double gradient : gradients) {
      edges += gradient > flat ? 1 : 0;
    }
    return edges;
  }

  private double[] gradients(double[] w) {
    double[] gradients = new double[w.length];
    for (int row = 0; row < height; row++) {
      int down = row < height - 1 ? width : 0;
      int last = (row + 1) * width - 1;
      for (int i = row * width; i < last; i++) {
        double x = w[i + 1] - w[i];
        double y = w[i + down] - w[i];
        gradients[i] = isotropic ? Math.sqrt(x * x + y * y) : Math.abs(x) + Math.abs(y);
      }
      gradients[last] = Math.abs(w[last + down] - w[last]);
    }
    return gradients;
  }

  @Override
  public void prox(double[] v, double tau) {
    prox.apply(v, tau);
  }

  /**
   * The dual norm is about the largest ratio, over all regions, of g's sum to the perimeter; this
   * tries the squares of a pyramid. J is blind to g's mean, which counts as no subgradient exceeds
   * 4.
   */
  @Override
  public double dualNorm(double[] g) {
    double mean = Vectors.mean(g);
    double best = Vectors.maxAbs(g) / 4;
    double[] sums = g;
    int rows = height;
    int columns = width;
    for (long side = 2; rows > 2 || columns > 2; side *= 2) {
      sums = halve(sums, rows, columns, side == 2 ? mean : 0);
      rows = (rows + 1) / 2;
      columns = (columns + 1) / 2;
      // No square has more neighbours than this, and the image's own border is no perimeter.
      long perimeter =
          Math.min(2, rows - 1) * Math.min(side, width)
              + Math.min(2, columns - 1) * Math.min(side, height);
      best = Math.max(best, Vectors.maxAbs(sums) / (double) perimeter);
    }
    return best;
  }

  /** The sums of x − level over blocks of 2 × 2. */
  private static double[] halve(double[] x, int rows, int columns, double level) {
    int half = (columns + 1) / 2;
    double[] sums = new double[(rows + 1) / 2 * half];
    for (int row = 0; row < rows; row++) {
      int from = row * columns;
      int to = row / 2 * half;
      for (int pair = 0; pair < columns / 2; pair++) {
        sums[to + pair] += x[from + 2 * pair] + x[from + 2 * pair + 1] - 2 * level;
      }
      if (columns % 2 == 1) {
        sums[to + half - 1] += x[from + columns - 1] - level;
      }
    }
    return sums;
  }

  @Override
  public long cost(int p) {
    // A step has ten multiplications a pixel, in single precision, which count half.
    return 5L * TvProx.STEPS_IN_A_ROUND * TvProx.MOST_ROUNDS * p;
  }

  @Override
  public double[] memory() {
    return prox.dual();
  }

  @Override
  public void restore(double[] memory) {
    prox.restore(memory);
  }

  @Override
  public Traits traits(Shape shape) {
    return new VariationTraits(4, List.of(2.0), true, false, width);
  }
}
