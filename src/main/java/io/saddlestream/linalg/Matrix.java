package io.saddlestream.linalg;

/** A view of an array: entry (i, j) is at {@code offset + i · rowStep + j · columnStep}. */
public record Matrix(
    double[] data, int offset, int rows, int columns, int rowStep, int columnStep) {
  /** Stored row by row. */
  public static Matrix of(double[] data, int rows, int columns) {
    return new Matrix(data, 0, rows, columns, columns, 1);
  }

  public static Matrix zeros(int rows, int columns) {
    return of(new double[Math.multiplyExact(rows, columns)], rows, columns);
  }

  int index(int row, int column) {
    return offset + row * rowStep + column * columnStep;
  }

  public double get(int row, int column) {
    return data[index(row, column)];
  }

  public void set(int row, int column, double value) {
    data[index(row, column)] = value;
  }

  public Matrix transposed() {
    return new Matrix(data, offset, columns, rows, columnStep, rowStep);
  }

  public Matrix block(int row, int column, int height, int width) {
    return new Matrix(data, index(row, column), height, width, rowStep, columnStep);
  }

  public Matrix firstRows(int count) {
    return block(0, 0, count, columns);
  }
}
