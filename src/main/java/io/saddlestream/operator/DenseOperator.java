package io.saddlestream.operator;

import io.saddlestream.linalg.PackedMatrix;
import io.saddlestream.linalg.RowKernel;
import io.saddlestream.linalg.Workers;

/** Explicit dense rows. */
public final class DenseOperator implements LinearOperator {
  private final PackedMatrix<?> matrix;

  /** A view of the matrix, which follows its changes. */
  public DenseOperator(PackedMatrix<?> matrix) {
    this.matrix = matrix;
  }

  /** A copy, in double precision, of rows that stand one after the other in {@code values}. */
  public DenseOperator(int rows, int columns, double[] values) {
    if (values.length != (long) rows * columns) {
      throw new IllegalArgumentException(
          values.length + " values do not fill " + rows + " rows of " + columns);
    }
    matrix = PackedMatrix.of(RowKernel::doubles, rows, columns, values, Workers.ONE);
  }

  @Override
  public int rows() {
    return matrix.rows();
  }

  @Override
  public int columns() {
    return matrix.columns();
  }

  @Override
  public void apply(double[] w, double[] out) {
    matrix.multiply(w, out);
  }

  @Override
  public void adjoint(double[] theta, double[] out) {
    matrix.multiplyTransposed(theta, out);
  }

  @Override
  public boolean hasColumns() {
    return true;
  }

  @Override
  public void column(int column, double[] out) {
    matrix.column(column, out);
  }

  @Override
  public boolean sweeps() {
    return true;
  }

  @Override
  public void sweep(double[] w, double[] gain, double[] offset, double[] xw, double[] out) {
    matrix.sweep(w, gain, offset, xw, out);
  }
}
