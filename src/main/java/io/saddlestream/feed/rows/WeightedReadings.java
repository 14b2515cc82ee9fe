package io.saddlestream.feed.rows;

import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.kind.Designs;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * A horizon's y and its noise, row by row.
 *
 * @param y 0 where a reading is missing
 * @param weights 0 where a reading is missing, and otherwise up to 1, inversely to its noise
 * @param count the readings that are not missing
 * @param firstFresh the position of this window's first row
 * @param delta δ; NaN if no noise level is known
 * @param weightedDelta δ under the weights
 * @param freshVariance the mean squared noise of this window's readings; 0 if unknown
 */
public record WeightedReadings(
    RowNumbers numbers,
    double[] y,
    double[] weights,
    int count,
    int firstFresh,
    double delta,
    double weightedDelta,
    double freshVariance) {

  /** No row weighs more than this many median rows, since the heaviest rows set the steps. */
  private static final double HEAVIEST = 10;

  public static WeightedReadings of(Horizon horizon) {
    RowNumbers numbers = RowNumbers.of(horizon);
    var y = new double[numbers.count()];
    var stddev = new double[y.length];
    var weights = new double[y.length];
    int row = 0;
    int count = 0;
    for (Horizon.Segment segment : horizon.segments()) {
      int first = row;
      double[] noise = Designs.noise(segment.measurement().design());
      for (double reading : segment.measurement().y()) {
        if (!Double.isNaN(reading)) {
          y[row] = reading;
          stddev[row] = segment.stddev() * (noise == null ? 1 : noise[row - first]);
          weights[row] = 1;
          count++;
        }
        row++;
      }
    }
    int firstFresh = numbers.countBelow(horizon.firstFreshRow());
    if (!Double.isNaN(horizon.delta())) {
      double delta = horizon.delta();
      double variance = delta * delta / Math.max(1, count);
      return new WeightedReadings(numbers, y, weights, count, firstFresh, delta, delta, variance);
    }
    if (!complete(stddev, weights)) {
      return new WeightedReadings(
          numbers, y, weights, count, firstFresh, Double.NaN, Double.NaN, 0);
    }
    weigh(stddev, weights, count);

    double squares = 0;
    double weightedSquares = 0;
    double freshSquares = 0;
    int fresh = 0;
    for (int i = 0; i < y.length; i++) {
      double square = stddev[i] * stddev[i];
      squares += square;
      weightedSquares += square * weights[i] * weights[i];
      if (i >= firstFresh && weights[i] != 0) {
        freshSquares += square;
        fresh++;
      }
    }
    return new WeightedReadings(
        numbers,
        y,
        weights,
        count,
        firstFresh,
        Math.sqrt(squares),
        Math.sqrt(weightedSquares),
        freshSquares / Math.max(1, fresh));
  }

  /** Gives rows without a noise level the others' root mean square; false if none has one. */
  private static boolean complete(double[] stddev, double[] weights) {
    double squares = 0;
    int known = 0;
    for (int i = 0; i < stddev.length; i++) {
      if (weights[i] != 0 && !Double.isNaN(stddev[i])) {
        squares += stddev[i] * stddev[i];
        known++;
      }
    }
    double typical = Math.sqrt(squares / known);
    for (int i = 0; i < stddev.length; i++) {
      if (Double.isNaN(stddev[i])) {
        stddev[i] = typical;
      }
    }
    return known > 0;
  }

  private static void weigh(double[] stddev, double[] weights, int count) {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (int i = 0; i < stddev.length; i++) {
      if (weights[i] != 0) {
        least = stddev[i] < least ? stddev[i] : least;
        most = stddev[i] > most ? stddev[i] : most;
      }
    }
    if (least == most) {
      return;
    }
    double floor =
        least * HEAVIEST >= most ? least : Math.max(least, median(stddev, count) / HEAVIEST);
    for (int i = 0; i < stddev.length; i++) {
      weights[i] *= floor / Math.max(floor, stddev[i]);
    }
  }

  /** Of the readings' noise levels, or the least above zero if that is more. */
  private static double median(double[] stddev, int count) {
    double[] sorted = stddev.clone();
    Arrays.sort(sorted);
    // Missing readings stand first, as zeros.
    int middle = sorted.length - count + count / 2;
    while (sorted[middle] == 0) {
      middle++;
    }
    return sorted[middle];
  }

  /** With these rows at weight 0, and the noise of those that remain. */
  public WeightedReadings without(IntPredicate left) {
    double[] kept = weights.clone();
    for (int i = 0; i < kept.length; i++) {
      kept[i] = left.test(i) ? 0 : kept[i];
    }
    int remaining = Vectors.nonZeros(kept);
    double share = remaining == count ? 1 : Math.sqrt((double) remaining / count);
    return new WeightedReadings(
        numbers,
        y,
        kept,
        remaining,
        firstFresh,
        share * delta,
        share * weightedDelta,
        freshVariance);
  }

  /** Of one value for each row, over the rows that count. */
  public double mean(double[] values) {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += weights[i] == 0 ? 0 : values[i];
    }
    return sum / Math.max(1, count);
  }

  public double variance() {
    return meanSquare(y, mean(y));
  }

  /** Residuals below this say nothing. */
  public double rounding() {
    return 1e-5 * Math.sqrt(variance());
  }

  /** Of one value for each row less a centre, over the rows that count. */
  public double meanSquare(double[] values, double centre) {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += weights[i] == 0 ? 0 : (values[i] - centre) * (values[i] - centre);
    }
    return sum / Math.max(1, count);
  }

  /** Whether the readings are more than a few labels, or one value most of the time. */
  public boolean varies() {
    // Boyer and Moore's vote leaves the majority, if there is one.
    double candidate = 0;
    int lead = 0;
    for (int i = 0; i < y.length; i++) {
      candidate = lead == 0 && weights[i] != 0 ? y[i] : candidate;
      lead += weights[i] == 0 ? 0 : y[i] == candidate ? 1 : -1;
    }
    int votes = 0;
    for (int i = 0; i < y.length; i++) {
      votes += weights[i] != 0 && y[i] == candidate ? 1 : 0;
    }
    return 2 * votes < count;
  }

  public boolean noiseKnown() {
    return !Double.isNaN(delta);
  }

  /** Whether at least half of the rows were there for the previous estimate too. */
  public boolean overlaps() {
    return 2 * firstFresh >= y.length;
  }

  /** The squared error of {@code fitted + intercept}, without weights, from this row on. */
  public Errors errors(double[] fitted, double intercept, int from) {
    double squares = 0;
    double nullSquares = 0;
    int rows = 0;
    for (int i = from; i < y.length; i++) {
      if (weights[i] != 0) {
        double centred = y[i] - intercept;
        squares += (fitted[i] - centred) * (fitted[i] - centred);
        nullSquares += centred * centred;
        rows++;
      }
    }
    return new Errors(rows, squares, nullSquares);
  }

  /**
   * Sums of squared errors.
   *
   * @param nullSquares those of the intercept alone
   */
  public record Errors(int rows, double squares, double nullSquares) {
    public static final Errors NONE = new Errors(0, 0, 0);

    /** NaN if there are no rows. */
    public double mean() {
      return squares / rows;
    }
  }
}
