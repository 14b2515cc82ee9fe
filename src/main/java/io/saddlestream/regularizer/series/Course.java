package io.saddlestream.regularizer.series;

import io.saddlestream.linalg.Vectors;
import java.util.Arrays;

/** A series' usual course: its mean, and what it does at each time of a day or a week. */
final class Course {
  /**
   * A time's usual value comes from so many periods on either side, so that it follows the seasons.
   */
  private static final int REACH = 28;

  /**
   * A course that is blurred over this share of its period is tried too, since it has less noise.
   */
  private static final double BLUR = 1 / 12.0;

  /** A course counts if the other periods predict the series by so many standard errors. */
  private static final double BEYOND_CHANCE = 4;

  private Course() {}

  /**
   * Takes the course out of the series that begins at {@code from}, and writes it to the same place
   * in {@code course}.
   */
  static void remove(double[] series, int from, double[] trust, int[] periods, double[] course) {
    double[] rest = Arrays.copyOfRange(series, from, from + trust.length);
    double mean = Vectors.dot(rest, trust) / Vectors.sum(trust);
    Arrays.setAll(rest, t -> rest[t] - mean);
    for (int period : periods) {
      Vectors.addScaled(rest, -1, periodic(rest, trust, period));
    }
    for (int t = 0; t < rest.length; t++) {
      course[from + t] = series[from + t] - rest[t];
      series[from + t] = rest[t];
    }
  }

  /**
   * Each time's value comes from the other periods alone, so a series without a course gets none.
   */
  private static double[] periodic(double[] series, double[] trust, int period) {
    int width = series.length;
    // Slow changes are no part of it, so each time is measured from the mean of a period about it.
    double[] weighted = series.clone();
    Vectors.multiply(weighted, trust, weighted);
    double[] sums = running(weighted, 1);
    double[] counts = running(trust, 1);
    var quick = new double[width];
    for (int t = 0; t < width; t++) {
      int first = Math.max(0, Math.min(width - period, t - period / 2));
      double count = counts[first + period] - counts[first];
      quick[t] = count > 0 ? series[t] - (sums[first + period] - sums[first]) / count : 0;
      weighted[t] = trust[t] * quick[t];
    }
    sums = running(weighted, period);
    counts = running(trust, period);
    var usual = new double[width];
    double product = 0;
    double square = 0;
    double own = 0;
    for (int t = 0; t < width; t++) {
      int first = t - period * Math.min(REACH, t / period);
      int end = t + period * (1 + Math.min(REACH, (width - 1 - t) / period));
      double count = counts[end] - counts[first] - trust[t];
      usual[t] =
          count > 1e-6 * (counts[end] + 1) ? (sums[end] - sums[first] - weighted[t]) / count : 0;
      product += weighted[t] * usual[t];
      square += trust[t] * usual[t] * usual[t];
      own += weighted[t] * quick[t];
    }
    if (!(product > BEYOND_CHANCE * Math.sqrt(square * own / Series.effectiveColumns(trust)))) {
      return new double[width];
    }
    // Most gaps are short, so it counts as far as it predicts the changes.
    int reach = (int) Math.ceil(BLUR * period);
    double[] smooth = blurred(blurred(usual, reach), reach);
    return scaleToChanges(usual, quick, trust) >= scaleToChanges(smooth, quick, trust)
        ? usual
        : smooth;
  }

  /** Returns by how much it then lowers the series' squared changes. */
  private static double scaleToChanges(double[] course, double[] series, double[] trust) {
    double product = 0;
    double square = 1e-200;
    for (int t = 1; t < course.length; t++) {
      double step = course[t] - course[t - 1];
      double weight = Math.min(trust[t], trust[t - 1]);
      product += weight * step * (series[t] - series[t - 1]);
      square += weight * step * step;
    }
    double share = Math.max(0, product / square);
    Vectors.scale(course, share);
    return share * product;
  }

  private static double[] blurred(double[] values, int reach) {
    double[] sums = running(values, 1);
    var blurred = new double[values.length];
    Arrays.setAll(
        blurred,
        t -> {
          int first = Math.max(0, t - reach);
          int end = Math.min(values.length, t + reach + 1);
          return (sums[end] - sums[first]) / (end - first);
        });
    return blurred;
  }

  /** At t + step, the sum of the values at t, t − step, and so on. */
  private static double[] running(double[] values, int step) {
    var sums = new double[values.length + step];
    for (int t = 0; t < values.length; t++) {
      sums[t + step] = sums[t] + values[t];
    }
    return sums;
  }
}
