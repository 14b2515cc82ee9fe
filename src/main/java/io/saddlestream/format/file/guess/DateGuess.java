package io.saddlestream.format.file.guess;

import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Cells;
import io.saddlestream.format.Dates;
import io.saddlestream.format.Dates.DateOrder;
import io.saddlestream.format.Dates.TimeUnit;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Source;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells how the times of one column or header are spelled, from all of them together. */
public final class DateGuess {
  private static final long DAY = 86_400_000;

  /** In a header, such as "Date Time, GMT-04:00". */
  private static final Pattern OFFSET =
      Pattern.compile("(?i)(?:GMT|UTC) ?([-+])(0?\\d|1[0-4])(?::?([0-5]\\d))?(?!\\d)");

  private DateGuess() {}

  /**
   * The reading that fits all these cells.
   *
   * @param name of their column, which may state a zone or a unit
   */
  public static Dates of(List<String> cells, String name, Source source) throws BadFileException {
    DateOrder order = source.options().dates;
    TimeUnit unit = source.options().timeUnit;
    return new Dates(
        order == null ? order(cells, name, source) : order,
        unit == null ? unit(cells, name, source) : unit,
        zone(name, source));
  }

  /**
   * Numbers by which these times sort, for work that needs no more of them. One that cannot be read
   * stays beside the one before it. Null if the dates are ambiguous.
   */
  public static long @Nullable [] sortKeys(List<String> cells, String name, Source source) {
    Dates dates;
    try {
      dates = of(cells, name, source.quiet());
    } catch (BadFileException ambiguous) {
      return source.options().interval == null ? inAnyUnit(cells) : null;
    }
    long[] times = new long[cells.size()];
    for (int i = 0; i < times.length; i++) {
      try {
        times[i] = dates.millis(cells.get(i));
      } catch (BadRecordException e) {
        times[i] = i == 0 ? Long.MIN_VALUE : times[i - 1];
      }
    }
    dates.unfold(times, cells);
    // A clock without a date starts again each midnight.
    return cells.get(0).matches("\\d{1,2}:.*") ? null : times;
  }

  /** The order and the spacing of numbers need no unit. Null if others are among them. */
  private static long @Nullable [] inAnyUnit(List<String> cells) {
    double[] numbers = cells.stream().mapToDouble(Dates::number).toArray();
    if (!Arrays.stream(numbers).allMatch(each -> Math.abs(each) < 4e9)) {
      return null;
    }
    long distinct = Arrays.stream(numbers).distinct().count();
    for (double scale : new double[] {1e3, 1e6, 1e9}) {
      long[] keys = Arrays.stream(numbers).mapToLong(each -> Math.round(each * scale)).toArray();
      if (Arrays.stream(keys).distinct().count() == distinct) {
        return keys;
      }
    }
    return null;
  }

  /** The usual step between these times, which are in order; 0 if there are too few. */
  public static long step(long[] times) {
    long[] steps =
        IntStream.range(1, times.length)
            .mapToLong(i -> times[i] - times[i - 1])
            .filter(step -> step > 0)
            .sorted()
            .toArray();
    if (steps.length == 0) {
      return 0;
    }
    long median = steps[(steps.length - 1) / 2];
    // A clock's jitter must not make a minute 59.98 seconds.
    for (long round : new long[] {DAY, 3_600_000, 60_000, 1000, 100}) {
      long rounded = Math.round((double) median / round) * round;
      if (50 * Math.abs(rounded - median) <= median) {
        return rounded;
      }
    }
    return median;
  }

  private static ZoneId zone(String name, Source source) {
    ZoneId given = source.options().zone;
    Matcher offset = OFFSET.matcher(name);
    if (given != null || !offset.find()) {
      return given == null ? ZoneOffset.UTC : given;
    }
    int minutes =
        60 * Integer.parseInt(offset.group(2))
            + (offset.group(3) == null ? 0 : Integer.parseInt(offset.group(3)));
    return ZoneOffset.ofTotalSeconds((offset.group(1).equals("-") ? -60 : 60) * minutes);
  }

  private static DateOrder order(List<String> cells, String name, Source source)
      throws BadFileException {
    for (String cell : cells) {
      DateOrder shown = Dates.order(cell);
      if (shown != null) {
        return settled(shown, source);
      }
    }
    String unclear = cells.stream().filter(Dates::isAmbiguous).findFirst().orElse(null);
    if (unclear == null) {
      return DateOrder.DMY;
    }
    DateOrder likely = likelyOrder(cells, name);
    if (likely == null) {
      throw source.error(
          "the date "
              + Words.quote(unclear)
              + " may have the day or the month first; give --dates dmy or mdy");
    }
    source.note(
        "in %s the %s is taken to be first; --dates says otherwise"
            .formatted(Words.quote(unclear), likely == DateOrder.DMY ? "day" : "month"));
    return settled(likely, source);
  }

  /** A log of several readings a day runs through midnight to the next day, and not a month on. */
  private static @Nullable DateOrder likelyOrder(List<String> cells, String name) {
    boolean dayFirst = runsOn(cells, DateOrder.DMY);
    if (dayFirst != runsOn(cells, DateOrder.MDY)) {
      return dayFirst ? DateOrder.DMY : DateOrder.MDY;
    }
    // Onset's loggers head the column so, and put the month first unless told otherwise.
    return name.startsWith("Date Time, GMT") ? DateOrder.MDY : null;
  }

  private static boolean runsOn(List<String> cells, DateOrder order) {
    var dates = new Dates(order, TimeUnit.MS, ZoneOffset.UTC);
    var times = new TreeSet<Long>();
    for (String cell : cells) {
      try {
        times.add(dates.millis(cell));
      } catch (BadRecordException e) {
        // Its row is refused when it is read.
      }
    }
    long[] sorted = times.stream().mapToLong(Long::longValue).toArray();
    return IntStream.range(1, sorted.length)
        .anyMatch(i -> sorted[i] / DAY != sorted[i - 1] / DAY && sorted[i] - sorted[i - 1] < DAY);
  }

  private static DateOrder settled(DateOrder order, Source source) {
    source.findings().settled.put("dates", order.name().toLowerCase(Locale.ROOT));
    return order;
  }

  private static TimeUnit unit(List<String> cells, String name, Source source)
      throws BadFileException {
    double[] numbers = cells.stream().mapToDouble(Dates::number).filter(Double::isFinite).toArray();
    if (name.equals("X_Value")) {
      return TimeUnit.S;
    }
    if (numbers.length > 0 && cells.stream().filter(Cells::isNumber).allMatch(Dates::isCompact)) {
      source.note(Words.quote(cells.get(0)) + " is read as a date; --time-unit ms says otherwise");
      return TimeUnit.COMPACT;
    }

    if (numbers.length > 0
        && Arrays.stream(numbers).allMatch(day -> day > 30_000 && day < 60_000)
        && (name.equalsIgnoreCase("date") || areSecondsOfDays(numbers))) {
      source.note("dates are read as a spreadsheet's days; --time-unit says otherwise");
      return TimeUnit.EXCEL;
    }
    // As milliseconds these would be three weeks of 1970; as seconds they are 2001 to 2096.
    if (numbers.length > 0 && numbers[0] >= 1e9 && numbers[0] < 4e9) {
      source.note("times are read as seconds since 1970; --time-unit ms says otherwise");
      return TimeUnit.S;
    }
    for (double number : numbers) {
      if (number != Math.rint(number) && number < 4e9) {
        throw source.error(
            "the time " + number + " has a fraction and no unit; give --time-unit s, ms or excel");
      }
    }
    return TimeUnit.MS;
  }

  /** As in 45352.0416666667, which no clock of seconds would write. */
  private static boolean areSecondsOfDays(double[] numbers) {
    return Arrays.stream(numbers)
            .allMatch(day -> Math.abs(Math.IEEEremainder(day * 86_400, 1)) < 0.01)
        && Arrays.stream(numbers)
            .anyMatch(day -> Math.abs(Math.IEEEremainder(day * 1e4, 1)) > 0.01);
  }
}
