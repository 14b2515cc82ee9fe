package io.saddlestream.linalg;

/**
 * Products with a dense matrix, {@value #BLOCK} rows at a time. Rows and vectors are packed: held
 * in the kernel's precision and padded with zeros to whole SIMD vectors, so no loop has a tail. An
 * instance serves one thread.
 *
 * @param <R> a packed row: {@code float[]} or {@code double[]}
 */
public interface RowKernel<R> {
  /** The rows in a block, which share each load of w and each store of g. */
  int BLOCK = 4;

  /** Packed lengths are multiples of this: the floats in the widest vector, of 512 bits. */
  int PADDING = 16;

  static RowKernel<float[]> floats() {
    return Vectorization.choose(FloatKernel.class, "SimdFloatKernel", FloatKernel::new);
  }

  static RowKernel<double[]> doubles() {
    return Vectorization.choose(DoubleKernel.class, "SimdDoubleKernel", DoubleKernel::new);
  }

  /** A packed row of zeros with room for {@code length} entries. */
  R row(int length);

  /** An array for {@code rows} packed rows. */
  R[] table(int rows);

  int bytesPerEntry();

  void pack(double[] values, int offset, int length, R row);

  /** Adds the packed {@code row} to {@code sum} and leaves zeros in it. */
  void drain(R row, double[] sum);

  /** out[i] ← rows[i][column], over the length of out. */
  void column(R[] rows, int column, double[] out);

  /** out[k] ← ⟨rows[first + k], w⟩ for each k of a block. */
  void products(R[] rows, int first, R w, double[] out);

  /** g ← g + Σ c[k] · rows[first + k] over a block. */
  void combine(R[] rows, int first, double[] c, R g);

  /**
   * {@link #combine} on the block before {@code first}, which is still in the cache, in one loop
   * with {@link #products} on the block at {@code first}, so that memory streams without a pause.
   */
  default void combineThenProducts(R[] rows, int first, double[] c, R g, R w, double[] out) {
    combine(rows, first - BLOCK, c, g);
    products(rows, first, w, out);
  }
}
