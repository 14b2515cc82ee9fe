package io.saddlestream.feed.screen;

import io.saddlestream.linalg.Medians;
import io.saddlestream.linalg.Vectors;
import java.util.Arrays;

/** What a series of residuals or readings says of wrong entries and of correlation. NaN is none. */
public final class Residuals {
  /** If more than this share of the rows look wrong, it is the model that is. */
  public static final double MOST = 0.25;

  /** Fewer values than this do not show what is ordinary. */
  public static final int LEAST = 12;

  /** Noise is whitened from this correlation on, if that is so many standard errors from zero. */
  public static final double CORRELATED = 0.4;

  public static final double BEYOND_CHANCE = 4.5;
  public static final double MOST_CORRELATION = 0.98;

  /** Three quarters of the sizes of standard normal draws are below this. */
  private static final double UPPER_QUARTILE = 1.15;

  private static final int LONGEST_BURST = 3;
  private static final int BINS = 64;

  private Residuals() {}

  /** A standard deviation about zero that a quarter of wild values do not move. */
  public static double deviation(double[] values) {
    double[] sizes = Vectors.known(values);
    for (int i = 0; i < sizes.length; i++) {
      sizes[i] = Math.abs(sizes[i]);
    }
    return sizes.length < LEAST
        ? Double.NaN
        : Medians.select(sizes, 3 * (sizes.length - 1) / 4) / UPPER_QUARTILE;
  }

  /** That of the differences between successive values. */
  public static double change(double[] values) {
    var steps = new double[Math.max(0, values.length - 1)];
    Arrays.setAll(steps, i -> values[i + 1] - values[i]);
    return deviation(steps);
  }

  /** The values beyond so many deviations, each at least {@code floor}. */
  static boolean[] beyond(double[] values, double deviations, double floor) {
    double sum = 0;
    int count = 0;
    for (double value : values) {
      sum += Double.isNaN(value) ? 0 : Math.abs(value);
      count += Double.isNaN(value) ? 0 : 1;
    }
    var beyond = new boolean[values.length];
    // A quarter of equal outliers still stand at four times the mean size, so most windows need no
    // sort.
    double largest = Vectors.maxAbs(values);
    if (largest > deviations * floor && largest > 3.9 * sum / count) {
      double limit = deviations * Math.max(floor, deviation(values));
      for (int i = 0; i < values.length; i++) {
        beyond[i] = Math.abs(values[i]) > limit;
      }
    }
    return beyond;
  }

  /**
   * The readings that lie so many deviations from their median, and are alone, in a short burst or
   * one value over and over, as an error code is. None if most readings are the same.
   */
  public static boolean[] gross(double[] readings, double deviations) {
    if (!crowd(readings, 2 * UPPER_QUARTILE / deviations)) {
      return new boolean[readings.length];
    }
    double median = Medians.of(readings);
    var centred = new double[readings.length];
    for (int i = 0; i < centred.length; i++) {
      centred[i] = readings[i] - median;
    }
    if (!(Medians.deviation(centred) > 0)) {
      return new boolean[readings.length];
    }
    boolean[] gross = beyond(centred, deviations, 0);
    for (int from = 0, to; from < gross.length; from = to + 1) {
      to = from;
      while (to < gross.length && gross[to]) {
        to++;
      }
      if (to - from > LONGEST_BURST && Arrays.stream(readings, from, to).distinct().count() > 2) {
        Arrays.fill(gross, from, to, false);
      }
    }
    return gross;
  }

  /**
   * False only if no three quarters of the values lie within this share of their range, which
   * spares most columns their medians.
   */
  private static boolean crowd(double[] values, double share) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    double scale = (BINS - 1) / (most - least);
    var below = new int[BINS + 1];
    for (double value : values) {
      if (!Double.isNaN(value)) {
        below[1 + Math.min(BINS - 1, (int) ((value - least) * scale))]++;
      }
    }
    int span = (int) (share * BINS) + 2;
    int fullest = 0;
    for (int bin = 1; bin <= BINS; bin++) {
      below[bin] += below[bin - 1];
      fullest = Math.max(fullest, below[bin] - below[Math.max(0, bin - span)]);
    }
    return fullest > 3L * (below[BINS] - 1) / 4;
  }

  /** Of each value with the one before; 0 unless that stands out from chance. */
  public static double correlation(double[] values) {
    double products = 0;
    double squares = 0;
    int pairs = 0;
    for (int i = 1; i < values.length; i++) {
      if (!Double.isNaN(values[i] + values[i - 1])) {
        products += values[i] * values[i - 1];
        squares += (values[i] * values[i] + values[i - 1] * values[i - 1]) / 2;
        pairs++;
      }
    }
    return products * Math.sqrt(pairs) > BEYOND_CHANCE * squares ? products / squares : 0;
  }
}
