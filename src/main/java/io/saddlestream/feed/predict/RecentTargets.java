package io.saddlestream.feed.predict;

import io.saddlestream.feed.SensorKind;
import io.saddlestream.feed.features.ColumnRanges;
import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A feed's newest targets, and the bounds that they have shown. Immutable.
 *
 * @param time of the last one's row
 * @param from that of the first target ever
 */
record RecentTargets(double[] values, long from, long time, double floor, double ceiling) {
  static final RecentTargets NONE =
      new RecentTargets(new double[0], 0, 0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  private static final int KEPT = 128;

  /** So many equal targets in a row are a frozen reference, where targets seldom repeat. */
  static final int FROZEN = 6;

  double last() {
    return values.length == 0 ? Double.NaN : values[values.length - 1];
  }

  SensorKind bounds() {
    return floor < ceiling ? SensorKind.between(floor, ceiling) : SensorKind.ANY;
  }

  /**
   * With the next target, which is the last column of the ranges. One that crosses a bound
   * disproves it.
   */
  RecentTargets with(long at, double y, ColumnRanges ranges) {
    double[] kept = Arrays.copyOfRange(values, values.length < KEPT ? 0 : 1, values.length + 1);
    kept[kept.length - 1] = y;
    int target = ranges.min().length - 1;
    double slack = 0.01 * ranges.width(target);
    SensorKind shown = ranges.rows() % 16 == 0 ? TargetBounds.of(kept) : SensorKind.ANY;
    double low =
        Math.abs(shown.min() - ranges.min()[target]) <= slack
            ? Math.min(shown.min(), ranges.min()[target])
            : y < floor - slack ? Double.NEGATIVE_INFINITY : Math.min(floor, y);
    double high =
        Math.abs(shown.max() - ranges.max()[target]) <= slack
            ? Math.max(shown.max(), ranges.max()[target])
            : y > ceiling + slack ? Double.POSITIVE_INFINITY : Math.max(ceiling, y);
    return new RecentTargets(kept, values.length == 0 ? at : from, at, low, high);
  }

  /**
   * After a target that was not taken, so that one wrong clock does not make all later ones seem
   * old.
   */
  RecentTargets dated(long at) {
    return new RecentTargets(values, from, at, floor, ceiling);
  }

  /** Whether this target goes on with a run of equal ones that the others make unlikely. */
  boolean isFrozenAt(double y) {
    int run = 0;
    while (run < values.length && values[values.length - 1 - run] == y) {
      run++;
    }
    return run >= FROZEN && seldomRepeat(Arrays.copyOf(values, values.length - run));
  }

  static boolean seldomRepeat(double[] targets) {
    return targets.length >= 2 * FROZEN
        && 5 * IntStream.range(1, targets.length).filter(i -> targets[i] == targets[i - 1]).count()
            < targets.length;
  }

  void write(DataOutput out) throws IOException {
    Binary.write(values, out);
    out.writeLong(from);
    out.writeLong(time);
    out.writeDouble(floor);
    out.writeDouble(ceiling);
  }

  static RecentTargets read(DataInput in) throws IOException {
    return new RecentTargets(
        Binary.doubles(in), in.readLong(), in.readLong(), in.readDouble(), in.readDouble());
  }
}
