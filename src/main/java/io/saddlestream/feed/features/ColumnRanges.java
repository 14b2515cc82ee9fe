package io.saddlestream.feed.features;

import io.saddlestream.feed.PlantModel;
import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Vectors;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where the columns of the rows that were learned from lie. Immutable.
 *
 * @param counts the rows that each column has been in
 */
public record ColumnRanges(
    double[] counts, double[] mean, double[] variance, double[] min, double[] max) {
  /** The rows over which mean and variance are taken, and the fewest that mark out a range. */
  private static final int MEMORY = 2000;

  private static final int FEWEST = 12;

  /** A value is familiar up to this share of its range beyond it. */
  private static final double MARGIN = 0.5;

  /** The rows after which an added column counts like the others. */
  private static final int SHOWN = 100;

  public static ColumnRanges none(int columns) {
    var zeros = new double[columns];
    return new ColumnRanges(zeros, zeros, zeros, zeros, zeros);
  }

  /** Those of the last column, which is the target where there is one. */
  public long rows() {
    return counts.length == 0 ? 0 : (long) counts[counts.length - 1];
  }

  public ColumnRanges rearranged(ColumnOrder order) {
    return new ColumnRanges(
        order.of(counts), order.of(mean), order.of(variance), order.of(min), order.of(max));
  }

  /** Of these rows, of which there must be some, without their missing values. */
  public static ColumnRanges of(List<double[]> rows) {
    return of(rows.size(), rows::get);
  }

  /** Likewise of so many rows, which need not all be in memory. */
  public static ColumnRanges of(int count, IntFunction<double[]> rows) {
    int columns = rows.apply(0).length;
    var ranges =
        new ColumnRanges(
            DoubleStream.generate(() -> count).limit(columns).toArray(),
            new double[columns],
            new double[columns],
            new double[columns],
            new double[columns]);
    var read = new double[columns];
    for (int i = 0; i < count; i++) {
      ranges.include(rows.apply(i), read);
    }
    Arrays.setAll(ranges.variance, j -> ranges.variance[j] / Math.max(1, read[j]));
    return ranges;
  }

  /** Welford's update, which leaves sums of squares in the variances. */
  private void include(double[] row, double[] read) {
    for (int j = 0; j < row.length; j++) {
      double value = row[j];
      if (!Double.isNaN(value)) {
        min[j] = read[j] == 0 || value < min[j] ? value : min[j];
        max[j] = read[j] == 0 || value > max[j] ? value : max[j];
        double step = value - mean[j];
        mean[j] += step / ++read[j];
        variance[j] += step * (value - mean[j]);
      }
    }
  }

  /** Those that an estimate recorded, as if each spanned four standard deviations. */
  public static ColumnRanges of(PlantModel plant, int columns) {
    if (Stream.of(plant.mean(), plant.min(), plant.max())
        .anyMatch(each -> each.length != columns + 1)) {
      throw new IllegalArgumentException("the plant's ranges do not fit its columns");
    }
    return new ColumnRanges(
        DoubleStream.generate(() -> FEWEST).limit(columns + 1).toArray(),
        plant.mean(),
        IntStream.rangeClosed(0, columns)
            .mapToDouble(j -> Math.pow((plant.max()[j] - plant.min()[j]) / 4, 2))
            .toArray(),
        plant.min(),
        plant.max());
  }

  /**
   * With one more row. A wild value widens its range by a step only, except in so many first
   * columns, which are {@code believed}.
   */
  public ColumnRanges with(double[] x, int believed) {
    var next =
        new ColumnRanges(counts.clone(), mean.clone(), variance.clone(), min.clone(), max.clone());
    for (int j = 0; j < x.length; j++) {
      double rows = next.counts[j]++;
      double rate = 1 / Math.min(rows + 1, MEMORY);
      double reach =
          rows < FEWEST || j < believed || max[j] == min[j]
              ? Double.POSITIVE_INFINITY
              : 2 * (max[j] - min[j]);
      double value = Math.max(min[j] - reach, Math.min(max[j] + reach, x[j]));
      double offset = value - mean[j];
      next.mean[j] += rate * offset;
      next.variance[j] = (1 - rate) * (variance[j] + rate * offset * offset);
      next.min[j] =
          rows == 0 ? value : Math.min(value, min[j] + (mean[j] - min[j]) / (10.0 * MEMORY));
      next.max[j] =
          rows == 0 ? value : Math.max(value, max[j] + (mean[j] - max[j]) / (10.0 * MEMORY));
    }
    return next;
  }

  /** With the first columns higher by so much. */
  public ColumnRanges shifted(double[] by) {
    var moved = new ColumnRanges(counts, mean.clone(), variance, min.clone(), max.clone());
    for (double[] each : List.of(moved.mean, moved.min, moved.max)) {
      Vectors.addScaled(each, 1, Arrays.copyOf(by, mean.length));
    }
    return moved;
  }

  /** How far the row is outside all that is familiar, in widths of a range; 0 if it is not. */
  public double excess(double[] x) {
    double excess = 0;
    for (int j = 0; j < x.length; j++) {
      double beyond = Math.max(min[j] - x[j], x[j] - max[j]);
      if (counts[j] >= FEWEST && beyond > 1e-9 * Math.abs(x[j])) {
        excess = Math.max(excess, max[j] > min[j] ? beyond / (max[j] - min[j]) - margin(j) : 1);
      }
    }
    return excess;
  }

  /**
   * A column that was added later has not yet shown its range, and must not cast doubt on the rest.
   */
  private double margin(int column) {
    return MARGIN * Math.max(1, Math.min(rows(), SHOWN) / counts[column]);
  }

  public double width(int column) {
    return max[column] - min[column];
  }

  /** Whether the value is at neither end of the column's range, where a reading may well rest. */
  public boolean isInner(int column, double value) {
    return Math.min(value - min[column], max[column] - value) > 0.005 * width(column);
  }

  /**
   * One over the column's standard deviation; 0 if it has never moved, as far as floats can tell,
   * or has only just been added.
   */
  public double scale(int column) {
    double spread = Math.sqrt(variance[column]);
    boolean known = counts[column] >= Math.min(FEWEST, rows());
    return known && spread > 1e-6 * Math.abs(mean[column]) && spread > 1e-30 ? 1 / spread : 0;
  }

  /** Whether some column now moves far more than it did then. */
  public boolean outgrew(ColumnRanges earlier) {
    return IntStream.range(0, mean.length)
        .anyMatch(
            j ->
                scale(j) > 0 && variance[j] > (earlier.scale(j) > 0 ? 9 * earlier.variance[j] : 0));
  }

  public void write(DataOutput out) throws IOException {
    for (double[] each : List.of(counts, mean, variance, min, max)) {
      Binary.write(each, out);
    }
  }

  public static ColumnRanges read(DataInput in) throws IOException {
    return new ColumnRanges(
        Binary.doubles(in),
        Binary.doubles(in),
        Binary.doubles(in),
        Binary.doubles(in),
        Binary.doubles(in));
  }
}
