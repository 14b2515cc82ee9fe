package io.saddlestream.operator;

import java.util.Arrays;

/**
 * Sparse columns in the sliced ELLPACK format, for Xᵀθ. The columns are sorted by length and
 * interleaved in slices of four, so that four sums grow side by side in registers, and the end of a
 * slice is a branch that the processor predicts. A slice's shorter columns are padded with zeros.
 */
final class SlicedColumns {
  private static final int SLICE = 4;

  /** The columns that have entries, longest first. The last fills up its slice. */
  private final int[] order;

  private final int[] sliceEnds;
  private final int[] rows;
  private final double[] values;

  /** Column j has the entries from {@code starts[j]} up to {@code starts[j + 1]}. */
  SlicedColumns(int[] starts, int[] columnRows, double[] columnValues) {
    order = longestFirst(starts);
    sliceEnds = new int[order.length / SLICE];
    int size = 0;
    for (int slice = 0; slice < sliceEnds.length; slice++) {
      size += SLICE * length(starts, order[SLICE * slice]);
      sliceEnds[slice] = size;
    }
    rows = new int[size];
    values = new double[size];
    for (int k = 0; k < order.length; k++) {
      int place = (k < SLICE ? 0 : sliceEnds[k / SLICE - 1]) + k % SLICE;
      for (int entry = starts[order[k]]; entry < starts[order[k] + 1]; entry++, place += SLICE) {
        rows[place] = columnRows[entry];
        values[place] = columnValues[entry];
      }
    }
  }

  private static int length(int[] starts, int column) {
    return starts[column + 1] - starts[column];
  }

  /** A counting sort, since a stream sorts anew in each window. */
  private static int[] longestFirst(int[] starts) {
    int columns = starts.length - 1;
    int longest = 0;
    for (int j = 0; j < columns; j++) {
      longest = Math.max(longest, length(starts, j));
    }
    var atLeast = new int[longest + 2];
    for (int j = 0; j < columns; j++) {
      if (length(starts, j) > 0) {
        atLeast[length(starts, j)]++;
      }
    }
    for (int length = longest; length > 0; length--) {
      atLeast[length] += atLeast[length + 1];
    }
    int count = atLeast[1];
    var order = new int[(count + SLICE - 1) / SLICE * SLICE];
    for (int j = columns - 1; j >= 0; j--) {
      if (length(starts, j) > 0) {
        order[--atLeast[length(starts, j)]] = j;
      }
    }
    if (count > 0) {
      Arrays.fill(order, count, order.length, order[count - 1]);
    }
    return order;
  }

  /** out ← Xᵀθ. */
  void adjoint(double[] theta, double[] out) {
    Arrays.fill(out, 0);
    int i = 0;
    for (int slice = 0; slice < sliceEnds.length; slice++) {
      double a = 0;
      double b = 0;
      double c = 0;
      double d = 0;
      for (int end = sliceEnds[slice]; i < end; i += SLICE) {
        a += values[i] * theta[rows[i]];
        b += values[i + 1] * theta[rows[i + 1]];
        c += values[i + 2] * theta[rows[i + 2]];
        d += values[i + 3] * theta[rows[i + 3]];
      }
      out[order[SLICE * slice]] = a;
      out[order[SLICE * slice + 1]] = b;
      out[order[SLICE * slice + 2]] = c;
      out[order[SLICE * slice + 3]] = d;
    }
  }
}
