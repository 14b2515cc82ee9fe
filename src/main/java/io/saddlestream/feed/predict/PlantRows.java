package io.saddlestream.feed.predict;

import io.saddlestream.feed.Suspect;
import io.saddlestream.feed.features.ColumnRanges;
import io.saddlestream.feed.features.RecentRows;
import io.saddlestream.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A table of a plant's rows, in any order. Its arrays are shared, and are not to be changed. */
public final class PlantRows {
  private static final int PRIMING_ROWS = 500;

  /** A row with its gaps filled in, which leaves a variance open, and with its past. */
  record Prepared(
      int index,
      long time,
      double[] completed,
      float[][] taps,
      double excess,
      boolean filled,
      double gapVariance) {}

  private final long[] times;
  private final double[][] x;
  private final double[] y;
  private final int[] order;
  private final int[] complete;
  private final boolean hasGaps;

  /**
   * @param times of the rows; empty if they have none, and are taken as they stand
   * @param x each row's predictors, with NaN for a missing one; empty for a row that is passed over
   * @param y NaN where the target is not known
   */
  public PlantRows(long[] times, double[][] x, double[] y) {
    if (y.length != x.length || (times.length != 0 && times.length != x.length)) {
      throw new IllegalArgumentException("times, x and y must have one entry for each row");
    }
    this.times = times;
    this.x = x;
    this.y = y;
    var whole = new BitSet();
    var places = new int[x.length];
    int count = 0;
    boolean sorted = true;
    for (int i = 0; i < x.length; i++) {
      if (!Vectors.isUnknown(x[i])) {
        whole.set(i, Predictor.isComplete(x[i], 0, x[i].length));
        sorted &= times.length == 0 || count == 0 || times[places[count - 1]] <= times[i];
        places[count++] = i;
      }
    }
    order =
        sorted
            ? Arrays.copyOf(places, count)
            : Arrays.stream(places, 0, count)
                .boxed()
                .sorted(Comparator.comparingLong(i -> times[i]))
                .mapToInt(i -> i)
                .toArray();
    complete = IntStream.of(order).filter(i -> whole.get(i) && !Double.isNaN(y[i])).toArray();
    hasGaps = whole.cardinality() < count;
  }

  public long[] times() {
    return times;
  }

  public double[][] x() {
    return x;
  }

  public double[] y() {
    return y;
  }

  /** The places of the rows that have any predictor, the earliest first. */
  int[] order() {
    return order;
  }

  /** The places of those that have their target and all predictors, the earliest first. */
  public int[] complete() {
    return complete;
  }

  /** The usual time from row to row. */
  long step() {
    return times.length == 0 || order.length < 2
        ? 0
        : IntStream.range(1, order.length)
            .mapToLong(k -> times[order[k]] - times[order[k - 1]])
            .sorted()
            .skip(order.length / 2 - 1)
            .findFirst()
            .orElseThrow();
  }

  /** Without the targets that repeat a frozen reference, unless it rests at an end of its range. */
  public PlantRows withoutFrozenTargets() {
    int[] known = IntStream.of(order()).filter(i -> !Double.isNaN(y[i])).toArray();
    var runs = new ArrayList<int[]>();
    DoubleStream.Builder others = DoubleStream.builder();
    for (int from = 0, to = 1; from < known.length; from = to++) {
      while (to < known.length && y[known[to]] == y[known[from]]) {
        to++;
      }
      if (to - from > RecentTargets.FROZEN) {
        runs.add(Arrays.copyOfRange(known, from, to));
      } else {
        for (int k = from; k < to; k++) {
          others.add(y[known[k]]);
        }
      }
    }
    double[] moving = others.build().toArray();
    if (runs.isEmpty() || !RecentTargets.seldomRepeat(moving)) {
      return this;
    }
    ColumnRanges range =
        ColumnRanges.of(Arrays.stream(moving).mapToObj(value -> new double[] {value}).toList());
    double[] kept = y.clone();
    for (int[] run : runs) {
      boolean rowsMove = !Arrays.equals(x[run[0]], x[run[run.length - 1]]);
      if (rowsMove && y[run[0]] != 0 && range.isInner(0, y[run[0]])) {
        IntStream.of(run).skip(1).forEach(i -> kept[i] = Double.NaN);
      }
    }
    return new PlantRows(times, x, kept);
  }

  /**
   * Hands on the wanted rows in their order, as a stream would see them, and returns the predictors
   * that are silent or stuck at the end.
   *
   * @param w the linear estimate, by which a gap's variance is judged
   */
  List<Suspect> walk(
      double[] w, ColumnRanges ranges, long step, IntPredicate wanted, Consumer<Prepared> next) {
    int[] unread =
        IntStream.range(0, w.length)
            .filter(j -> IntStream.of(order).allMatch(i -> Double.isNaN(x[i][j])))
            .toArray();
    // A column without any reading is taken at its mean, and may be anywhere in its range.
    double unreadVariance =
        IntStream.of(unread).mapToDouble(j -> w[j] * w[j] * ranges.variance()[j]).sum();
    UnaryOperator<double[]> withMeans =
        row -> {
          double[] copy = unread.length == 0 ? row : row.clone();
          for (int j : unread) {
            copy[j] = ranges.mean()[j];
          }
          return copy;
        };
    var imputer = new Imputer(w.length);
    IntStream.of(order)
        .mapToObj(i -> withMeans.apply(x[i]))
        .filter(row -> Predictor.isComplete(row, 0, w.length))
        .limit(PRIMING_ROWS)
        .forEach(row -> imputer.add(row, 0));
    IntStream.range(0, w.length)
        .filter(j -> imputer.rows() == 0)
        .forEach(j -> imputer.firstSeen(j, ranges.mean()[j]));
    var faults = new ColumnFaults(w.length);
    var recent = new RecentRows(step);
    double[] previous = {};
    for (int i : order) {
      long time = times.length == 0 ? recent.count() * step : times[i];
      double[] filled = withMeans.apply(faults.screen(time, x[i], ranges));
      double excess = ranges.excess(filled);
      boolean gaps = !Predictor.isComplete(filled, 0, w.length);
      double variance =
          unreadVariance
              + (gaps ? imputer.fill(filled, w, previous, faults.persistence(ranges)) : 0);
      if (!gaps && excess == 0 && (hasGaps || wanted.test(i))) {
        imputer.add(filled, 0);
      }
      previous = excess == 0 ? filled : previous;
      recent.add(time, excess == 0 ? filled : null);
      if (wanted.test(i)) {
        next.accept(
            new Prepared(
                i,
                times.length == 0 ? 0 : time,
                SoftSensor.completed(x[i], filled),
                recent.taps(time, filled),
                excess,
                gaps || unread.length > 0,
                variance));
      }
    }
    return faults.suspects(ranges);
  }
}
