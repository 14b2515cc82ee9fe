package io.saddlestream.operator;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads single rows of the designs that spell X out. */
public final class ExplicitRows {
  private ExplicitRows() {}

  public static boolean in(Design design) {
    return design instanceof Design.Dense || design instanceof Design.Sparse;
  }

  /** The rows one after the other, if they are dense. Shared, not copied. */
  public static double @Nullable [] dense(Design design) {
    return design instanceof Design.Dense dense ? dense.values() : null;
  }

  /**
   * Overwrites the first {@code length} entries of {@code out} with a row. A longer sparse row
   * wraps around and is summed.
   */
  public static void read(Design design, int row, double[] out, int length) {
    if (design instanceof Design.Sparse sparse) {
      Arrays.fill(out, 0, length, 0);
      for (int at = sparse.offsets()[row]; at < sparse.offsets()[row + 1]; at++) {
        out[sparse.indices()[at] % length] += sparse.values()[at];
      }
      return;
    }
    System.arraycopy(((Design.Dense) design).values(), row * length, out, 0, length);
  }

  /**
   * Overwrites the start of {@code out} with these columns of a dense row, or as many sums of a
   * sparse row's.
   */
  public static void sketch(Design design, int row, int[] columns, double[] out) {
    if (design instanceof Design.Dense dense) {
      int start = row * (dense.values().length / dense.count());
      for (int c = 0; c < columns.length; c++) {
        out[c] = dense.values()[start + columns[c]];
      }
    } else {
      read(design, row, out, columns.length);
    }
  }

  /** Those in which a row has an entry; none unless the design is explicit. */
  public static IntStream columns(Design design, int row) {
    if (design instanceof Design.Sparse sparse) {
      return Arrays.stream(sparse.indices(), sparse.offsets()[row], sparse.offsets()[row + 1]);
    }
    return design instanceof Design.Dense dense
        ? IntStream.range(0, dense.values().length / dense.count())
        : IntStream.empty();
  }

  /** Of dense rows that are used too seldom to be worth packing, and mostly with a sparse w. */
  public static double[] product(List<Part> parts, double[] w) {
    var support = new int[w.length];
    int count = 0;
    for (int j = 0; j < w.length; j++) {
      support[count] = j;
      count += w[j] == 0 ? 0 : 1;
    }
    var product = new double[Part.readings(parts)];
    int row = 0;
    for (Part part : parts) {
      double[] values = ((Design.Dense) part.design()).values();
      for (int start = 0; start < values.length; start += w.length, row++) {
        for (int k = 0; k < count; k++) {
          product[row] += values[start + support[k]] * w[support[k]];
        }
      }
    }
    return product;
  }
}
