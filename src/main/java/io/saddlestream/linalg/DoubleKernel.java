package io.saddlestream.linalg;

import java.util.Arrays;

/** The scalar kernel in double precision. */
class DoubleKernel implements RowKernel<double[]> {
  @Override
  public double[] row(int length) {
    return new double[Vectors.roundUp(length, PADDING)];
  }

  @Override
  public double[][] table(int rows) {
    return new double[rows][];
  }

  @Override
  public int bytesPerEntry() {
    return Double.BYTES;
  }

  @Override
  public void pack(double[] values, int offset, int length, double[] row) {
    System.arraycopy(values, offset, row, 0, length);
  }

  @Override
  public void drain(double[] row, double[] sum) {
    for (int j = 0; j < sum.length; j++) {
      sum[j] += row[j];
    }
    Arrays.fill(row, 0);
  }

  @Override
  public void column(double[][] rows, int column, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = rows[i][column];
    }
  }

  @Override
  public void products(double[][] rows, int first, double[] w, double[] out) {
    double[] x0 = rows[first];
    double[] x1 = rows[first + 1];
    double[] x2 = rows[first + 2];
    double[] x3 = rows[first + 3];
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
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
  public void combine(double[][] rows, int first, double[] c, double[] g) {
    for (int k = 0; k < BLOCK; k++) {
      double[] x = rows[first + k];
      double factor = c[k];
      for (int j = 0; j < g.length; j++) {
        g[j] += factor * x[j];
      }
    }
  }
}
