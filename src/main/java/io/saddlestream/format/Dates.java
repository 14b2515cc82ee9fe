package io.saddlestream.format;

import io.saddlestream.format.Cells.Decimal;
import java.io.Serializable;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads times, as dates in the usual spellings or as numbers.
 *
 * @param order null refuses the dates that do not show it
 * @param zone of dates without an offset
 */
public record Dates(@Nullable DateOrder order, TimeUnit unit, ZoneId zone) implements Serializable {
  /** What messages are read by, unless a configuration says otherwise. */
  public static final Dates DEFAULT = new Dates(null, TimeUnit.MS, ZoneOffset.UTC);

  /** Whether 01/02/2024 has the day or the month first. */
  public enum DateOrder {
    DMY,
    MDY
  }

  /** What a number counts: a unit since 1970, a spreadsheet's days, or digits as in 20240408. */
  public enum TimeUnit {
    MS,
    S,
    US,
    NS,
    EXCEL,
    COMPACT
  }

  private static final String MONTHS = "janfebmaraprmayjunjulaugsepoctnovdec";
  private static final String PART =
      "(\\d{1,4}|(?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)[a-z]*)";
  private static final String GAP = "(?:st|nd|rd|th)?([-/. ,]{1,2})";
  private static final String CLOCK =
      "(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)? ?([ap]m)? ?(?:z|utc|gmt)?([-+]\\d\\d(?::?\\d\\d)?)?";

  /** Groups 1, 3 and 5 are the date's parts, and 6 to 11 the clock's. Either may be absent. */
  private static final Pattern DATE =
      Pattern.compile(
          "(?:(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
              + (PART + GAP + PART + GAP + "(\\d{1,4})")
              + "(?:$|[t ,_]+))?(?:"
              + CLOCK
              + ")?");

  private static final Pattern SPACES = Pattern.compile("\\h+");

  /** ISO 8601's basic form, from 1950 to 2099: a date, and perhaps a time of day and a Z. */
  private static final Pattern COMPACT =
      Pattern.compile(
          "(19[5-9]\\d|20\\d\\d)(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])"
              + "(?:[Tt _]?([01]\\d|2[0-4])(?:([0-5]\\d)([0-5]\\d)?)?([Zz])?)?");

  private static final Pattern UTC = Pattern.compile("(?i).*(z|utc|gmt)");

  private static final long DAY = 86_400_000;

  /** Spreadsheets count days from 30 December 1899. */
  private static final int EXCEL_EPOCH = 25_569;

  public static boolean isDate(String cell) {
    return !Cells.isNumber(cell) && (match(cell) != null || isCompact(cell));
  }

  public static boolean isCompact(String cell) {
    return COMPACT.matcher(cell).matches();
  }

  /** Whether it is a number as large as today's time in some unit. */
  public static boolean isEpoch(String cell) {
    return number(cell) >= 1e9;
  }

  /** The order that a date shows, as 25/03/2024 does; null if it shows none or needs none. */
  public static @Nullable DateOrder order(String cell) {
    Matcher date = match(cell);
    return date == null || !needsOrder(date) ? null : order(date);
  }

  /** Whether the date is another with the day first than with the month first. */
  public static boolean isAmbiguous(String cell) {
    Matcher date = match(cell);
    return date != null
        && needsOrder(date)
        && order(date) == null
        && Integer.parseInt(date.group(1)) != Integer.parseInt(date.group(3));
  }

  private static boolean needsOrder(Matcher date) {
    return date.group(1) != null
        && !isYearFirst(date)
        && !isName(date.group(1))
        && !isName(date.group(3));
  }

  private static @Nullable DateOrder order(Matcher date) {
    if (Integer.parseInt(date.group(3)) > 12) {
      return DateOrder.MDY;
    }
    // No country that writes its dates with dots puts the month first.
    return Integer.parseInt(date.group(1)) > 12 || date.group(2).startsWith(".")
        ? DateOrder.DMY
        : null;
  }

  /** A number that would lie beyond the year 9999 in milliseconds counts a finer unit. */
  public long millis(double number) throws BadRecordException {
    double millis =
        switch (unit) {
          case MS -> number <= Times.LATEST ? Math.floor(number) : finer(number);
          case US -> number / 1e3;
          case NS -> number / 1e6;
          case COMPACT -> Double.NaN;
          case S -> 1000 * number;
          case EXCEL -> local((number - EXCEL_EPOCH) * DAY);
        };
    if (!(Math.abs(millis) <= Times.LATEST)) {
      throw new BadRecordException("the number " + number + " is not a time before the year 10000");
    }
    return Math.round(millis);
  }

  /** From 1978 to 2286, microseconds and nanoseconds cannot be taken for each other. */
  private static double finer(double number) {
    if (number < 1e16) {
      return number / 1e3;
    }
    return number >= 1000.0 * Times.LATEST && number < 1e19 ? number / 1e6 : Double.NaN;
  }

  /** Milliseconds since the epoch. */
  public long millis(String cell) throws BadRecordException {
    Matcher compact = COMPACT.matcher(cell);
    if (compact.matches() && (unit == TimeUnit.COMPACT || !Cells.isNumber(cell))) {
      return millis(
          compact.replaceFirst(
              "$1-$2-$3"
                  + (compact.group(4) == null ? "" : compact.group(5) == null ? " $4:00" : " $4:$5")
                  + (compact.group(6) == null ? "" : ":$6")
                  + "$7"));
    }
    double number = number(cell);
    if (!Double.isNaN(number)) {
      return millis(number);
    }
    Matcher date = match(cell);
    if (date == null) {
      throw new BadRecordException(Words.quote(cell) + " is not a time");
    }
    if (order == null && isAmbiguous(cell)) {
      throw new BadRecordException(
          "the date "
              + Words.quote(cell)
              + " may have the day or the month first; set messages.dates to dmy or mdy");
    }
    return millis(date, cell);
  }

  private long millis(Matcher date, String cell) throws BadRecordException {
    try {
      LocalDate day = date.group(1) == null ? LocalDate.EPOCH : day(date);
      LocalDateTime time = date.group(6) == null ? day.atStartOfDay() : time(day, date);
      boolean utc = UTC.matcher(cell).matches();
      ZoneId offset =
          date.group(11) != null ? ZoneOffset.of(date.group(11)) : utc ? ZoneOffset.UTC : zone;
      return time.atZone(offset).toInstant().toEpochMilli();
    } catch (DateTimeException | NumberFormatException e) {
      throw new BadRecordException(Words.quote(cell) + " is no date of the calendar");
    }
  }

  /**
   * Reads the times of one series, which were read one by one, again where the zone's clocks show
   * an hour twice. A time in that hour is its second if it has been seen already, or once the times
   * have turned back.
   *
   * @param times of {@code cells}, in the order of the file; changed in place
   */
  public void unfold(long[] times, List<String> cells) {
    boolean newestFirst = times.length > 1 && times[0] > times[times.length - 1];

    long highest = Long.MIN_VALUE;
    boolean turned = false;
    for (int step = 0; step < times.length && !zone.getRules().isFixedOffset(); step++) {
      int i = newestFirst ? times.length - 1 - step : step;
      ZonedDateTime first = Instant.ofEpochMilli(times[i]).atZone(zone);
      long second = first.withLaterOffsetAtOverlap().toInstant().toEpochMilli();
      if (second == times[i] || !isLocal(cells.get(i))) {
        highest = Long.MIN_VALUE;
        turned = false;
        continue;
      }
      turned |= times[i] < highest;
      boolean again = turned || times[i] == highest;
      highest = Math.max(highest, times[i]);
      times[i] = again ? second : times[i];
    }
  }

  /** A time that has its own offset is the same in any zone. */
  private boolean isLocal(String cell) {
    try {
      return new Dates(order, unit, ZoneOffset.MAX).millis(cell) != millis(cell);
    } catch (BadRecordException e) {
      return false;
    }
  }

  /** The instant at which the zone's clocks show this time. */
  public double local(double millis) {
    if (!(Math.abs(millis) <= Times.LATEST)) {
      return millis;
    }
    var shown = LocalDateTime.ofInstant(Instant.ofEpochMilli(Math.round(millis)), ZoneOffset.UTC);
    return (double) shown.atZone(zone).toInstant().toEpochMilli();
  }

  private LocalDate day(Matcher date) {
    String first = date.group(1);
    String second = date.group(3);
    int last = Integer.parseInt(date.group(5));
    if (isYearFirst(date)) {
      return LocalDate.of(Integer.parseInt(first), month(second), last);
    }
    // Two-digit years turn at 1969, as in POSIX.
    int year = date.group(5).length() > 2 ? last : last + (last < 69 ? 2000 : 1900);
    boolean monthFirst =
        isName(first)
            || (!isName(second) && (order == null ? order(date) : order) == DateOrder.MDY);
    return monthFirst
        ? LocalDate.of(year, month(first), Integer.parseInt(second))
        : LocalDate.of(year, month(second), Integer.parseInt(first));
  }

  /** 24:00 is the end of the day, as ISO 8601 and hourly reports have it. */
  private static LocalDateTime time(LocalDate day, Matcher date) {
    int hour = Integer.parseInt(date.group(6));
    if (date.group(10) != null) {
      hour = hour % 12 + (date.group(10).equals("pm") ? 12 : 0);
    }
    String fraction = date.group(9) == null ? "" : date.group(9);
    int minute = Integer.parseInt(date.group(7));
    return day.plusDays(hour == 24 ? 1 : 0)
        .atTime(
            hour == 24 ? 0 : hour,
            minute,
            date.group(8) == null ? 0 : Integer.parseInt(date.group(8)),
            Integer.parseInt((fraction + "000000000").substring(0, 9)));
  }

  /** A numeric time, or NaN. */
  public static double number(String cell) {
    double number = Cells.parse(cell, Decimal.POINT);
    return Double.isNaN(number) ? Cells.parse(cell, Decimal.COMMA) : number;
  }

  private static @Nullable Matcher match(String cell) {
    if (cell.isEmpty() || cell.length() > 60) {
      return null;
    }
    Matcher date = DATE.matcher(SPACES.matcher(cell.toLowerCase(Locale.ROOT)).replaceAll(" "));
    return date.matches() ? date : null;
  }

  private static boolean isYearFirst(Matcher date) {
    return !isName(date.group(1)) && date.group(1).length() > 2;
  }

  private static boolean isName(String part) {
    return Character.isLetter(part.charAt(0));
  }

  private static int month(String part) {
    return isName(part) ? MONTHS.indexOf(part.substring(0, 3)) / 3 + 1 : Integer.parseInt(part);
  }
}
