package io.saddlestream.linalg;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * Eigenvalues of a symmetric matrix, the largest first.
 *
 * @param vectors orthonormal, one in each row
 */
public record Eigenpairs(double[] values, Matrix vectors) {
  /** All pairs of a matrix that fills its array. */
  public static Eigenpairs of(Matrix symmetric) {
    int n = symmetric.rows();
    EigenDecomposition_F64<DMatrixRMaj> solved = decompose(symmetric);
    double[] values = valuesOf(solved);
    int[] order =
        IntStream.range(0, n)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -values[i]))
            .mapToInt(i -> i)
            .toArray();
    Matrix vectors = Matrix.zeros(n, n);
    for (int i = 0; i < n; i++) {
      System.arraycopy(solved.getEigenVector(order[i]).data, 0, vectors.data(), i * n, n);
    }
    return new Eigenpairs(Arrays.stream(order).mapToDouble(i -> values[i]).toArray(), vectors);
  }

  /** The eigenvalues alone, in no order. */
  public static double[] valuesOf(Matrix symmetric) {
    return Spectrum.valuesOf(symmetric.data(), symmetric.rows());
  }

  private static double[] valuesOf(EigenDecomposition_F64<DMatrixRMaj> solved) {
    double[] values = new double[solved.getNumberOfEigenvalues()];
    Arrays.setAll(values, i -> solved.getEigenvalue(i).real);
    return values;
  }

  private static EigenDecomposition_F64<DMatrixRMaj> decompose(Matrix symmetric) {
    int n = symmetric.rows();
    var solver = DecompositionFactory_DDRM.eig(n, true, true);
    if (!solver.decompose(DMatrixRMaj.wrap(n, n, symmetric.data().clone()))) {
      throw new ArithmeticException("the eigenvalues of a Gram matrix did not converge");
    }
    return solver;
  }

  public int countAbove(double threshold) {
    int count = 0;
    while (count < values.length && values[count] > threshold) {
      count++;
    }
    return count;
  }
}
