package io.saddlestream.linalg;

import static io.saddlestream.linalg.RowKernel.BLOCK;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * A dense matrix held as a table of packed rows, so that rows come and go without moving the rest.
 *
 * @param <R> a packed row
 */
public final class PackedMatrix<R> {
  /** A matrix of this many entries is cut into {@link #PIECES} bands, for threads to share. */
  private static final long LARGE = 1 << 21;

  private static final int PIECES = 8;

  private final Supplier<RowKernel<R>> kernels;
  private final RowKernel<R> kernel;
  private final Workers workers;
  private final int columns;
  private final R zeros;
  private final R w;
  private final List<Band> bands = new ArrayList<>();
  private R[] table;
  private int rows;

  /** An empty matrix. */
  public PackedMatrix(Supplier<RowKernel<R>> kernels, int columns, Workers workers) {
    this.kernels = kernels;
    this.kernel = kernels.get();
    this.workers = workers;
    this.columns = columns;
    this.zeros = kernel.row(columns);
    this.w = kernel.row(columns);
    this.table = kernel.table(0);
  }

  /** A copy of rows that stand one after the other in {@code values}. */
  public static <R> PackedMatrix<R> of(
      Supplier<RowKernel<R>> kernels, int rows, int columns, double[] values, Workers workers) {
    var matrix = new PackedMatrix<>(kernels, columns, workers);
    var none = new int[rows];
    Arrays.fill(none, -1);
    matrix.rearrange(none);
    for (int i = 0; i < rows; i++) {
      matrix.set(i, values, i * columns);
    }
    return matrix;
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  public long heapBytes() {
    return (rows + bands.size() + 2L) * (columns + RowKernel.PADDING) * kernel.bytesPerEntry();
  }

  /**
   * Makes row i the former row {@code source[i]}. Where that is negative the row must then be
   * {@link #set}; it takes over the memory of a row that has left.
   */
  public void rearrange(int[] source) {
    var kept = new boolean[rows];
    for (int from : source) {
      if (from >= 0) {
        kept[from] = true;
      }
    }
    R[] next = kernel.table(Vectors.roundUp(source.length, BLOCK));
    int spare = 0;
    for (int i = 0; i < source.length; i++) {
      if (source[i] >= 0) {
        next[i] = table[source[i]];
        continue;
      }
      while (spare < rows && kept[spare]) {
        spare++;
      }
      next[i] = spare < rows ? table[spare++] : kernel.row(columns);
    }
    Arrays.fill(next, source.length, next.length, zeros);
    table = next;
    rows = source.length;

    int wanted = (long) rows * columns >= LARGE && rows >= 2 * PIECES * BLOCK ? PIECES : 1;
    if (bands.size() != wanted) {
      bands.clear();
      for (int i = 0; i < wanted; i++) {
        bands.add(new Band(i));
      }
    }
  }

  public void set(int row, double[] values, int offset) {
    kernel.pack(values, offset, columns, table[row]);
  }

  public void column(int column, double[] out) {
    kernel.column(table, column, out);
  }

  /** out ← Xv. */
  public void multiply(double[] v, double[] out) {
    kernel.pack(v, 0, columns, w);
    if (bands.size() == 1) {
      bands.get(0).multiply(out);
    } else {
      workers.run(bands.size(), band -> bands.get(band).multiply(out));
    }
  }

  /** out ← Xᵀc. */
  public void multiplyTransposed(double[] c, double[] out) {
    if (bands.size() == 1) {
      bands.get(0).multiplyTransposed(c);
    } else {
      workers.run(bands.size(), band -> bands.get(band).multiplyTransposed(c));
    }
    collect(out);
  }

  /** xv ← Xv and out ← Xᵀ(gain ⊙ xv + offset), reading X from memory once. */
  public void sweep(double[] v, double[] gain, double[] offset, double[] xv, double[] out) {
    kernel.pack(v, 0, columns, w);
    if (bands.size() == 1) {
      bands.get(0).sweep(gain, offset, xv);
    } else {
      workers.run(bands.size(), band -> bands.get(band).sweep(gain, offset, xv));
    }
    collect(out);
  }

  private void collect(double[] out) {
    Arrays.fill(out, 0);
    for (int band = 0; band < bands.size(); band++) {
      kernel.drain(bands.get(band).sum, out);
    }
  }

  /** Consecutive blocks of rows, with the workspace of the thread that multiplies them. */
  private final class Band {
    private final RowKernel<R> own = kernels.get();
    private final R sum = own.row(columns);
    private final double[] products = new double[BLOCK];
    private final double[] factors = new double[BLOCK];
    private final int index;

    Band(int index) {
      this.index = index;
    }

    private int edge(int band) {
      return table.length / BLOCK * band / bands.size() * BLOCK;
    }

    void multiply(double[] out) {
      for (int i = edge(index), end = edge(index + 1); i < end; i += BLOCK) {
        own.products(table, i, w, products);
        for (int k = 0; k < BLOCK && i + k < rows; k++) {
          out[i + k] = products[k];
        }
      }
    }

    void multiplyTransposed(double[] c) {
      for (int i = edge(index), end = edge(index + 1); i < end; i += BLOCK) {
        for (int k = 0; k < BLOCK; k++) {
          factors[k] = i + k < rows ? c[i + k] : 0;
        }
        own.combine(table, i, factors, sum);
      }
    }

    void sweep(double[] gain, double[] offset, double[] xv) {
      int start = edge(index);
      int end = edge(index + 1);
      for (int i = start; i < end; i += BLOCK) {
        if (i == start) {
          own.products(table, i, w, products);
        } else if (bands.size() > 1) {
          // Rows that come from memory arrive faster when they are read on their own.
          own.combine(table, i - BLOCK, factors, sum);
          own.products(table, i, w, products);
        } else {
          own.combineThenProducts(table, i, factors, sum, w, products);
        }
        for (int k = 0; k < BLOCK; k++) {
          factors[k] = 0;
          if (i + k < rows) {
            xv[i + k] = products[k];
            factors[k] = gain[i + k] * products[k] + offset[i + k];
          }
        }
      }
      if (end > start) {
        own.combine(table, end - BLOCK, factors, sum);
      }
    }
  }
}
