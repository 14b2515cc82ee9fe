package io.saddlestream.feed.features;

import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A feed's newest rows, from which a row gets the ones before it. Lags are counted in the usual
 * step between rows, so uneven times shift nothing. Across an outage the nearest later row stands
 * in.
 */
public final class RecentRows {
  /** The lags at which a row sees its past: each of the short ones, and ever fewer of the long. */
  private static final int[] LAGS =
      IntStream.concat(
              IntStream.rangeClosed(0, 24),
              IntStream.of(26, 28, 30, 32, 36, 40, 44, 48, 56, 64, 72, 80, 96, 112, 128, 160))
          .toArray();

  public static final int TAPS = LAGS.length;
  public static final int LONGEST_LAG = LAGS[TAPS - 1];
  public static final int CAPACITY = 256;

  /** A row stands for a time up to so many steps after it. */
  private static final double HELD_STEPS = 4;

  private static final float[] LEFT_OUT = {};

  private final long[] times;
  private final float[][] rows;
  private long count;
  private long step;

  /** With this usual step so far, in milliseconds. */
  public RecentRows(long step) {
    this(new long[CAPACITY], new float[CAPACITY][], 0, step);
  }

  private RecentRows(long[] times, float[][] rows, long count, long step) {
    this.times = times;
    this.rows = rows;
    this.count = count;
    this.step = step;
  }

  public static int lag(int tap) {
    return LAGS[tap];
  }

  /** The first tap whose lag is at least this one. */
  static int tap(int lag) {
    int found = Arrays.binarySearch(LAGS, lag);
    return found >= 0 ? found : -found - 1;
  }

  /** In milliseconds. It is 0 where rows share their times, and lags then count rows. */
  public long step() {
    return step;
  }

  /** How many rows there have been. */
  public long count() {
    return count;
  }

  /** Adds the newest row. Null keeps the place of one that later rows must not see. */
  public void add(long time, double @Nullable [] x) {
    times[slot(count)] = time;
    rows[slot(count++)] = x == null ? LEFT_OUT : floats(x);
  }

  /** Adds so much to one column, in the rows whose times pass the test. */
  public void shift(int column, LongPredicate when, double by) {
    for (int i = 0; i < Math.min(count, CAPACITY) && by != 0; i++) {
      if (rows[i].length > 0 && when.test(times[i])) {
        // Samples share these rows.
        rows[i] = rows[i].clone();
        rows[i][column] += (float) by;
      }
    }
  }

  /** After a row has been added, takes the usual step anew if that is due. */
  public void followStep() {
    if (count % 32 == 0 || (count < 32 && count > 1)) {
      long median = medianStep();
      // A step that wavered would change what each lag means.
      step = Math.abs(median - step) > (count <= 32 ? 0 : 0.3 * step) ? median : step;
    }
  }

  private long medianStep() {
    long[] steps =
        LongStream.range(oldest() + 1, count)
            .map(i -> Math.abs(times[slot(i)] - times[slot(i - 1)]))
            .sorted()
            .toArray();
    return steps[steps.length / 2];
  }

  /** Whether the rows before this time are still here, as far as they ever were. */
  public boolean reaches(long time) {
    return count <= CAPACITY
        || time >= times[slot(oldest() + LONGEST_LAG)]
        || time >= times[slot(count - 1)];
  }

  /** The row x, which was added with this time, and then its past at each further lag. */
  public float[][] taps(long time, double[] x) {
    long at = count - 1;
    while (at > oldest() && times[slot(at)] > time) {
      at--;
    }
    var taps = new float[TAPS][];
    float[] own = floats(x);
    taps[0] = at >= 0 && Arrays.equals(own, rows[slot(at)]) ? rows[slot(at)] : own;
    for (int tap = 1; tap < TAPS; tap++) {
      double wanted = time - (LAGS[tap] - 0.5) * step;
      at -= step == 0 ? LAGS[tap] - LAGS[tap - 1] : 0;
      while (step > 0 && at >= oldest() && (times[slot(at)] > wanted || cameLate(at))) {
        at--;
      }
      boolean found =
          at >= oldest()
              && rows[slot(at)].length > 0
              && (step == 0 || wanted - times[slot(at)] <= HELD_STEPS * step);
      taps[tap] = found ? rows[slot(at)] : taps[tap - 1];
    }
    return taps;
  }

  private boolean cameLate(long row) {
    return row > oldest() && times[slot(row)] < times[slot(row - 1)];
  }

  private long oldest() {
    return Math.max(0, count - CAPACITY);
  }

  private static int slot(long row) {
    return (int) (row % CAPACITY);
  }

  private static float[] floats(double[] x) {
    var row = new float[x.length];
    for (int j = 0; j < row.length; j++) {
      row[j] = (float) Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, x[j]));
    }
    return row;
  }

  public RecentRows rearranged(ColumnOrder order) {
    RecentRows moved = copy();
    for (int i = 0; i < Math.min(count, CAPACITY); i++) {
      moved.rows[i] = order.of(rows[i]);
    }
    return moved;
  }

  public RecentRows copy() {
    return new RecentRows(times.clone(), rows.clone(), count, step);
  }

  public void write(DataOutput out) throws IOException {
    out.writeLong(count);
    out.writeLong(step);
    for (int i = 0; i < Math.min(count, CAPACITY); i++) {
      out.writeLong(times[i]);
      Binary.write(rows[i], out);
    }
  }

  public static RecentRows read(DataInput in) throws IOException {
    var read =
        new RecentRows(new long[CAPACITY], new float[CAPACITY][], in.readLong(), in.readLong());
    for (int i = 0; i < Math.min(read.count, CAPACITY); i++) {
      read.times[i] = in.readLong();
      read.rows[i] = Binary.floats(in);
    }
    return read;
  }
}
