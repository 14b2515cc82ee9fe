package io.saddlestream.feed.features;

import io.saddlestream.feed.PlantModel;
import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Vectors;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Where the columns of the rows that were learned from lie. Immutable. */
public record ColumnRanges(
    long rows, double[] mean, double[] variance, double[] min, double[] max) {
  /** The rows over which mean and variance are taken, and the fewest that mark out a range. */
  private static final int MEMORY = 2000;

  private static final int FEWEST = 12;

  /** A value is familiar up to this share of its range beyond it. */
  private static final double MARGIN = 0.5;

  public static ColumnRanges none(int columns) {
    var zeros = new double[columns];
    return new ColumnRanges(0, zeros, zeros, zeros, zeros);
  }

  /** Of these rows, of which there must be some, without their missing values. */
  public static ColumnRanges of(List<double[]> rows) {
    int columns = rows.get(0).length;
    var ranges =
        new ColumnRanges(
            rows.size(),
            new double[columns],
            new double[columns],
            new double[columns],
            new double[columns]);
    for (int j = 0; j < columns; j++) {
      int column = j;
      double[] values =
          rows.stream()
              .mapToDouble(row -> row[column])
              .filter(value -> !Double.isNaN(value))
              .toArray();
      if (values.length > 0) {
        double mean = Vectors.mean(values);
        ranges.mean[j] = mean;
        ranges.variance[j] =
            Arrays.stream(values)
                .map(value -> (value - mean) * (value - mean))
                .average()
                .orElseThrow();
        ranges.min[j] = Arrays.stream(values).min().orElseThrow();
        ranges.max[j] = Arrays.stream(values).max().orElseThrow();
      }
    }
    return ranges;
  }

  /** Those that an estimate recorded, as if each spanned four standard deviations. */
  public static ColumnRanges of(PlantModel plant, int columns) {
    if (Stream.of(plant.mean(), plant.min(), plant.max())
        .anyMatch(each -> each.length != columns + 1)) {
      throw new IllegalArgumentException("the plant's ranges do not fit its columns");
    }
    return new ColumnRanges(
        FEWEST,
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
    var next = new ColumnRanges(rows + 1, mean.clone(), variance.clone(), min.clone(), max.clone());
    double rate = 1.0 / Math.min(rows + 1, MEMORY);
    for (int j = 0; j < x.length; j++) {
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

  /** How far the row is outside all that is familiar, in widths of a range; 0 if it is not. */
  public double excess(double[] x) {
    double excess = 0;
    for (int j = 0; j < x.length && rows >= FEWEST; j++) {
      double beyond = Math.max(min[j] - x[j], x[j] - max[j]);
      if (beyond > 1e-9 * Math.abs(x[j])) {
        excess = Math.max(excess, max[j] > min[j] ? beyond / (max[j] - min[j]) - MARGIN : 1);
      }
    }
    return excess;
  }

  public double width(int column) {
    return max[column] - min[column];
  }

  /** Whether the value is at neither end of the column's range, where a reading may well rest. */
  public boolean isInner(int column, double value) {
    return Math.min(value - min[column], max[column] - value) > 0.005 * width(column);
  }

  /**
   * One over the column's standard deviation; 0 if it has never moved, as far as floats can tell.
   */
  public double scale(int column) {
    double spread = Math.sqrt(variance[column]);
    return spread > 1e-6 * Math.abs(mean[column]) && spread > 1e-30 ? 1 / spread : 0;
  }

  /** Whether some column now moves far more than it did then. */
  public boolean outgrew(ColumnRanges earlier) {
    return IntStream.range(0, mean.length)
        .anyMatch(j -> scale(j) > 0 && variance[j] > 9 * earlier.variance[j]);
  }

  public void write(DataOutput out) throws IOException {
    out.writeLong(rows);
    for (double[] each : List.of(mean, variance, min, max)) {
      Binary.write(each, out);
    }
  }

  public static ColumnRanges read(DataInput in) throws IOException {
    return new ColumnRanges(
        in.readLong(),
        Binary.doubles(in),
        Binary.doubles(in),
        Binary.doubles(in),
        Binary.doubles(in));
  }
}
