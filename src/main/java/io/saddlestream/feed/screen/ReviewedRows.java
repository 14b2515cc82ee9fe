package io.saddlestream.feed.screen;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowNumbers;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.linalg.Medians;
import io.saddlestream.operator.ExplicitRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The dense rows under an {@link OutlierReview}, by position.
 *
 * @param readings with weight 0 for those that are missing or stalled
 */
record ReviewedRows(Horizon horizon, WeightedReadings readings, int columns) {
  /** A reading is extraordinary this many deviations from the median. */
  private static final double EXTRAORDINARY = 4;

  /** An entry of X is, at this many. It is looked for in so many columns at most. */
  private static final double LEVERAGED = 5;

  private static final int MOST_SEARCHED = 64;
  private static final int RUN = 256;

  /** The best of p columns has a t² of about 2 log p by chance. */
  private static final double BEYOND_CHANCE = 6;

  static ReviewedRows of(Horizon horizon, RowNumbers stalled, int columns) {
    WeightedReadings all = WeightedReadings.of(horizon);
    boolean[] still = all.numbers().within(stalled);
    return new ReviewedRows(horizon, all.without(i -> still[i]), columns);
  }

  RowNumbers numbers() {
    return readings.numbers();
  }

  /** Weighted; NaN for a row that does not count. */
  double[] residuals(Solution estimate) {
    double[] residuals = ExplicitRows.product(horizon.parts(), estimate.w());
    Arrays.setAll(
        residuals,
        i ->
            readings.weights()[i] == 0
                ? Double.NaN
                : readings.weights()[i] * (readings.y()[i] - residuals[i] - estimate.intercept()));
    return residuals;
  }

  /** The residuals of no estimate but the median. */
  double[] centred() {
    double[] y = readings.y().clone();
    Arrays.setAll(y, i -> readings.weights()[i] == 0 ? Double.NaN : y[i]);
    double median = Medians.of(y);
    Arrays.setAll(y, i -> readings.weights()[i] * (y[i] - median));
    return y;
  }

  /**
   * A problem on its own, in which these readings are missing.
   *
   * @param rated whether it keeps its noise levels
   */
  Horizon without(boolean[] left, boolean rated) {
    var kept = new ArrayList<Measurement>();
    int position = 0;
    for (Horizon.Segment segment : horizon.segments()) {
      Measurement all = segment.measurement();
      double[] y = all.y().clone();
      for (int i = 0; i < y.length; i++, position++) {
        y[i] = left[position] || readings.weights()[position] == 0 ? Double.NaN : y[i];
      }
      if (!Arrays.stream(y).allMatch(Double::isNaN)) {
        kept.add(
            new Measurement(
                all.feed(), all.time(), all.design(), y, rated ? segment.stddev() : Double.NaN));
      }
    }
    return Horizon.of(
        kept,
        Double.NaN,
        !rated || Double.isNaN(horizon.delta())
            ? Double.NaN
            : readings.without(i -> left[i]).delta());
  }

  /**
   * The rows with a lone entry far from its column's median, which pulls an estimate toward itself.
   * Only so many are searched, in runs all over the horizon.
   */
  boolean[] leveraged(int most) {
    int count = readings.y().length;
    int every = (count - 1) / most + 1;
    IntPredicate searched = i -> i / RUN % every == 0;
    int[] places = IntStream.range(0, count).filter(searched).toArray();
    var marks = new boolean[places.length];
    GrossEntries.mark(
        IntStream.range(0, columns <= MOST_SEARCHED ? columns : 0).toArray(),
        LEVERAGED,
        marks,
        (some, into) ->
            forEach(
                (i, x) -> {
                  for (int c = 0; c < some.length && searched.test(i); c++) {
                    into[c][i / RUN / every * RUN + i % RUN] = x[some[c]];
                  }
                }));
    var found = new boolean[count];
    for (int k = 0; k < places.length; k++) {
      found[places[k]] = marks[k];
    }
    return found;
  }

  static double deviation(double[] values, boolean[] left) {
    return Medians.deviation(
        IntStream.range(0, values.length)
            .filter(i -> !left[i])
            .mapToDouble(i -> values[i])
            .toArray());
  }

  /**
   * The outliers that may be true. Not so one whose y recurs, as an error code does, or one whose X
   * is out of range beside an ordinary y.
   */
  int[] plausible(boolean[] outliers, double[] residuals) {
    double[] y = readings.y();
    double far =
        InnovationTest.FAR / 2 * Math.max(readings.rounding(), deviation(residuals, outliers));
    double[] ordinary =
        IntStream.range(0, y.length)
            .filter(i -> counts(i, outliers))
            .mapToDouble(i -> y[i])
            .toArray();
    double median = Medians.of(ordinary);
    double reach =
        EXTRAORDINARY
            * Medians.deviation(Arrays.stream(ordinary).map(each -> each - median).toArray());
    Map<Double, Long> counts =
        IntStream.range(0, y.length)
            .filter(i -> outliers[i])
            .boxed()
            .collect(Collectors.groupingBy(i -> y[i], Collectors.counting()));
    double[][] moments = moments(outliers);
    var plausible = IntStream.builder();
    forEach(
        (i, x) -> {
          if (outliers[i]
              && Math.abs(residuals[i]) > far
              && counts.getOrDefault(y[i], 0L) <= 2
              && (Math.abs(y[i] - median) > reach
                  || IntStream.range(0, columns)
                      .noneMatch(
                          j ->
                              moments[1][j] > 0
                                  && Math.abs(x[j] - moments[0][j])
                                      > ColumnStatistics.RANGE * moments[1][j]))) {
            plausible.add(i);
          }
        });
    return plausible.build().toArray();
  }

  /** Whether some column explains more of the residuals than chance would. */
  boolean correlatesWithColumn(double[] residuals, boolean[] left) {
    double[][] moments = moments(left);
    var products = new double[columns];
    forEach(
        (i, x) -> {
          for (int j = 0; j < columns && counts(i, left); j++) {
            products[j] += (x[j] - moments[0][j]) * residuals[i];
          }
        });
    double squares =
        IntStream.range(0, left.length)
            .filter(i -> counts(i, left))
            .mapToDouble(i -> residuals[i] * residuals[i])
            .sum();
    double limit = Math.sqrt((2 * Math.log(columns) + BEYOND_CHANCE) * squares);
    return IntStream.range(0, columns)
        .anyMatch(j -> moments[1][j] > 0 && Math.abs(products[j]) > limit * moments[1][j]);
  }

  /** The columns' means and standard deviations, by Welford's update. */
  private double[][] moments(boolean[] left) {
    var mean = new double[columns];
    var spread = new double[columns];
    var count = new int[1];
    forEach(
        (i, x) -> {
          if (counts(i, left)) {
            double share = 1.0 / ++count[0];
            for (int j = 0; j < columns; j++) {
              double step = x[j] - mean[j];
              mean[j] += share * step;
              spread[j] += step * (x[j] - mean[j]);
            }
          }
        });
    Arrays.setAll(spread, j -> Math.sqrt(spread[j] / count[0]));
    return new double[][] {mean, spread};
  }

  private boolean counts(int row, boolean[] left) {
    return !left[row] && readings.weights()[row] != 0;
  }

  private interface RowVisitor {
    void visit(int position, double[] x);
  }

  private void forEach(RowVisitor visitor) {
    var x = new double[columns];
    int position = 0;
    for (Horizon.Segment segment : horizon.segments()) {
      for (int i = 0; i < segment.measurement().y().length; i++) {
        ExplicitRows.read(segment.measurement().design(), i, x, columns);
        visitor.visit(position++, x);
      }
    }
  }
}
