package io.saddlestream.feed.screen.sensor;

import io.saddlestream.linalg.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The sensors over a past stretch of columns, from which each gets its {@link Neighbours}. */
final class Reference {
  private static final int NEIGHBOURS = 8;

  /** They are chosen among so many sensors, which keeps the cost linear in a large network. */
  private static final int CANDIDATES = 128;

  /** A sensor must have been read in this share of the columns. */
  private static final double PRESENT = 0.5;

  private final double[][] series;
  private final int[] columns;
  private final double[] means;
  private final double[] spreads;

  /**
   * The standardized readings, of unit length and with zeros in the gaps; null for a sensor that
   * tells nothing.
   */
  private final double[] @Nullable [] units;

  private final double[] present;

  /**
   * @param series with NaN for all that is not to be learned from
   */
  Reference(double[][] series, int[] columns) {
    this.series = series;
    this.columns = columns;
    means = new double[series.length];
    spreads = new double[series.length];
    present = new double[series.length];
    units = new double[series.length][];
    for (int i = 0; i < series.length; i++) {
      double[] own = series[i];
      double[] z = Arrays.stream(columns).mapToDouble(t -> own[t]).toArray();
      DoubleSummaryStatistics seen =
          Arrays.stream(z).filter(value -> !Double.isNaN(value)).summaryStatistics();
      Arrays.setAll(z, t -> Double.isNaN(z[t]) ? 0 : z[t] - seen.getAverage());
      double length = Vectors.norm(z);
      means[i] = seen.getAverage();
      spreads[i] = length / Math.sqrt((double) seen.getCount());
      present[i] = (double) seen.getCount() / columns.length;
      if (present[i] >= PRESENT && seen.getMax() > seen.getMin()) {
        Vectors.scale(z, 1 / length);
        units[i] = z;
      }
    }
  }

  /** Null if no others vouch for this sensor. */
  @Nullable Neighbours of(int sensor) {
    if (units[sensor] == null) {
      return null;
    }
    int stride = (series.length + CANDIDATES - 1) / CANDIDATES;
    var strength = new double[series.length];
    int[] sensors =
        IntStream.concat(
                IntStream.of(sensor),
                IntStream.iterate(sensor % stride, i -> i < series.length, i -> i + stride)
                    .filter(i -> i != sensor && units[i] != null)
                    .peek(i -> strength[i] = Math.abs(correlation(sensor, i)))
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> -strength[i]))
                    .limit(NEIGHBOURS)
                    .mapToInt(i -> i))
            .toArray();
    int size = sensors.length;
    var correlations = new double[size * size];
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < a; b++) {
        correlations[a * size + b] = correlation(sensors[a], sensors[b]);
        correlations[b * size + a] = correlations[a * size + b];
      }
      // Gaps count as zeros, which keeps the matrix positive and acts as a ridge of its own.
      correlations[a * size + a] = 1 + 1e-4;
    }
    return size < 2
        ? null
        : Neighbours.of(
            sensors,
            Arrays.stream(sensors).mapToDouble(i -> means[i]).toArray(),
            Arrays.stream(sensors).mapToDouble(i -> spreads[i]).toArray(),
            correlations,
            series,
            columns);
  }

  private double correlation(int a, int b) {
    return Vectors.dot(Objects.requireNonNull(units[a]), Objects.requireNonNull(units[b]));
  }
}
