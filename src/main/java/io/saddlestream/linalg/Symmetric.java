package io.saddlestream.linalg;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Small symmetric matrices, stored whole and row by row. */
public final class Symmetric {
  private Symmetric() {}

  /** Of the matrix plus {@code ridge} on its diagonal, which must be positive definite. */
  public static double[] inverse(double[] matrix, int size, double ridge) {
    DMatrixRMaj inverse = DMatrixRMaj.wrap(size, size, matrix.clone());
    for (int i = 0; i < size; i++) {
      inverse.add(i, i, ridge);
    }
    if (size > 0 && !CommonOps_DDRM.invertSPD(inverse, inverse)) {
      throw new ArithmeticException("a Gram matrix is not positive definite");
    }
    return inverse.data;
  }

  /** Turns an inverse into that of the matrix without this row and column, which become zero. */
  public static void eliminate(double[] inverse, int size, int index) {
    double[] pivot = Arrays.copyOfRange(inverse, index * size, (index + 1) * size);
    for (int i = 0; i < size; i++) {
      double factor = pivot[i] / pivot[index];
      for (int j = 0; j < size; j++) {
        inverse[i * size + j] =
            i == index || j == index ? 0 : inverse[i * size + j] - factor * pivot[j];
      }
    }
  }

  public static double[] times(double[] matrix, double[] vector) {
    var product = new double[vector.length];
    for (int i = 0, at = 0; i < vector.length; i++) {
      double sum = 0;
      for (double entry : vector) {
        sum += matrix[at++] * entry;
      }
      product[i] = sum;
    }
    return product;
  }
}
