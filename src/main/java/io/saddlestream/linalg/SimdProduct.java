package io.saddlestream.linalg;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Computes tiles of four rows by two vectors in registers. A tile that would cross an edge is moved
 * back or repeats a row, and writes the same values again, so there are no tails.
 */
final class SimdProduct implements Product {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final Product NARROW = new Product.Scalar();

  @Override
  public void multiply(Matrix a, Matrix b, Matrix c) {
    if (c.columns() < LANES) {
      NARROW.multiply(a, b, c);
      return;
    }
    int last = c.columns() - LANES;
    for (int column = 0; column < c.columns(); column += 2 * LANES) {
      for (int row = 0; row < c.rows(); row += 4) {
        tile(a, b, c, row, Math.min(column, last), Math.min(column + LANES, last));
      }
    }
  }

  private static void tile(Matrix a, Matrix b, Matrix c, int row0, int left, int right) {
    int row1 = Math.min(row0 + 1, c.rows() - 1);
    int row2 = Math.min(row0 + 2, c.rows() - 1);
    int row3 = Math.min(row0 + 3, c.rows() - 1);
    double[] x = a.data();
    double[] y = b.data();
    int to1 = (row1 - row0) * a.rowStep();
    int to2 = (row2 - row0) * a.rowStep();
    int to3 = (row3 - row0) * a.rowStep();
    int xStep = a.columnStep();
    int yStep = b.rowStep();
    DoubleVector left0 = DoubleVector.zero(SPECIES);
    DoubleVector left1 = left0;
    DoubleVector left2 = left0;
    DoubleVector left3 = left0;
    DoubleVector right0 = left0;
    DoubleVector right1 = left0;
    DoubleVector right2 = left0;
    DoubleVector right3 = left0;
    int i = a.index(row0, 0);
    int j = b.offset();
    for (int k = a.columns(); k > 0; k--, i += xStep, j += yStep) {
      DoubleVector yLeft = DoubleVector.fromArray(SPECIES, y, j + left);
      DoubleVector yRight = DoubleVector.fromArray(SPECIES, y, j + right);
      DoubleVector factor = DoubleVector.broadcast(SPECIES, x[i]);
      left0 = factor.fma(yLeft, left0);
      right0 = factor.fma(yRight, right0);
      factor = DoubleVector.broadcast(SPECIES, x[i + to1]);
      left1 = factor.fma(yLeft, left1);
      right1 = factor.fma(yRight, right1);
      factor = DoubleVector.broadcast(SPECIES, x[i + to2]);
      left2 = factor.fma(yLeft, left2);
      right2 = factor.fma(yRight, right2);
      factor = DoubleVector.broadcast(SPECIES, x[i + to3]);
      left3 = factor.fma(yLeft, left3);
      right3 = factor.fma(yRight, right3);
    }
    double[] out = c.data();
    left0.intoArray(out, c.index(row0, left));
    left1.intoArray(out, c.index(row1, left));
    left2.intoArray(out, c.index(row2, left));
    left3.intoArray(out, c.index(row3, left));
    right0.intoArray(out, c.index(row0, right));
    right1.intoArray(out, c.index(row1, right));
    right2.intoArray(out, c.index(row2, right));
    right3.intoArray(out, c.index(row3, right));
  }
}
