package io.saddlestream.regularizer.series;

import io.saddlestream.linalg.Symmetric;
import io.saddlestream.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * For each component, the filter that leaves what its own past does not predict, at unit variance.
 */
final class Filters {
  /**
   * A mixed component's filter is that of all of them, as far as this many columns would have it.
   */
  private static final double POOLED = 100;

  /**
   * Sensors' rests that seem all alike lean on their common filter at most this many times as much
   * as on their own.
   */
  private static final double MOST_POOLING = 50;

  /** The present, two times before it, and two a period before. */
  private static final int MOST_LAGS = 5;

  private final int[] lags;
  private final int width;

  /** By component and then by the number of lags in reach: the taps, for lag 0 first. */
  private final double[][][] taps;

  /**
   * @param mixed how many of the components are mixed; the others are sensors' rests
   * @param floors for each component, white noise to add to what it shows
   * @param period 0 if there is none
   */
  Filters(double[] components, int mixed, double[] trust, double[] floors, int period) {
    width = trust.length;
    lags =
        IntStream.of(0, 1, 2, period, period + 1)
            .distinct()
            .filter(lag -> lag <= Math.max(1, width / 3))
            .toArray();
    taps = new double[floors.length][lags.length][];
    var grams = new double[floors.length][lags.length * lags.length];
    // The first columns have few lags in reach, and use parts of the same sums.
    double[] later = trust.clone();
    Arrays.fill(later, 0, lags[lags.length - 1], 0);
    later = Vectors.sum(later) > Vectors.sum(trust) / 4 ? later : trust;
    var shifted = new double[lags.length + 1][width];
    for (int k = 0; k < grams.length; k++) {
      sum(components, k, later, floors[k], shifted, grams[k]);
    }
    double columns = Series.effectiveColumns(later);
    fit(grams, 0, mixed, POOLED / columns);
    fit(grams, mixed, grams.length, pooling(grams, mixed, columns));
  }

  private void sum(
      double[] components, int k, double[] trust, double floor, double[][] shifted, double[] gram) {
    double[] weighted = shifted[lags.length];
    double total = Vectors.sum(trust);
    for (int a = 0; a < lags.length; a++) {
      System.arraycopy(components, k * width, shifted[a], lags[a], width - lags[a]);
      Vectors.multiply(shifted[a], trust, weighted);
      for (int b = 0; b <= a; b++) {
        gram[a * lags.length + b] =
            Vectors.dot(weighted, shifted[b]) / total + (a == b ? floor : 0);
        gram[b * lags.length + a] = gram[a * lags.length + b];
      }
    }
  }

  /**
   * James and Stein: the variance of the rests' correlations that is chance, over that which is
   * not.
   */
  private double pooling(double[][] grams, int from, double columns) {
    double[] correlations =
        Arrays.stream(grams, from, grams.length).mapToDouble(gram -> gram[1] / gram[0]).toArray();
    double mean = Vectors.mean(correlations);
    double variance =
        Arrays.stream(correlations).map(each -> (each - mean) * (each - mean)).average().orElse(0);
    double chance = Math.max(1e-3, 1 - mean * mean) / columns;
    return chance / Math.max(chance / MOST_POOLING, variance - chance);
  }

  private void fit(double[][] grams, int from, int to, double pooling) {
    int size = lags.length;
    var pooled = new double[size * size];
    for (int k = from; k < to; k++) {
      Vectors.addScaled(pooled, 1.0 / (to - from), grams[k]);
    }
    for (int k = from; k < to; k++) {
      double[] both = grams[k].clone();
      Vectors.addScaled(both, pooling, pooled);
      double[] inverse = Symmetric.inverse(both, size, 1e-12 * both[0]);
      for (int reach = size - 1; reach >= 0; reach--) {
        // The first row of the inverse is the filter of the prediction error, up to its size.
        double[] filter = Arrays.copyOf(inverse, size);
        Vectors.scale(
            filter, 1 / Math.sqrt(Vectors.dot(filter, Symmetric.times(grams[k], filter))));
        taps[k][reach] = new double[MOST_LAGS];
        System.arraycopy(filter, 0, taps[k][reach], 0, reach + 1);
        Symmetric.eliminate(inverse, size, reach);
      }
    }
  }

  int lags() {
    return lags.length;
  }

  /** The first column that has more lags in reach. */
  private int end(int reach) {
    return reach + 1 < lags.length ? lags[reach + 1] : width;
  }

  double[] apply(double[] components) {
    var innovations = new double[components.length];
    for (int k = 0; k < taps.length; k++) {
      for (int reach = 0; reach < lags.length; reach++) {
        filter(
            taps[k][reach],
            components,
            innovations,
            k * width + lags[reach],
            k * width + end(reach),
            reach);
      }
    }
    return innovations;
  }

  /** A lag that is out of reach has no weight, and reads the furthest that is in reach. */
  private void filter(double[] filter, double[] in, double[] out, int from, int to, int reach) {
    int lag1 = lags[Math.min(1, reach)];
    int lag2 = lags[Math.min(2, reach)];
    int lag3 = lags[Math.min(3, reach)];
    int lag4 = lags[reach];
    double tap0 = filter[0];
    double tap1 = filter[1];
    double tap2 = filter[2];
    double tap3 = filter[3];
    double tap4 = filter[4];
    for (int at = from; at < to; at++) {
      out[at] =
          tap0 * in[at]
              + tap1 * in[at - lag1]
              + tap2 * in[at - lag2]
              + tap3 * in[at - lag3]
              + tap4 * in[at - lag4];
    }
  }

  /** Adds the adjoint of {@link #apply} to the components. */
  void addAdjoint(double[] innovations, double[] components) {
    for (int k = 0; k < taps.length; k++) {
      for (int reach = 0; reach < lags.length; reach++) {
        spread(
            taps[k][reach],
            innovations,
            k * width + lags[reach],
            k * width + end(reach),
            components,
            k * width + lags[reach],
            reach);
      }
    }
  }

  /**
   * Adds each entry, times the filter, to the output from {@code first} on and at each lag before.
   */
  private void spread(
      double[] filter, double[] in, int from, int to, double[] out, int first, int reach) {
    int lag1 = lags[Math.min(1, reach)];
    int lag2 = lags[Math.min(2, reach)];
    int lag3 = lags[Math.min(3, reach)];
    int lag4 = lags[reach];
    double tap0 = filter[0];
    double tap1 = filter[1];
    double tap2 = filter[2];
    double tap3 = filter[3];
    double tap4 = filter[4];
    for (int i = from, at = first; i < to; i++, at++) {
      double value = in[i];
      out[at] += tap0 * value;
      out[at - lag1] += tap1 * value;
      out[at - lag2] += tap2 * value;
      out[at - lag3] += tap3 * value;
      out[at - lag4] += tap4 * value;
    }
  }

  /** For each sensor and time, the sum of its squared weights in all innovations, under theirs. */
  double[] curvatures(Mixing mixing, double[] weights) {
    int sensors = mixing.common().columns();
    var curvatures = new double[sensors * width];
    var squares = new double[taps.length];
    var filter = new double[MOST_LAGS];
    for (int reach = 0; reach < lags.length; reach++) {
      var sums = new double[reach + 1][];
      for (int a = 0; a <= reach; a++) {
        for (int k = 0; k < squares.length; k++) {
          squares[k] = taps[k][reach][a] * taps[k][reach][a];
        }
        sums[a] = mixing.squaredSums(squares);
      }
      for (int i = 0; i < sensors; i++) {
        for (int a = 0; a <= reach; a++) {
          filter[a] = sums[a][i];
        }
        spread(
            filter, weights, lags[reach], end(reach), curvatures, i * width + lags[reach], reach);
      }
    }
    return curvatures;
  }

  /**
   * For each sensor, the most of its squared error on a cell that is left out which can be white
   * noise. Noise is at every frequency, so it is no more than what is left at the highest.
   */
  double[] noiseShares(Mixing mixing) {
    var all = new double[taps.length];
    var highest = new double[taps.length];
    for (int k = 0; k < taps.length; k++) {
      double[] filter = taps[k][lags.length - 1];
      all[k] = Vectors.dot(filter, filter);
      highest[k] = Math.pow(filter[0] - filter[1] + (lags.length > 2 ? filter[2] : 0), 2);
    }
    double[] shares = mixing.squaredSums(all);
    double[] atHighest = mixing.squaredSums(highest);
    Arrays.setAll(shares, i -> shares[i] / Math.max(shares[i], atHighest[i]));
    return shares;
  }
}
