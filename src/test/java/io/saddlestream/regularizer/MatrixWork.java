package io.saddlestream.regularizer;

import io.saddlestream.linalg.Cholesky;
import io.saddlestream.linalg.Matrix;
import io.saddlestream.linalg.Product;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Spectrum;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** A piece of matrix work, mostly of the nuclear prox of 200 × 500, by our code and by EJML. */
public record MatrixWork(Runnable ours, Runnable ejml) {
  private static final DMatrixRMaj A = RandomMatrices_DDRM.rectangle(200, 500, new Random(1));

  /** The Gram matrix. */
  public static MatrixWork product() {
    DMatrixRMaj transposed = CommonOps_DDRM.transpose(A, null);
    var gram = new DMatrixRMaj(200, 200);
    return new MatrixWork(
        () -> Product.of(Matrix.of(A.data, 200, 500), Matrix.of(transposed.data, 500, 200)),
        () -> CommonOps_DDRM.mult(A, transposed, gram));
  }

  /** The singular values of a matrix of rank 5, which health reports. */
  public static MatrixWork singularValues() {
    DMatrixRMaj left = CommonOps_DDRM.extract(A, 0, 200, 0, 5);
    DMatrixRMaj low = CommonOps_DDRM.mult(left, CommonOps_DDRM.extract(A, 0, 5, 0, 500), null);
    var j = new Nuclear(Shape.matrix(200, 500));
    return new MatrixWork(
        () -> j.value(low.data), () -> SingularOps_DDRM.singularValues(low.copy()));
  }

  /** The proof that no singular value was missed. */
  public static MatrixWork cholesky() {
    DMatrixRMaj gram = CommonOps_DDRM.multTransB(A, A, null);
    var cholesky = DecompositionFactory_DDRM.chol(200, true);
    return new MatrixWork(
        () -> Cholesky.isPositiveDefinite(Matrix.of(gram.data.clone(), 200, 200)),
        () -> cholesky.decompose(gram.copy()));
  }

  /** Of the Gram matrix of a feed of few columns. */
  public static MatrixWork spectrum() {
    DMatrixRMaj rows = CommonOps_DDRM.extract(A, 0, 10, 0, 20);
    DMatrixRMaj gram = CommonOps_DDRM.multTransB(rows, rows, null);
    return new MatrixWork(
        () -> Spectrum.of(gram.data, 10),
        () -> DecompositionFactory_DDRM.eig(10, true, true).decompose(gram.copy()));
  }
}
