package io.saddlestream.linalg;

import java.util.Arrays;

/**
 * The eigenvalues and eigenvectors of a small symmetric matrix, by Householder's reduction and the
 * implicit QL iteration. A window of few columns needs five of these, which EJML would make half of
 * its cost.
 *
 * @param vectors orthonormal, one for each of the values, which are in no order
 */
public record Spectrum(double[] values, double[][] vectors) {
  /** Beside a largest entry of 1. */
  private static final double NEGLIGIBLE = 0x1p-54;

  private static final int MOST_SWEEPS = 60;

  /** Of a matrix that is stored whole and row by row. */
  public static Spectrum of(double[] matrix, int size) {
    return of(matrix, size, size);
  }

  /** The values alone. */
  public static double[] valuesOf(double[] matrix, int size) {
    return of(matrix, size, 0).values;
  }

  private static Spectrum of(double[] matrix, int size, int length) {
    double unit = Math.max(Double.MIN_NORMAL, Vectors.maxAbs(matrix));
    var a = new double[size][];
    var diagonal = new double[size];
    var beside = new double[size];
    var vectors = new double[size][length];
    for (int k = 0; k < size; k++) {
      a[k] = Arrays.copyOfRange(matrix, k * size, (k + 1) * size);
      Vectors.scale(a[k], 1 / unit);
      if (k < length) {
        vectors[k][k] = 1;
      }
    }
    for (int k = 0; k < size; k++) {
      diagonal[k] = a[k][k];
      beside[k] = k + 1 < size ? reflect(a, k, vectors) : 0;
    }
    // Rounding grows with the largest eigenvalue, which may be far above the largest entry.
    double rounding = 4 * NEGLIGIBLE * (Vectors.maxAbs(diagonal) + Vectors.maxAbs(beside));
    for (int k = 0; k < size; k++) {
      for (int sweeps = 0; sweep(diagonal, beside, k, rounding, vectors); sweeps++) {
        if (sweeps == MOST_SWEEPS) {
          throw new ArithmeticException("the eigenvalues of a Gram matrix did not converge");
        }
      }
    }
    Vectors.scale(diagonal, unit);
    return new Spectrum(diagonal, vectors);
  }

  /** Clears row k beyond the entry beside its diagonal, and returns that entry. */
  private static double reflect(double[][] a, int k, double[][] vectors) {
    int size = vectors.length;
    var v = new double[size];
    System.arraycopy(a[k], k + 1, v, k + 1, size - k - 1);
    double length = Math.copySign(Math.sqrt(Vectors.dot(v, v)), v[k + 1]);
    if (k + 2 == size || Math.abs(length) <= NEGLIGIBLE) {
      return v[k + 1];
    }
    v[k + 1] += length;
    double beta = 1 / (length * v[k + 1]);
    var image = new double[size];
    var mixed = new double[vectors[k].length];
    for (int i = k + 1; i < size; i++) {
      Vectors.addScaled(image, beta * v[i], a[i]);
      Vectors.addScaled(mixed, beta * v[i], vectors[i]);
    }
    Vectors.addScaled(image, -beta / 2 * Vectors.dot(v, image), v);
    for (int i = k + 1; i < size; i++) {
      subtract(a[i], v[i], image, image[i], v);
      Vectors.addScaled(vectors[i], -v[i], mixed);
    }
    return -length;
  }

  private static void subtract(double[] row, double own, double[] image, double other, double[] v) {
    for (int j = 0; j < row.length; j++) {
      row[j] -= own * image[j] + other * v[j];
    }
  }

  /** One step with Wilkinson's shift; false if the entry {@code first} is an eigenvalue already. */
  private static boolean sweep(
      double[] diagonal, double[] beside, int first, double rounding, double[][] vectors) {
    int last = first;
    while (last + 1 < diagonal.length && !(Math.abs(beside[last]) <= rounding)) {
      last++;
    }
    if (last == first) {
      return false;
    }
    double slope = (diagonal[first + 1] - diagonal[first]) / (2 * beside[first]);
    double pivot =
        diagonal[last]
            - diagonal[first]
            + beside[first] / (slope + Math.copySign(Math.sqrt(slope * slope + 1), slope));
    double sin = 1;
    double cos = 1;
    double moved = 0;
    for (int i = last - 1; i >= first; i--) {
      double bulge = sin * beside[i];
      double kept = cos * beside[i];
      double radius = Math.sqrt(bulge * bulge + pivot * pivot);
      beside[i + 1] = radius;
      sin = radius == 0 ? 0 : bulge / radius;
      cos = radius == 0 ? 1 : pivot / radius;
      double lower = diagonal[i + 1] - moved;
      double turned = (diagonal[i] - lower) * sin + 2 * cos * kept;
      moved = sin * turned;
      diagonal[i + 1] = lower + moved;
      pivot = cos * turned - kept;
      rotate(vectors[i], vectors[i + 1], cos, sin);
    }
    diagonal[first] -= moved;
    beside[first] = pivot;
    beside[last] = 0;
    return true;
  }

  private static void rotate(double[] a, double[] b, double cos, double sin) {
    for (int j = 0; j < a.length; j++) {
      double was = b[j];
      b[j] = sin * a[j] + cos * was;
      a[j] = cos * a[j] - sin * was;
    }
  }
}
