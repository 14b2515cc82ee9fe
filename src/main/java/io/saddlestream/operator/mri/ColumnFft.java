package io.saddlestream.operator.mri;

import java.util.Arrays;

/**
 * The DFT down all columns of a matrix of {@link ComplexRows} at once. A butterfly joins whole
 * rows, and so works in whole vectors, which JTransforms' transforms of single lines cannot.
 *
 * <p>It decimates in frequency and in place, and leaves frequency k in the row {@link #row}(k). The
 * matrix's rows may be exchanged for those of the spare one.
 */
final class ColumnFft {
  private final ComplexRows kernel;
  private final int length;

  // exp(−2πi k / length).
  private final float[] cos;
  private final float[] sin;

  ColumnFft(int length, ComplexRows kernel) {
    this.kernel = kernel;
    this.length = length;
    cos = new float[length];
    sin = new float[length];
    for (int k = 0; k < length; k++) {
      cos[k] = (float) StrictMath.cos(2 * Math.PI * k / length);
      sin[k] = (float) -StrictMath.sin(2 * Math.PI * k / length);
    }
  }

  /** The least prime factor. */
  private static int radix(int count) {
    int radix = 2;
    while (count % radix != 0) {
      radix++;
    }
    return radix;
  }

  int row(int frequency) {
    int row = 0;
    for (int count = length, rest = frequency; count > 1; ) {
      int radix = radix(count);
      count /= radix;
      row += rest % radix * count;
      rest /= radix;
    }
    return row;
  }

  /** The workspace that a transform of so many columns needs. */
  float[][] spare(int columns) {
    int largest = 0;
    for (int count = length; count > 1; count /= largest) {
      largest = radix(count);
    }
    return ComplexRows.matrix(largest > 2 ? largest : 0, columns);
  }

  /** Multiplications for each column. */
  long cost() {
    long each = 0;
    for (int count = length; count > 1; count /= radix(count)) {
      each += radix(count) == 2 ? 2 : 4L * radix(count);
    }
    return each * length;
  }

  void forward(float[][] x, float[][] spare) {
    transform(x, spare, 0, length, false);
  }

  /** The conjugate transpose of {@link #forward}, which is its inverse times the length. */
  void adjoint(float[][] x, float[][] spare) {
    transform(x, spare, 0, length, true);
  }

  private void transform(float[][] x, float[][] spare, int first, int count, boolean back) {
    int radix = radix(Math.max(2, count));
    int part = count / radix;
    for (int i = 0; !back && i < part; i++) {
      join(x, spare, first, i, radix, part, false);
    }
    for (int k = 0; part > 1 && k < radix; k++) {
      transform(x, spare, first + k * part, part, back);
    }
    for (int i = 0; back && i < part; i++) {
      join(x, spare, first, i, radix, part, true);
    }
  }

  /** Row i of part k becomes Σⱼ exp(−2πi k (i + j · part) / count) times row i of part j. */
  private void join(
      float[][] x, float[][] spare, int first, int i, int radix, int part, boolean back) {
    int step = length / radix / part;
    int a = first + i;
    if (radix == 2) {
      int b = a + part;
      float c = cos[i * step];
      float s = sin[i * step];
      if (back) {
        kernel.turnThenAdd(x[a], x[b], c, -s);
      } else {
        kernel.addThenTurn(x[a], x[b], c, s);
      }
      return;
    }
    for (int to = 0; to < radix; to++) {
      Arrays.fill(spare[to], 0);
      for (int from = 0; from < radix; from++) {
        long turns = back ? (long) from * (i + to * part) : (long) to * (i + from * part);
        int k = (int) (turns * step % length);
        int row = a + from * part;
        float s = back ? -sin[k] : sin[k];
        kernel.addTurned(spare[to], x[row], cos[k], s);
      }
    }
    for (int to = 0; to < radix; to++) {
      float[] old = x[a + to * part];
      x[a + to * part] = spare[to];
      spare[to] = old;
    }
  }
}
