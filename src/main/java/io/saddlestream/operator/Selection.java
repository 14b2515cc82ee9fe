package io.saddlestream.operator;

import io.saddlestream.linalg.Shape;
import java.util.Arrays;
import java.util.List;

/** Reads single entries of a vector, any of them more than once. */
public final class Selection implements LinearOperator {
  /** The index of a row that reads nothing. */
  private static final int NOWHERE = -1;

  private final int columns;
  private final int[] indices;

  Selection(int columns, int[] indices) {
    this.columns = columns;
    this.indices = indices;
  }

  public static Selection ofCells(Shape shape, List<Design.Cells> messages, long firstColumn) {
    int[] indices = new int[messages.stream().mapToInt(cells -> cells.rows().length).sum()];
    int next = 0;
    for (Design.Cells cells : messages) {
      for (int i = 0; i < cells.rows().length; i++) {
        long column = cells.columns()[i] - firstColumn;
        boolean inside = column >= 0 && column < shape.width();
        indices[next++] = inside ? cells.rows()[i] * shape.width() + (int) column : NOWHERE;
      }
    }
    return new Selection(shape.size(), indices);
  }

  @Override
  public int rows() {
    return indices.length;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public void apply(double[] w, double[] out) {
    for (int i = 0; i < indices.length; i++) {
      out[i] = indices[i] == NOWHERE ? 0 : w[indices[i]];
    }
  }

  @Override
  public void adjoint(double[] theta, double[] out) {
    Arrays.fill(out, 0, columns, 0);
    for (int i = 0; i < indices.length; i++) {
      if (indices[i] != NOWHERE) {
        out[indices[i]] += theta[i];
      }
    }
  }

  /** XᵀX is diagonal, and holds how often each entry is read. */
  @Override
  public double normBound() {
    int[] reads = new int[columns];
    int most = 0;
    for (int index : indices) {
      if (index != NOWHERE) {
        most = Math.max(most, ++reads[index]);
      }
    }
    return Math.sqrt(most);
  }

  @Override
  public long cost() {
    return (long) indices.length + columns;
  }
}
