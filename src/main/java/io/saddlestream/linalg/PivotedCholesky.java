package io.saddlestream.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Factors AAᵀ = RᵀR, where R has only as many rows as A has rank, without forming AAᵀ. The small
 * RRᵀ then has A's squared singular values as its eigenvalues.
 */
public final class PivotedCholesky {
  private PivotedCholesky() {}

  /**
   * RRᵀ, or null if A's rank is above {@code mostRows}.
   *
   * @param transposed Aᵀ, stored row by row as A is
   * @param negligible the sum of squared singular values that may be left out
   */
  public static @Nullable Matrix reduce(
      Matrix a, Matrix transposed, int mostRows, double negligible) {
    int n = a.rows();
    // The diagonal of AAᵀ − RᵀR.
    double[] left = new double[n];
    Arrays.setAll(left, i -> Vectors.sumOfSquares(a.data(), a.index(i, 0), a.index(i + 1, 0)));
    double[][] r = new double[mostRows][];
    int rank = 0;
    for (; n * Vectors.mean(left) > negligible; rank++) {
      if (rank == mostRows) {
        return null;
      }
      int pivot = 0;
      for (int i = 1; i < n; i++) {
        pivot = left[i] > left[pivot] ? i : pivot;
      }
      double[] row = Product.of(a.block(pivot, 0, 1, a.columns()), transposed).data();
      for (int k = 0; k < rank; k++) {
        Vectors.addScaled(row, -r[k][pivot], r[k]);
      }
      Vectors.scale(row, 1 / Math.sqrt(left[pivot]));
      for (int i = 0; i < n; i++) {
        left[i] = i == pivot ? 0 : Math.max(0, left[i] - row[i] * row[i]);
      }
      r[rank] = row;
      // At this pace the rows that are left would not come near the end.
      if (2.0 * (mostRows - rank) * Vectors.dot(row, row) < Vectors.sum(left)) {
        return null;
      }
    }
    Matrix small = Matrix.zeros(rank, rank);
    for (int i = 0; i < rank; i++) {
      for (int k = 0; k < rank; k++) {
        small.set(i, k, Vectors.dot(r[i], r[k]));
      }
    }
    return small;
  }
}
