package io.saddlestream.feed.screen.sensor;

import io.saddlestream.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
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

  private static final double RIDGE = 1e-4;

  private final double[][] series;
  private final int[] columns;
  private final double[] means;
  private final double[] spreads;

  /**
   * The standardized readings, of unit length and with zeros in the gaps; null for a sensor that
   * tells nothing.
   */
  private final double[] @Nullable [] units;

  /** A sensor's candidates are every so many sensors. */
  private final int stride;

  /** Each sensor's {@link #correlations}, once they have been asked for. */
  private final double[] @Nullable [] known;

  /**
   * @param series with NaN for all that is not to be learned from
   */
  Reference(double[][] series, int[] columns) {
    this.series = series;
    this.columns = columns;
    means = new double[series.length];
    spreads = new double[series.length];
    stride = (series.length + CANDIDATES - 1) / CANDIDATES;
    known = new double[series.length][];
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
      if (seen.getCount() >= PRESENT * columns.length && seen.getMax() > seen.getMin()) {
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
    int[] sensors = withNeighbours(sensor);
    int size = sensors.length;
    var correlations = new double[size * size];
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < a; b++) {
        correlations[a * size + b] = correlations(sensors[a])[sensors[b] / stride];
        correlations[b * size + a] = correlations[a * size + b];
      }
      // Gaps count as zeros, which keeps the matrix positive and acts as a ridge of its own.
      correlations[a * size + a] = 1 + RIDGE;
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

  /**
   * The sensor, and then in turn the one that explains most of what the earlier leave of it. Its
   * closest neighbours alone would miss a cause that has hardly moved so far.
   */
  private int[] withNeighbours(int sensor) {
    int own = sensor / stride;
    double[] covariances = correlations(sensor).clone();
    var variances = new double[covariances.length];
    Arrays.setAll(
        variances, k -> k == own || units[sensor % stride + k * stride] == null ? 0 : 1 + RIDGE);
    var factor = new ArrayList<double[]>();
    IntStream.Builder chosen = IntStream.builder().add(sensor);
    while (factor.size() < NEIGHBOURS) {
      int best = -1;
      double most = -1;
      for (int k = 0; k < variances.length; k++) {
        double gain = variances[k] > 0 ? covariances[k] * covariances[k] / variances[k] : -1;
        if (gain > most) {
          best = k;
          most = gain;
        }
      }
      if (best < 0) {
        break;
      }
      int neighbour = sensor % stride + best * stride;
      chosen.add(neighbour);
      // One column of Cholesky's factor.
      double[] column = correlations(neighbour).clone();
      for (double[] earlier : factor) {
        Vectors.addScaled(column, -earlier[best], earlier);
      }
      Vectors.scale(column, 1 / Math.sqrt(variances[best]));
      factor.add(column);
      Vectors.addScaled(covariances, -column[own], column);
      Arrays.setAll(variances, k -> variances[k] - column[k] * column[k]);
      variances[best] = 0;
    }
    return chosen.build().toArray();
  }

  /** With each of its candidates, among which it is itself. */
  private double[] correlations(int sensor) {
    if (known[sensor] == null) {
      double[] own = Objects.requireNonNull(units[sensor]);
      known[sensor] =
          IntStream.iterate(sensor % stride, i -> i < series.length, i -> i + stride)
              .mapToDouble(
                  i ->
                      known[i] != null
                          ? known[i][sensor / stride]
                          : units[i] == null ? 0 : Vectors.dot(own, units[i]))
              .toArray();
    }
    return known[sensor];
  }
}
