package io.saddlestream.feed.screen.sensor;

import io.saddlestream.linalg.Medians;
import io.saddlestream.linalg.Vectors;
import java.util.Arrays;

/** What one sensor's readings in time say by themselves. NaN is a gap. */
public final class SensorSeries {

  /** A period counts if the changes correlate by this much with those a period before. */
  private static final double PERIODIC = 0.15;

  private static final int LONGEST_PERIOD = 400;
  private static final int LEAST_PERIODS = 3;

  /** In deviations from a sensor's median. */
  private static final double WILD = 20;

  /** So many tell how smooth a larger network is. */
  private static final int ENOUGH_SENSORS = 64;

  private SensorSeries() {}

  /** Straight lines through the gaps, and level beyond the ends; zeros if there is no reading. */
  public static double[] interpolated(double[] series) {
    double[] filled = series.clone();
    int last = -1;
    for (int t = 0; t <= series.length; t++) {
      if (t == series.length || !Double.isNaN(series[t])) {
        double to = t < series.length ? series[t] : last < 0 ? 0 : series[last];
        double from = last < 0 ? to : series[last];
        for (int gap = last + 1; gap < t; gap++) {
          filled[gap] = from + (to - from) * (gap - last) / (t - last);
        }
        last = t;
      }
    }
    return filled;
  }

  /** Straight lines through the gaps between readings that are no longer than this. */
  static double[] interpolated(double[] series, int longest) {
    double[] filled = series.clone();
    for (int t = 0, last = -1; t < series.length; t++) {
      if (!Double.isNaN(series[t])) {
        for (int gap = last + 1; gap < t && last >= 0 && t - last <= longest + 1; gap++) {
          filled[gap] = series[last] + (series[t] - series[last]) * (gap - last) / (t - last);
        }
        last = t;
      }
    }
    return filled;
  }

  /**
   * Whether the readings on both sides fall back from this one by over half of {@code excess}, with
   * one more spike beside it at most.
   */
  public static boolean isSpike(double[] series, int t, double excess) {
    int alike = 0;
    for (int step = -1; step <= 1; step += 2) {
      for (int other = t + step; other >= 0 && other < series.length && alike <= 1; other += step) {
        if ((series[t] - series[other]) / excess >= 0.5) {
          break;
        }
        alike += Double.isNaN(series[other]) ? 0 : 1;
      }
    }
    return alike <= 1;
  }

  /**
   * The correlation from one column to the next, from each reading and the one after it. It is
   * lowered by one standard error.
   */
  static double smoothness(double[][] sensors) {
    var pairs = new int[sensors[0].length];
    double products = 0;
    for (int i = 0; i < sensors.length; i += 1 + sensors.length / ENOUGH_SENSORS) {
      double[] series = standardized(sensors[i]);
      boolean varies = Vectors.maxAbs(series) > 0;
      for (int t = 0, last = -1; t < series.length && varies; t++) {
        if (!Double.isNaN(series[t])) {
          if (last >= 0) {
            pairs[t - last]++;
            products += 1 - Math.pow(series[t] - series[last], 2) / 2;
          }
          last = t;
        }
      }
    }
    int count = Arrays.stream(pairs).sum();
    double excess = products - (1 - products / Math.max(1, count)) * Math.sqrt(count);
    double low = 0;
    for (double step = 0.5; step > 1e-3 && count > 0; step /= 2) {
      double expected = 0;
      for (int gap = pairs.length - 1; gap > 0; gap--) {
        expected = (low + step) * (expected + pairs[gap]);
      }
      low += expected < excess ? step : 0;
    }
    return low;
  }

  private static double[] standardized(
      double[] series) { // Without the few wildest, so that an error code does not decide.
    double median = Medians.of(series);
    var z = new double[series.length];
    for (int t = 0; t < z.length; t++) {
      z[t] = series[t] - median;
    }
    double limit = WILD * Medians.deviation(z);
    for (int t = 0; t < z.length; t++) {
      z[t] = limit > 0 && Math.abs(z[t]) > limit ? Double.NaN : z[t];
    }
    double[] known = Vectors.known(z);
    double mean = known.length == 0 ? 0 : Vectors.mean(known);
    double squares = 0;
    for (double value : known) {
      squares += (value - mean) * (value - mean);
    }
    double scale = squares > 0 ? Math.sqrt(known.length / squares) : 0;
    for (int t = 0; t < z.length; t++) {
      z[t] = (z[t] - mean) * scale;
    }
    return z;
  }

  /** In columns, of series without gaps that lie row by row; 0 if there is none. */
  public static int period(double[] z, int width) {
    int span = Math.min(width, 2 * LEAST_PERIODS * LONGEST_PERIOD) - 1;
    var products = new double[Math.min(LONGEST_PERIOD, span / LEAST_PERIODS) + 2];
    var changes = new double[span];
    var later = new double[span];
    for (int end = width; end <= z.length; end += width) {
      int first = end - span;
      for (int t = 0; t < span; t++) {
        changes[t] = z[first + t] - z[first + t - 1];
      }
      for (int lag = 0; lag < Math.min(span, products.length); lag++) {
        System.arraycopy(changes, lag, later, 0, span - lag);
        products[lag] += Vectors.dot(later, changes, span - lag);
      }
    }
    int best = 0;
    double highest = Math.max(PERIODIC, 4 / Math.sqrt((double) z.length)) * products[0];
    boolean turned = false;
    for (int lag = 1; lag < products.length - 1; lag++) {
      turned |= products[lag] < 0;
      if (turned && lag > 2 && products[lag] > highest) {
        highest = products[lag];
        best = lag;
      }
    }
    return best;
  }
}
