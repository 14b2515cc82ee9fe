package io.saddlestream.linalg;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Finds every eigenpair of a Gram matrix G above a threshold, by subspace iteration with Chebyshev
 * filters from the last call's vectors. A Cholesky factorization proves that none was missed. Where
 * there are many, or the proof fails, G is decomposed in full.
 */
public final class LeadingEigenpairs {
  /** Vectors beyond the wanted ones, which speed convergence and catch a rising eigenvalue. */
  private static final int SPARE = 3;

  private static final int MOST_ROUNDS = 24;
  private static final int HIGHEST_DEGREE = 16;

  /** A filter may favour one vector over another by this much before rounding merges them. */
  private static final double LARGEST_GAIN = 1e8;

  /** The error allowed in the prox, as a fraction of the largest singular value. */
  private static final double TOLERANCE = 1e-10;

  private final int order;
  private Matrix start;
  private int fullDecompositions;

  public LeadingEigenpairs(int order) {
    this.order = order;
    start = Matrix.zeros(0, order);
  }

  /** All pairs above the threshold, and perhaps some more. */
  public Eigenpairs above(Matrix gram, double threshold) {
    Eigenpairs pairs = iterate(gram, threshold);
    if (pairs == null) {
      pairs = Eigenpairs.of(gram);
      fullDecompositions++;
    }
    int wanted = blockSize(pairs.countAbove(threshold));
    start = pairs.vectors().firstRows(Math.min(wanted, pairs.values().length));
    return pairs;
  }

  /** In fours, the height of the product's tiles. */
  private static int blockSize(int wanted) {
    return (wanted + SPARE + 3) / 4 * 4;
  }

  private @Nullable Eigenpairs iterate(Matrix gram, double threshold) {
    int size = Math.max(start.rows(), blockSize(SPARE));
    Matrix block = start;
    for (int round = 0; round < MOST_ROUNDS && size <= order / 4; round++) {
      block = orthonormal(block, size);
      Matrix image = Product.of(block, gram);
      Eigenpairs small = Eigenpairs.of(symmetricProduct(block, image));
      var ritz = new Eigenpairs(small.values(), Product.of(small.vectors(), block));
      image = Product.of(small.vectors(), image);
      int found = ritz.countAbove(threshold);
      if (found < size && converged(ritz, image, found)) {
        // A proof is dear, so while the next value may yet cross the threshold it is tried seldom.
        boolean likely = ritz.values()[found] + residual(ritz, image, found) <= threshold;
        if ((likely || round % 4 == 3) && nothingElseAbove(gram, ritz, found, threshold)) {
          return ritz;
        }
      }
      block = filter(gram, ritz, image);
      size = found == size ? 2 * size : Math.max(size, blockSize(found));
    }
    return null;
  }

  /** A residual r of the pair with singular value σ moves the prox by about r/σ. */
  private static boolean converged(Eigenpairs ritz, Matrix image, int count) {
    double[] values = ritz.values();
    for (int i = 0; i < count; i++) {
      if (residual(ritz, image, i) > TOLERANCE * Math.sqrt(values[i] * values[0])) {
        return false;
      }
    }
    return true;
  }

  private static double residual(Eigenpairs ritz, Matrix image, int i) {
    double sum = 0;
    for (int j = 0; j < image.columns(); j++) {
      double difference = image.get(i, j) - ritz.values()[i] * ritz.vectors().get(i, j);
      sum += difference * difference;
    }
    return Math.sqrt(sum);
  }

  /** The Chebyshev polynomial of G that stays within ±1 up to the least Ritz value. */
  private static Matrix filter(Matrix gram, Eigenpairs ritz, Matrix image) {
    double[] values = ritz.values();
    double edge = Math.max(values[values.length - 1], values[0] / LARGEST_GAIN);
    if (!(edge > 0)) {
      return image;
    }
    double top = 2 * values[0] / edge - 1;
    double gainPerDegree = StrictMath.log(top + Math.sqrt(top * top - 1));
    int degree = (int) Math.min(HIGHEST_DEGREE, StrictMath.log(LARGEST_GAIN) / gainPerDegree);
    Matrix previous = ritz.vectors();
    Matrix current = image;
    recur(current.data(), 2 / edge, 1, previous.data(), 0, previous.data());
    for (int d = 2; d <= degree; d++) {
      Matrix next = Product.of(current, gram);
      recur(next.data(), 4 / edge, 2, current.data(), 1, previous.data());
      previous = current;
      current = next;
    }
    return current;
  }

  /** x ← ax − by − cz. */
  private static void recur(double[] x, double a, double b, double[] y, double c, double[] z) {
    for (int i = 0; i < x.length; i++) {
      x[i] = a * x[i] - b * y[i] - c * z[i];
    }
  }

  /**
   * If threshold · I − G + Σ λuuᵀ over the pairs found is positive definite, then by Weyl's
   * inequality G has no more eigenvalues above the threshold than were found.
   */
  private boolean nothingElseAbove(Matrix gram, Eigenpairs ritz, int found, double threshold) {
    Matrix vectors = ritz.vectors().firstRows(found);
    Matrix scaled = Matrix.zeros(found, order);
    Arrays.setAll(scaled.data(), i -> ritz.values()[i / order] * vectors.data()[i]);
    Matrix rest = Product.of(vectors.transposed(), scaled);
    double[] entries = rest.data();
    double[] subtracted = gram.data();
    for (int i = 0; i < entries.length; i++) {
      entries[i] -= subtracted[i];
    }
    for (int i = 0; i < order; i++) {
      entries[i * order + i] += threshold;
    }
    return Cholesky.isPositiveDefinite(rest);
  }

  /** Gram-Schmidt, twice over; rows that are missing or dependent are drawn afresh. */
  private Matrix orthonormal(Matrix block, int size) {
    Matrix result = Matrix.zeros(size, order);
    double[] q = result.data();
    System.arraycopy(block.data(), 0, q, 0, block.rows() * order);
    var random = new SplittableRandom(size);
    for (int row = 0; row < size; row++) {
      while (!orthonormalize(q, row)) {
        for (int j = 0; j < order; j++) {
          q[row * order + j] = random.nextDouble() - 0.5;
        }
      }
    }
    return result;
  }

  private boolean orthonormalize(double[] q, int row) {
    int at = row * order;
    double before = dot(q, at, q, at);
    double after = before;
    for (int pass = 0; pass < 2; pass++) {
      double last = after;
      for (int other = 0; other < at; other += order) {
        double overlap = dot(q, at, q, other);
        for (int j = 0; j < order; j++) {
          q[at + j] -= overlap * q[other + j];
        }
      }
      after = dot(q, at, q, at);
      if (after > last / 2) {
        break;
      }
    }
    Vectors.scale(q, at, at + order, 1 / Math.sqrt(after));
    return after > 1e-24 * before;
  }

  private Matrix symmetricProduct(Matrix block, Matrix image) {
    Matrix product = Matrix.zeros(block.rows(), block.rows());
    for (int i = 0; i < block.rows(); i++) {
      for (int j = 0; j <= i; j++) {
        double entry = dot(block.data(), i * order, image.data(), j * order);
        product.set(i, j, entry);
        product.set(j, i, entry);
      }
    }
    return product;
  }

  private double dot(double[] x, int xAt, double[] y, int yAt) {
    double sum = 0;
    for (int j = 0; j < order; j++) {
      sum += x[xAt + j] * y[yAt + j];
    }
    return sum;
  }

  /** How often the iteration was not tried, or gave up. */
  public int fullDecompositions() {
    return fullDecompositions;
  }

  /** The vectors from which the next call starts, one after the other. */
  public double[] start() {
    return Arrays.copyOf(start.data(), start.rows() * order);
  }

  public void restore(double[] vectors) {
    int count = vectors.length % order == 0 ? vectors.length / order : 0;
    start = Matrix.of(vectors.clone(), count, order);
  }
}
