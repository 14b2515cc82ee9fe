package io.saddlestream.regularizer.series;

import io.saddlestream.linalg.Vectors;
import java.util.List;
import java.util.stream.IntStream;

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

  private final double[] trust;
  private final double total;
  private final double columns;
  private final List<Cycle> cycles;

  // Workspace.
  private final double[] rest;
  private final double[] quick;
  private final double[] weighted;
  private final double[] usual;
  private final double[] sums;

  /**
   * For each time, where the sums of one period's length begin and end, and one over the trust in
   * them; 0 if there is none.
   *
   * @param around the first of the period about it
   * @param first and {@code end} bound the same time of the other periods
   */
  private record Cycle(
      int period, int[] around, double[] perAround, int[] first, int[] end, double[] perOther) {
    static Cycle of(double[] trust, int period) {
      int width = trust.length;
      var cycle =
          new Cycle(
              period,
              new int[width],
              new double[width],
              new int[width],
              new int[width],
              new double[width]);
      double[] inRow = running(trust, 1, new double[width + 1]);
      double[] apart = running(trust, period, new double[width + period]);
      for (int t = 0; t < width; t++) {
        cycle.around[t] = Math.max(0, Math.min(width - period, t - period / 2));
        double count = inRow[cycle.around[t] + period] - inRow[cycle.around[t]];
        cycle.perAround[t] = count > 0 ? 1 / count : 0;
        cycle.first[t] = t - period * Math.min(REACH, t / period);
        cycle.end[t] = t + period * (1 + Math.min(REACH, (width - 1 - t) / period));
        count = apart[cycle.end[t]] - apart[cycle.first[t]] - trust[t];
        cycle.perOther[t] = count > 1e-6 * (apart[cycle.end[t]] + 1) ? 1 / count : 0;
      }
      return cycle;
    }
  }

  /** For series whose times count so much, and that may repeat after these periods. */
  Course(double[] trust, int... periods) {
    this.trust = trust;
    total = Vectors.sum(trust);
    columns = Series.effectiveColumns(trust);
    cycles = IntStream.of(periods).mapToObj(period -> Cycle.of(trust, period)).toList();
    rest = new double[trust.length];
    quick = rest.clone();
    weighted = rest.clone();
    usual = rest.clone();
    sums = new double[trust.length + IntStream.of(periods).max().orElse(0)];
  }

  /** Takes the course out of the series that begins at {@code from}. */
  void remove(double[] series, int from) {
    System.arraycopy(series, from, rest, 0, rest.length);
    double mean = Vectors.dot(rest, trust) / total;
    for (int t = 0; t < rest.length; t++) {
      rest[t] -= mean;
    }
    for (Cycle cycle : cycles) {
      if (repeats(cycle)) {
        // Most gaps are short, so it counts as far as it predicts the changes.
        int reach = (int) Math.ceil(BLUR * cycle.period);
        double[] smooth = blurred(blurred(usual, reach), reach);
        Vectors.addScaled(
            rest, -1, scaleToChanges(usual) >= scaleToChanges(smooth) ? usual : smooth);
      }
    }
    System.arraycopy(rest, 0, series, from, rest.length);
  }

  /**
   * Finds each time's usual value from the other periods alone, and whether those predict the rest.
   */
  private boolean repeats(Cycle cycle) {
    // Slow changes are no part of it, so each time is measured from the mean of a period about it.
    Vectors.multiply(rest, trust, weighted);
    running(weighted, 1, sums);
    for (int t = 0; t < rest.length; t++) {
      int first = cycle.around[t];
      quick[t] =
          cycle.perAround[t] > 0
              ? rest[t] - (sums[first + cycle.period] - sums[first]) * cycle.perAround[t]
              : 0;
    }
    Vectors.multiply(quick, trust, weighted);
    running(weighted, cycle.period, sums);
    double square = 0;
    for (int t = 0; t < rest.length; t++) {
      usual[t] = (sums[cycle.end[t]] - sums[cycle.first[t]] - weighted[t]) * cycle.perOther[t];
      square += trust[t] * usual[t] * usual[t];
    }
    return Vectors.dot(weighted, usual)
        > BEYOND_CHANCE * Math.sqrt(square * Vectors.dot(weighted, quick) / columns);
  }

  /** Returns by how much it then lowers the series' squared changes. */
  private double scaleToChanges(double[] course) {
    double product = 0;
    double square = 1e-200;
    for (int t = 1; t < course.length; t++) {
      double step = course[t] - course[t - 1];
      double weight = Math.min(trust[t], trust[t - 1]);
      product += weight * step * (quick[t] - quick[t - 1]);
      square += weight * step * step;
    }
    double share = Math.max(0, product / square);
    Vectors.scale(course, share);
    return share * product;
  }

  private double[] blurred(double[] values, int reach) {
    running(values, 1, sums);
    var blurred = new double[values.length];
    for (int t = 0; t < blurred.length; t++) {
      int first = Math.max(0, t - reach);
      int end = Math.min(values.length, t + reach + 1);
      blurred[t] = (sums[end] - sums[first]) / (end - first);
    }
    return blurred;
  }

  /** At t + step, the sum of the values at t, t − step, and so on. */
  private static double[] running(double[] values, int step, double[] sums) {
    for (int first = 0; first < step; first++) {
      double sum = 0;
      sums[first] = 0;
      for (int t = first; t < values.length; t += step) {
        sum += values[t];
        sums[t + step] = sum;
      }
    }
    return sums;
  }
}
