package io.saddlestream.operator;

import java.util.Arrays;

/**
 * Explicit sparse rows, held twice: by columns, so that Xw visits only the non-zeros of w, and as
 * {@link SlicedColumns} for Xᵀθ.
 */
public final class SparseOperator implements LinearOperator {
  private final int rows;
  private final int columns;
  private final SlicedColumns slices;
  private final int[] columnStarts;
  private final int[] columnRows;
  private final double[] columnValues;

  /** Row i has the entries from {@code offsets[i]} up to {@code offsets[i + 1]}. */
  public SparseOperator(int columns, int[] offsets, int[] indices, double[] values) {
    this.rows = offsets.length - 1;
    this.columns = columns;
    columnStarts = new int[columns + 1];
    for (int column : indices) {
      columnStarts[column + 1]++;
    }
    for (int j = 0; j < columns; j++) {
      columnStarts[j + 1] += columnStarts[j];
    }
    columnRows = new int[values.length];
    columnValues = new double[values.length];
    int[] next = columnStarts.clone();
    for (int row = 0; row < rows; row++) {
      for (int entry = offsets[row]; entry < offsets[row + 1]; entry++) {
        int place = next[indices[entry]]++;
        columnRows[place] = row;
        columnValues[place] = values[entry];
      }
    }
    slices = new SlicedColumns(columnStarts, columnRows, columnValues);
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public void apply(double[] w, double[] out) {
    Arrays.fill(out, 0);
    for (int j = 0; j < columns; j++) {
      if (w[j] != 0) {
        addColumn(j, w[j], out);
      }
    }
  }

  @Override
  public void adjoint(double[] theta, double[] out) {
    slices.adjoint(theta, out);
  }

  @Override
  public boolean hasColumns() {
    return true;
  }

  @Override
  public void column(int column, double[] out) {
    Arrays.fill(out, 0);
    addColumn(column, 1, out);
  }

  private void addColumn(int column, double factor, double[] out) {
    for (int entry = columnStarts[column]; entry < columnStarts[column + 1]; entry++) {
      out[columnRows[entry]] += factor * columnValues[entry];
    }
  }

  /** An entry costs about four of a dense matrix's, for its indices and scattered access. */
  @Override
  public long cost() {
    return 4L * columnValues.length + rows + columns;
  }
}
