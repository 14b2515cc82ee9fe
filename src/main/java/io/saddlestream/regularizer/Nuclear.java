package io.saddlestream.regularizer;

import io.saddlestream.linalg.Eigenpairs;
import io.saddlestream.linalg.Lanczos;
import io.saddlestream.linalg.LeadingEigenpairs;
import io.saddlestream.linalg.Matrix;
import io.saddlestream.linalg.PivotedCholesky;
import io.saddlestream.linalg.Product;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.WhiteNoise;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;

/**
 * J = the sum of the singular values, which favours low rank.
 *
 * <p>With A laid out wide and AAᵀ = Σ σ²uuᵀ, the prox is Σ (1 − τ/σ) uuᵀA over the σ above τ, so it
 * needs only the leading eigenpairs of the smaller Gram matrix.
 */
final class Nuclear implements Regularizer {
  /** The Gram matrix resolves singular values down to about this fraction of their norm. */
  private static final double RESOLUTION = 2e-7;

  private static final int PANEL = 16;

  private final boolean isWide;
  private final int shorter;
  private final int longer;
  // The argument, scaled, in both layouts.
  private final Matrix wide;
  private final Matrix tall;
  private final Matrix gram;
  private double[] measured = {};
  private double[] values = {};
  private final LeadingEigenpairs leading;

  Nuclear(Shape shape) {
    isWide = shape.height() <= shape.width();
    shorter = Math.min(shape.height(), shape.width());
    longer = Math.max(shape.height(), shape.width());
    wide = Matrix.zeros(shorter, longer);
    tall = Matrix.zeros(longer, shorter);
    gram = Matrix.zeros(shorter, shorter);
    leading = new LeadingEigenpairs(shorter);
  }

  @Override
  public void prox(double[] v, double tau) {
    double largest = Vectors.spread(v, 0);
    if (!Double.isFinite(largest)) {
      // The iteration has diverged, which its guard must still see.
      return;
    }
    if (largest * Math.sqrt(v.length) <= tau) {
      Arrays.fill(v, 0);
      return;
    }
    double unit = load(v, largest);
    double threshold = tau / unit;
    Eigenpairs pairs = leading.above(gram(), threshold * threshold);
    int rank = pairs.countAbove(threshold * threshold);
    Matrix vectors = pairs.vectors().firstRows(rank);
    Matrix shrunk = Product.of(vectors, wide);
    for (int i = 0; i < rank; i++) {
      double factor = unit * (1 - threshold / Math.sqrt(pairs.values()[i]));
      Vectors.scale(shrunk.data(), i * longer, (i + 1) * longer, factor);
    }
    if (isWide) {
      Product.BEST.multiply(vectors.transposed(), shrunk, Matrix.of(v, shorter, longer));
    } else {
      Product.BEST.multiply(shrunk.transposed(), vectors, Matrix.of(v, longer, shorter));
    }
  }

  /** Lays out x/unit, and returns the unit: a power of two, so nothing rounds. */
  private double load(double[] x, double largest) {
    double unit = Math.scalb(1.0, Math.max(Double.MIN_EXPONENT, Math.getExponent(largest)));
    Matrix given = isWide ? wide : tall;
    System.arraycopy(x, 0, given.data(), 0, x.length);
    Vectors.scale(given.data(), 0, x.length, 1 / unit);
    transpose(given.data(), given.rows(), given.columns(), (isWide ? tall : wide).data());
    return unit;
  }

  /** Of what was loaded. */
  private Matrix gram() {
    for (int left = 0; left < shorter; left += PANEL) {
      // The last panel overlaps the one before, rather than be too narrow for a vector.
      int width = Math.min(PANEL, shorter);
      int first = Math.min(left, shorter - width);
      Product.BEST.multiply(
          wide.firstRows(first + width),
          tall.block(0, first, longer, width),
          gram.block(0, first, first + width, width));
    }
    double[] g = gram.data();
    for (int i = 1; i < shorter; i++) {
      for (int j = 0; j < i; j++) {
        g[i * shorter + j] = g[j * shorter + i];
      }
    }
    return gram;
  }

  private static void transpose(double[] from, int rows, int columns, double[] to) {
    for (int column = 0; column < columns; column++) {
      for (int row = 0; row < rows; row++) {
        to[column * rows + row] = from[row * columns + column];
      }
    }
  }

  /**
   * Those that can be told from zero. A window asks for its estimate's rank, and then for its norm.
   */
  private double[] singularValues(double[] x) {
    if (!Arrays.equals(x, measured)) {
      measured = x.clone();
      values = decompose(x);
    }
    return values;
  }

  private double[] decompose(double[] x) {
    double largest = Vectors.spread(x, 0);
    if (largest == 0) {
      return new double[0];
    }
    if (!Double.isFinite(largest)) {
      return new double[] {largest};
    }
    double unit = load(x, largest);
    double zero = RESOLUTION * RESOLUTION * Vectors.dot(wide.data(), wide.data());
    Matrix reduced = PivotedCholesky.reduce(wide, tall, shorter / 4, zero);
    double[] squares = Eigenpairs.valuesOf(reduced == null ? gram() : reduced);
    return Arrays.stream(squares).filter(s -> s > zero).map(s -> unit * Math.sqrt(s)).toArray();
  }

  @Override
  public double value(double[] w) {
    return Arrays.stream(singularValues(w)).sum();
  }

  /** The largest singular value, which for a large matrix is estimated by Lanczos. */
  @Override
  public double dualNorm(double[] g) {
    double largest = Vectors.spread(g, 0);
    if (shorter <= Lanczos.MAX_STEPS || largest == 0 || !Double.isFinite(largest)) {
      return Vectors.maxAbs(singularValues(g));
    }
    double unit = load(g, largest);
    Matrix map = gram();
    var lanczos =
        new Lanczos(
            (v, out) ->
                Product.BEST.multiply(Matrix.of(v, 1, shorter), map, Matrix.of(out, 1, shorter)),
            WhiteNoise.of(shorter));
    while (!lanczos.exhausted()) {
      lanczos.step();
    }
    return unit * Math.sqrt(lanczos.value());
  }

  @Override
  public int complexity(double[] w) {
    return singularValues(w).length;
  }

  @Override
  public long cost(int p) {
    return (long) shorter * shorter * (longer + 4L * shorter);
  }

  @Override
  public double[] memory() {
    return leading.start();
  }

  @Override
  public void restore(double[] memory) {
    leading.restore(memory);
  }

  @Override
  public Traits traits(Shape shape) {
    return new LowRank(List.of(10.0, 1.0), true, shorter + longer);
  }

  private record LowRank(List<Double> validationRatios, boolean lowRank, int sides)
      implements Traits {
    @Override
    public double absorbed(double[] w, IntSupplier complexity, int rows, double noiseInW) {
      double rank = complexity.getAsInt();
      return 0.5 * (rank * (sides - rank)) / rows;
    }
  }
}
