package io.saddlestream.format.file.table;

import io.saddlestream.format.Times;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.guess.DateGuess;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Source;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each of a table's times its column in w, so that absent rows become empty columns.
 *
 * @param columns for each of the table's rows
 * @param times for each column; empty if the rows have none that can be used
 */
record TimeGrid(int[] columns, int width, long[] times) {
  private static final long HOUR = 3_600_000;
  private static final long DAY = 24 * HOUR;

  /**
   * Absent rows add at most so many columns for each row, or so many in all. Longer outages are
   * shortened.
   */
  private static final int ADDED_FOR_A_ROW = 3;

  private static final int ADDED_IN_ALL = 500;

  /** The step that {@code --interval} gives, in milliseconds; or 0. */
  static long interval(Source source) throws BadFileException {
    String given = source.options().interval;
    double millis = given == null ? 0 : Times.parseDuration(given);
    if (given != null && !(millis >= 1 && millis < Times.LATEST)) {
      throw source.error(
          "--interval must be a time such as 10s or 1min, not " + Words.quote(given));
    }
    return (long) millis;
  }

  /** Rows in the order of the file, in even steps. */
  static TimeGrid untimed(int rows) {
    return new TimeGrid(IntStream.range(0, rows).toArray(), rows, new long[0]);
  }

  /** Each row keeps a column of its own, however near the one before it is. */
  static TimeGrid of(long[] given) {
    long[] times = withClockChanges(given);
    int[] order =
        IntStream.range(0, times.length)
            .boxed()
            .sorted(Comparator.comparingLong(row -> times[row]))
            .mapToInt(row -> row)
            .toArray();
    long[] sorted = Arrays.stream(order).mapToLong(row -> times[row]).toArray();
    long step = step(sorted);
    var leaps = new long[order.length];
    Arrays.setAll(
        leaps,
        i ->
            i == 0
                ? 0
                : step == 0
                    ? 1
                    : Math.max(1, Math.round(((double) sorted[i] - sorted[i - 1]) / step)));
    shorten(leaps, step > 0 && DAY % step == 0 ? DAY / step : 1);
    var columns = new int[order.length];
    var grid = new long[1 + (int) Arrays.stream(leaps).sum()];
    for (int i = 0, column = 0; i < order.length; i++) {
      for (int absent = 1; absent < leaps[i]; absent++) {
        grid[column + absent] = sorted[i - 1] + absent * step;
      }
      column += (int) leaps[i];
      columns[order[i]] = column;
      grid[column] = given[order[i]];
    }
    return new TimeGrid(columns, grid.length, step == 0 ? new long[0] : grid);
  }

  /** Times that go back to repeat one hour, and otherwise rise, have met the end of summer time. */
  private static long[] withClockChanges(long[] given) {
    long step = DateGuess.step(Arrays.stream(given).sorted().toArray());
    long[] times = given.clone();
    long added = 0;
    long changed = 0;
    for (int row = 1; row < times.length; row++) {
      if (given[row] < given[row - 1]) {
        if (given[row - 1] - given[row] + step != HOUR
            || (added > 0 && given[row] - changed < 300 * DAY)) {
          return given;
        }
        added += HOUR;
        changed = given[row];
      }
      times[row] += added;
    }
    return times;
  }

  /**
   * The usual step, or a short one if they are uneven; 0 if most rows share their time with
   * another.
   */
  private static long step(long[] sorted) {
    long[] steps =
        IntStream.range(1, sorted.length)
            .mapToLong(i -> sorted[i] - sorted[i - 1])
            .filter(step -> step > 0)
            .sorted()
            .toArray();
    if (2 * steps.length < sorted.length) {
      return 0;
    }
    long usual = DateGuess.step(sorted);
    return steps[steps.length / 4] < 0.75 * usual ? steps[steps.length / 4] : usual;
  }

  /** By whole days, where the outage is that long, so that each row keeps its time of day. */
  private static void shorten(long[] leaps, long day) {
    long allowed = (1L + ADDED_FOR_A_ROW) * leaps.length + ADDED_IN_ALL;
    for (long longest = allowed;
        Arrays.stream(leaps).asDoubleStream().sum() > allowed;
        longest /= 2) {
      for (int i = 0; i < leaps.length; i++) {
        leaps[i] =
            leaps[i] <= longest
                ? leaps[i]
                : longest - (day <= longest ? Math.floorMod(longest - leaps[i], day) : 0);
      }
    }
  }

  /**
   * In even steps of this length, which several rows may share. Null if that takes more columns
   * than these.
   */
  static @Nullable TimeGrid even(long[] times, long step, long most) {
    long[] places =
        Arrays.stream(times).map(time -> Math.floorDiv(time + step / 2, step)).toArray();
    LongSummaryStatistics span = Arrays.stream(places).summaryStatistics();
    long width = span.getMax() - span.getMin() + 1;
    return width > most || width < 1
        ? null
        : new TimeGrid(
            Arrays.stream(places).mapToInt(place -> (int) (place - span.getMin())).toArray(),
            (int) width,
            LongStream.range(0, width).map(column -> (span.getMin() + column) * step).toArray());
  }

  /** The time of a column, which is its number if there is none. */
  long time(int column) {
    return times.length == 0 ? column : times[column];
  }
}
