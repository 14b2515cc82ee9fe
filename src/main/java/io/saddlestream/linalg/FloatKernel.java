package io.saddlestream.linalg;

import java.util.Arrays;

/** The scalar kernel in single precision. */
class FloatKernel implements RowKernel<float[]> {
  @Override
  public float[] row(int length) {
    return new float[Vectors.roundUp(length, PADDING)];
  }

  @Override
  public float[][] table(int rows) {
    return new float[rows][];
  }

  @Override
  public int bytesPerEntry() {
    return Float.BYTES;
  }

  @Override
  public void pack(double[] values, int offset, int length, float[] row) {
    for (int j = 0; j < length; j++) {
      row[j] = (float) values[offset + j];
    }
  }

  @Override
  public void drain(float[] row, double[] sum) {
    for (int j = 0; j < sum.length; j++) {
      sum[j] += row[j];
    }
    Arrays.fill(row, 0);
  }

  @Override
  public void column(float[][] rows, int column, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = rows[i][column];
    }
  }

  @Override
  public void products(float[][] rows, int first, float[] w, double[] out) {
    float[] x0 = rows[first];
    float[] x1 = rows[first + 1];
    float[] x2 = rows[first + 2];
    float[] x3 = rows[first + 3];
    float s0 = 0;
    float s1 = 0;
    float s2 = 0;
    float s3 = 0;
    for (int j = 0; j < w.length; j++) {
      s0 += x0[j] * w[j];
      s1 += x1[j] * w[j];
      s2 += x2[j] * w[j];
      s3 += x3[j] * w[j];
    }
    out[0] = s0;
    out[1] = s1;
    out[2] = s2;
    out[3] = s3;
  }

  @Override
  public void combine(float[][] rows, int first, double[] c, float[] g) {
    for (int k = 0; k < BLOCK; k++) {
      float[] x = rows[first + k];
      float factor = (float) c[k];
      for (int j = 0; j < g.length; j++) {
        g[j] += factor * x[j];
      }
    }
  }
}
