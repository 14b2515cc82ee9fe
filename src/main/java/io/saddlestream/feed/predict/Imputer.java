package io.saddlestream.feed.predict;

import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Vectors;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Fills in a row's missing predictors by their mean given the others, as if recent rows were
 * jointly normal. Of many columns it keeps the variances alone, and fills in plain means.
 */
final class Imputer {
  private static final int MOST_JOINT_COLUMNS = 64;
  private static final int MEMORY_ROWS = 500;

  /** A value counts as at most so many standard deviations from its mean. */
  private static final double REACH = 8;

  private final double[] mean;

  /** The lower triangle row by row, or just the diagonal. */
  private final double[] covariance;

  private long rows;

  Imputer(int columns) {
    this(
        new double[columns],
        new double[columns <= MOST_JOINT_COLUMNS ? columns * (columns + 1) / 2 : columns],
        0);
  }

  private Imputer(double[] mean, double[] covariance, long rows) {
    this.mean = mean;
    this.covariance = covariance;
    this.rows = rows;
  }

  /** Learns from the complete row that starts at this place. */
  void add(double[] values, int from) {
    double rate = 1.0 / Math.min(++rows, MEMORY_ROWS);
    double[] offset = new double[mean.length];
    for (int i = 0, at = 0; i < mean.length; i++) {
      offset[i] = values[from + i] - mean[i];
      double reach = REACH * Math.sqrt(covariance(i, i));
      if (rows > 30 && reach > 0 && Math.abs(offset[i]) > reach) {
        offset[i] = Math.copySign(reach, offset[i]);
      }
      mean[i] += rate * offset[i];
      for (int j = isJoint() ? 0 : i; j <= i; j++, at++) {
        covariance[at] = (1 - rate) * (covariance[at] + rate * offset[i] * offset[j]);
      }
    }
  }

  long rows() {
    return rows;
  }

  /** Until a column has been read, it is filled with zeros. */
  boolean hasSeen(int column) {
    return mean[column] != 0 || covariance(column, column) > 0;
  }

  /** Has a column start from its first reading, and not from these zeros. */
  void firstSeen(int column, double value) {
    mean[column] = value;
  }

  /**
   * Replaces each NaN in x, and returns the variance that this leaves in x·w.
   *
   * @param before the previous row; or empty
   * @param persistence by column, the share of that row's distance from its own fill that carries
   *     over
   */
  double fill(double[] x, double[] w, double[] before, IntToDoubleFunction persistence) {
    int[] gaps = IntStream.range(0, x.length).filter(j -> Double.isNaN(x[j])).toArray();
    int[] known =
        IntStream.range(0, x.length)
            .filter(j -> isJoint() && !Double.isNaN(x[j]) && covariance(j, j) > 0)
            .toArray();

    // In standard deviations. The ridge is what so few rows leave open of the correlations.
    var correlation = new DMatrixRMaj(known.length, known.length);
    var shared = new DMatrixRMaj(known.length, gaps.length);
    double[] spread = Arrays.stream(known).mapToDouble(j -> Math.sqrt(covariance(j, j))).toArray();
    for (int a = 0; a < known.length; a++) {
      for (int b = 0; b < known.length; b++) {
        correlation.set(a, b, covariance(known[a], known[b]) / (spread[a] * spread[b]));
      }
      correlation.add(a, a, Math.pow((double) known.length / Math.min(rows, MEMORY_ROWS), 2));
      for (int g = 0; g < gaps.length; g++) {
        shared.set(a, g, covariance(known[a], gaps[g]) / spread[a]);
      }
    }
    var slopes = new DMatrixRMaj(known.length, gaps.length);
    if (known.length > 0 && !CommonOps_DDRM.solveSPD(correlation, shared, slopes)) {
      slopes.zero();
    }
    double variance = 0;
    for (int g = 0; g < gaps.length; g++) {
      double kept = before.length == 0 ? 0 : persistence.applyAsDouble(gaps[g]);
      x[gaps[g]] = mean[gaps[g]] + (kept == 0 ? 0 : kept * (before[gaps[g]] - mean[gaps[g]]));
      for (int a = 0; a < known.length; a++) {
        double moved =
            x[known[a]]
                - mean[known[a]]
                - (kept == 0 ? 0 : kept * (before[known[a]] - mean[known[a]]));
        x[gaps[g]] += slopes.get(a, g) * moved / spread[a];
      }
      for (int h = isJoint() ? 0 : g; h < (isJoint() ? gaps.length : g + 1); h++) {
        double left = covariance(gaps[g], gaps[h]);
        for (int a = 0; a < known.length; a++) {
          left -= slopes.get(a, g) * shared.get(a, h);
        }
        variance += w[gaps[g]] * w[gaps[h]] * left;
      }
    }
    return Math.max(0, variance);
  }

  int columns() {
    return mean.length;
  }

  private boolean isJoint() {
    return mean.length <= MOST_JOINT_COLUMNS;
  }

  private double covariance(int i, int j) {
    int row = Math.max(i, j);
    return covariance[isJoint() ? row * (row + 1) / 2 + Math.min(i, j) : i];
  }

  long heapBytes() {
    return 8L * (mean.length + covariance.length);
  }

  /** The mean of x·w. */
  double meanOf(double[] w) {
    return Vectors.dot(mean, w);
  }

  /** For other columns, each of which was at this place, or is new for -1. */
  Imputer rearranged(int[] from) {
    var moved = new Imputer(from.length);
    moved.rows = rows;
    for (int i = 0, at = 0; i < from.length; i++) {
      moved.mean[i] = from[i] < 0 ? 0 : mean[from[i]];
      for (int j = moved.isJoint() ? 0 : i; j <= i; j++) {
        moved.covariance[at++] =
            from[i] < 0 || from[j] < 0 || (i != j && !isJoint()) ? 0 : covariance(from[i], from[j]);
      }
    }
    return moved;
  }

  Imputer copy() {
    return new Imputer(mean.clone(), covariance.clone(), rows);
  }

  void write(DataOutput out) throws IOException {
    Binary.write(mean, out);
    Binary.write(covariance, out);
    out.writeLong(rows);
  }

  static Imputer read(DataInput in) throws IOException {
    return new Imputer(Binary.doubles(in), Binary.doubles(in), in.readLong());
  }
}
