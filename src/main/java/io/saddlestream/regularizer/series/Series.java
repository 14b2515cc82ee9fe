package io.saddlestream.regularizer.series;

import io.saddlestream.linalg.Eigenpairs;
import io.saddlestream.linalg.Matrix;
import io.saddlestream.linalg.Product;
import io.saddlestream.linalg.Vectors;
import java.util.Arrays;

/** Sums over a matrix whose rows are series in time. */
final class Series {
  private Series() {}

  /** The Gram matrix of the rows, or of their differences in time, under the columns' weights. */
  static Matrix gram(Matrix z, double[] trust, boolean differenced) {
    Matrix byTime = byTime(z, trust, differenced);
    return Product.of(byTime.transposed(), byTime);
  }

  /** Transposed, with each time scaled so that sums of products are weighted means. */
  static Matrix byTime(Matrix z, double[] trust, boolean differenced) {
    Matrix byTime = Matrix.zeros(/* rows= */ z.columns(), /* columns= */ z.rows());
    double total = Vectors.sum(trust);
    for (int t = differenced ? 1 : 0; t < z.columns(); t++) {
      double root = Math.sqrt(trust[t] / total);
      for (int i = 0; i < z.rows(); i++) {
        byTime.set(t, i, root * (z.get(i, t) - (differenced ? z.get(i, t - 1) : 0)));
      }
    }
    return byTime;
  }

  /** Of a contiguous row, or of its differences in time, under the columns' weights. */
  static double meanSquare(Matrix z, int row, double[] trust, boolean differenced) {
    double[] data = z.data();
    int from = z.offset() + row * z.rowStep();
    double sum = 0;
    double total = trust[0];
    for (int t = 1; t < trust.length; t++) {
      double value = differenced ? data[from + t] - data[from + t - 1] : data[from + t];
      sum += trust[t] * value * value;
      total += trust[t];
    }
    return (differenced ? sum : sum + trust[0] * data[from] * data[from]) / total;
  }

  /** With each column times its factor, in a new matrix. */
  static Matrix scaledColumns(Matrix any, double[] factors) {
    Matrix scaled = Matrix.zeros(any.rows(), factors.length);
    for (int i = 0; i < any.rows(); i++) {
      for (int j = 0; j < factors.length; j++) {
        scaled.data()[i * factors.length + j] = any.get(i, j) * factors[j];
      }
    }
    return scaled;
  }

  /** How many columns of equal weight would tell as much. */
  static double effectiveColumns(double[] trust) {
    return Math.pow(Vectors.sum(trust), 2) / Vectors.dot(trust, trust);
  }

  /** The rows that make this Gram matrix the identity. */
  static Matrix whitening(Matrix gram) {
    Eigenpairs pairs = Eigenpairs.of(gram);
    int size = gram.rows();
    for (int k = 0; k < size; k++) {
      Vectors.scale(
          pairs.vectors().data(),
          k * size,
          (k + 1) * size,
          1 / Math.sqrt(Math.max(pairs.values()[k], 1e-14 * pairs.values()[0] + 1e-200)));
    }
    return pairs.vectors();
  }

  /** With its rows one after the other, as the right factor of a product needs them. */
  static Matrix copy(Matrix any) {
    var ones = new double[any.columns()];
    Arrays.fill(ones, 1);
    return scaledColumns(any, ones);
  }
}
