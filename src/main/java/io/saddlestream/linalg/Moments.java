package io.saddlestream.linalg;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The weighted mean and scatter of rows whose weights fade. The scatter is kept about the mean, so
 * a column far from zero loses no digits. Immutable.
 *
 * @param count the sum of the rows' fading factors
 * @param squares the sum of the squares of these factors
 * @param weight the sum of factor times precision
 * @param scatter the lower triangle of Σ weight · (row − mean)(row − mean)ᵀ, row by row
 */
public record Moments(
    double count, double squares, double weight, double[] mean, double[] scatter) {
  /** A factor below this is cut off, before it shrinks into the slow subnormal numbers. */
  private static final double FORGOTTEN = 1e-100;

  /** Of no rows of this length. */
  public static Moments none(int length) {
    return new Moments(0, 0, 0, new double[length], new double[length * (length + 1) / 2]);
  }

  /**
   * With these rows, each of which multiplies the weights of all before it by {@code fade}.
   *
   * @param precisions 0 for a row that is passed over
   */
  public Moments with(double[][] rows, double[] precisions, double fade) {
    var weights = new double[rows.length];
    double factors = 0;
    double squared = 0;
    double kept = 1;
    // Measured from one of its entries, a constant column has no scatter, whatever the rounding.
    double[] origin = mean;
    for (int i = rows.length - 1; i >= 0; i--) {
      if (precisions[i] > 0) {
        origin = factors == 0 ? rows[i] : origin;
        weights[i] = kept * precisions[i];
        factors += kept;
        squared += kept * kept;
        kept = kept > FORGOTTEN ? kept * fade : 0;
      }
    }
    if (factors == 0) {
      return this;
    }
    double added = Vectors.sum(weights);
    double old = kept * weight;
    // By Chan's formula, the step between the old mean and the rows' counts as one more row.
    var roots = new double[rows.length + 1];
    for (int i = 0; i < rows.length; i++) {
      roots[i] = Math.sqrt(weights[i]);
    }
    roots[rows.length] = Math.sqrt(old / (old + added) * added);
    var centre = new double[mean.length];
    var columns = new double[mean.length][];
    var sums = new double[scatter.length];
    for (int j = 0, at = 0; j < mean.length; at += ++j) {
      double[] column = new double[roots.length];
      double own = origin[j] + centred(rows, j, origin[j], weights, added, column);
      column[rows.length] = own - mean[j];
      Vectors.multiply(column, roots, column);
      columns[j] = column;
      centre[j] = own + old / (old + added) * (mean[j] - own);
      for (int k = 0; k <= j; k++) {
        sums[at + k] = kept * scatter[at + k] + Vectors.dot(column, columns[k]);
      }
    }
    return new Moments(
        kept * count + factors, kept * kept * squares + squared, old + added, centre, sums);
  }

  /** Fills in a column less its weighted mean, and returns that mean's distance from the origin. */
  private static double centred(
      double[][] rows, int j, double origin, double[] weights, double total, double[] column) {
    for (int i = 0; i < rows.length; i++) {
      column[i] = weights[i] > 0 ? rows[i][j] - origin : 0;
    }
    double mean = Vectors.dot(weights, column) / total;
    for (int i = 0; i < rows.length; i++) {
      column[i] -= mean;
    }
    return mean;
  }

  /**
   * Of the rows z[t] − ρ·z[t−1], scaled so that noise with this correlation keeps its size. Their
   * products are (1 − ρ)² times those of the rows plus ρ times those of the steps.
   *
   * @param steps of z[t] − z[t−1]
   */
  public Moments whitened(Moments steps, double rho, double[] origin) {
    double slow = (1 - rho) / (1 + rho);
    double[] centre = mean.clone();
    double[] sums = scatter.clone();
    Vectors.scale(sums, slow);
    Vectors.addScaled(sums, rho / (1 - rho * rho) * weight / steps.weight, steps.scatter);
    for (int j = 0; j < centre.length; j++) {
      centre[j] = origin[j] + Math.sqrt(slow) * (mean[j] - origin[j]);
    }
    return new Moments(count, squares, weight, centre, sums);
  }

  /** The weighted variance of the last entry less the others times w. */
  public double residualVariance(double[] w) {
    int y = mean.length - 1;
    double sum = 0;
    for (int j = 0, at = 0; j <= y; at += ++j) {
      double own = j < y ? w[j] : -1;
      sum += own * own * scatter[at + j];
      for (int k = 0; k < j; k++) {
        sum += 2 * own * w[k] * scatter[at + k];
      }
    }
    return sum / weight;
  }

  /** As many rows of equal weight would give a mean that is as precise. */
  public double rows() {
    return squares == 0 ? 0 : count * count / squares;
  }

  /** The weighted mean of (entry j − origin j) · (entry k − origin k). */
  public double product(int j, int k, double[] origin) {
    int at = j >= k ? j * (j + 1) / 2 + k : k * (k + 1) / 2 + j;
    return scatter[at] / weight + (mean[j] - origin[j]) * (mean[k] - origin[k]);
  }

  public void write(DataOutput out) throws IOException {
    out.writeDouble(count);
    out.writeDouble(squares);
    out.writeDouble(weight);
    Binary.write(mean, out);
    Binary.write(scatter, out);
  }

  public static Moments read(DataInput in) throws IOException {
    return new Moments(
        in.readDouble(), in.readDouble(), in.readDouble(), Binary.doubles(in), Binary.doubles(in));
  }
}
