package io.saddlestream.linalg;

import java.util.Arrays;

/** The matrix product, which is nearly all the work of the nuclear prox. */
public interface Product {
  Product BEST = Vectorization.choose(Product.class, "SimdProduct", Scalar::new);

  /** Overwrites c with ab. The rows of b and of c are contiguous, and c overlaps neither factor. */
  void multiply(Matrix a, Matrix b, Matrix c);

  /** A new matrix; the rows of b must be contiguous. */
  static Matrix of(Matrix a, Matrix b) {
    Matrix product = Matrix.zeros(a.rows(), b.columns());
    BEST.multiply(a, b, product);
    return product;
  }

  /** Without the Vector API. */
  final class Scalar implements Product {
    @Override
    public void multiply(Matrix a, Matrix b, Matrix c) {
      double[] in = b.data();
      double[] out = c.data();
      int columns = c.columns();
      for (int i = 0; i < c.rows(); i++) {
        int to = c.index(i, 0);
        Arrays.fill(out, to, to + columns, 0);
        for (int k = 0; k < a.columns(); k++) {
          double factor = a.get(i, k);
          int from = b.index(k, 0);
          for (int j = 0; j < columns; j++) {
            out[to + j] += factor * in[from + j];
          }
        }
      }
    }
  }
}
