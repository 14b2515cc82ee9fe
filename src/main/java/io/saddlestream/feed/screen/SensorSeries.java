package io.saddlestream.feed.screen;

import io.saddlestream.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** What one sensor's readings in time say by themselves. NaN is a gap. */
public final class SensorSeries {
  /**
   * A sensor is stuck in a run of this many equal readings, if its chance is below exp(−RARITY).
   */
  private static final int LEAST_RUN = 12;

  private static final double RARITY = 40;

  /** A period counts if the changes correlate by this much with those a period before. */
  private static final double PERIODIC = 0.15;

  private static final int LONGEST_PERIOD = 400;
  private static final int LEAST_PERIODS = 3;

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

  /** The readings that repeat the one before, for far longer than this sensor otherwise does. */
  public static boolean[] stuck(double[] series) {
    int[] read = IntStream.range(0, series.length).filter(t -> !Double.isNaN(series[t])).toArray();
    long repeats =
        IntStream.range(1, read.length).filter(i -> series[read[i]] == series[read[i - 1]]).count();
    var stuck = new boolean[series.length];
    for (int from = 0, to; from < read.length; from = to) {
      to = from + 1;
      while (to < read.length && series[read[to]] == series[read[from]]) {
        to++;
      }
      int run = to - from - 1;
      if (run >= LEAST_RUN
          && run * -Math.log((repeats - run + 1.0) / (read.length - run)) >= RARITY) {
        for (int i = from + 1; i < to; i++) {
          stuck[read[i]] = true;
        }
      }
    }
    return stuck;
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
   * The correlation from one column to the next, of series with unit spread, from each reading and
   * the one after it. It is lowered by one standard error.
   */
  public static double smoothness(double[][] sensors) {
    var pairs = new int[sensors[0].length];
    double products = 0;
    for (double[] series : sensors) {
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

  /** In columns, of series without gaps that lie row by row; 0 if there is none. */
  public static int period(double[] z, int width) {
    int span = Math.min(width, 2 * LEAST_PERIODS * LONGEST_PERIOD) - 1;
    var products = new double[Math.min(LONGEST_PERIOD, span / LEAST_PERIODS) + 2];
    var changes = new double[span];
    for (int end = width; end <= z.length; end += width) {
      int first = end - span;
      Arrays.setAll(changes, t -> z[first + t] - z[first + t - 1]);
      for (int lag = 0; lag < products.length; lag++) {
        for (int t = lag; t < span; t++) {
          products[lag] += changes[t] * changes[t - lag];
        }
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
