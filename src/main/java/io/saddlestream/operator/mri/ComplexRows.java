package io.saddlestream.operator.mri;

import io.saddlestream.linalg.Vectorization;

/**
 * The inner loops of {@link ColumnFft} and {@link CoilOperator}, on rows of complex floats. A row
 * is its real parts and then its imaginary parts, each a multiple of {@link #LANES} long.
 */
interface ComplexRows {
  ComplexRows BEST = Vectorization.choose(ComplexRows.class, "SimdComplexRows", Scalar::new);

  /** The floats in the widest vector. */
  int LANES = 16;

  /** A matrix of zeros with room for so many columns. */
  static float[][] matrix(int rows, int columns) {
    return new float[rows][2 * ((columns + LANES - 1) / LANES * LANES)];
  }

  /** (a, b) ← (a + b, (a − b)(c + is)). */
  void addThenTurn(float[] a, float[] b, float c, float s);

  /** (a, b) ← (a + b (c + is), a − b (c + is)). */
  void turnThenAdd(float[] a, float[] b, float c, float s);

  /** a ← a + b (c + is). */
  void addTurned(float[] a, float[] b, float c, float s);

  /** out ← a ⊙ b. */
  void multiply(float[] a, float[] b, float[] out);

  /** out ← out + a ⊙ b. */
  void addProduct(float[] a, float[] b, float[] out);

  /** out ← out + conj(a) ⊙ b. */
  void addConjugateProduct(float[] a, float[] b, float[] out);

  /** Without the Vector API. */
  final class Scalar implements ComplexRows {
    @Override
    public void addThenTurn(float[] a, float[] b, float c, float s) {
      for (int i = 0, j = a.length / 2; j < a.length; i++, j++) {
        float real = a[i] - b[i];
        float imaginary = a[j] - b[j];
        a[i] += b[i];
        a[j] += b[j];
        b[i] = real * c - imaginary * s;
        b[j] = real * s + imaginary * c;
      }
    }

    @Override
    public void turnThenAdd(float[] a, float[] b, float c, float s) {
      for (int i = 0, j = a.length / 2; j < a.length; i++, j++) {
        float real = b[i] * c - b[j] * s;
        float imaginary = b[i] * s + b[j] * c;
        b[i] = a[i] - real;
        b[j] = a[j] - imaginary;
        a[i] += real;
        a[j] += imaginary;
      }
    }

    @Override
    public void addTurned(float[] a, float[] b, float c, float s) {
      for (int i = 0, j = a.length / 2; j < a.length; i++, j++) {
        a[i] += b[i] * c - b[j] * s;
        a[j] += b[i] * s + b[j] * c;
      }
    }

    @Override
    public void multiply(float[] a, float[] b, float[] out) {
      for (int i = 0, j = a.length / 2; j < a.length; i++, j++) {
        float real = a[i] * b[i] - a[j] * b[j];
        out[j] = a[i] * b[j] + a[j] * b[i];
        out[i] = real;
      }
    }

    @Override
    public void addProduct(float[] a, float[] b, float[] out) {
      for (int i = 0, j = a.length / 2; j < a.length; i++, j++) {
        out[i] += a[i] * b[i] - a[j] * b[j];
        out[j] += a[i] * b[j] + a[j] * b[i];
      }
    }

    @Override
    public void addConjugateProduct(float[] a, float[] b, float[] out) {
      for (int i = 0, j = a.length / 2; j < a.length; i++, j++) {
        out[i] += a[i] * b[i] + a[j] * b[j];
        out[j] += a[i] * b[j] - a[j] * b[i];
      }
    }
  }
}
