package io.saddlestream.format.file.guess;

import io.saddlestream.format.Cells;
import io.saddlestream.format.Dates;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.source.Columns;
import io.saddlestream.format.file.source.Row;
import io.saddlestream.format.file.source.Sheet;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds the columns that only say something about others: the parts of a time, flags of quality,
 * and what an earlier run added. They are set aside, and what they say is put into the cells that
 * it is about.
 */
public final class Annotations {
  private static final int NONE = Columns.NONE;
  private static final int JUDGED = 2000;
  private static final Pattern FLAG_NAME =
      Pattern.compile(
          "(?is)(.*?)[\\W_]*(quality|qual|status|flags?|qc|qf|(?<![a-z])q)(?:[\\W_]*(?:flag|code))?[\\W_]*(.*)");
  private static final Pattern GOOD =
      Pattern.compile("(?is)(status)?(good|ok|valid|uncertain|questionable|suspect)([^a-z].*)?");

  /** Classic OPC's qualities are bad below 64, and good from 192 to 255. */
  private static final int OPC_UNCERTAIN = 64;

  private static final int OPC_GOOD = 192;

  /** A column of flags, and the columns of the readings that it judges. */
  private record Flags(int column, int[] readings) {}

  private final Sheet sheet;
  private final List<Row> sample;
  private final Set<String> wanted;
  private final BitSet aside = new BitSet();
  private final List<Flags> flags = new ArrayList<>();

  // The columns of a time's parts. The day's takes the whole time.
  private int year = NONE;
  private int month = NONE;
  private int day = NONE;
  private int hour = NONE;
  private int minute = NONE;
  private boolean hourHasMinutes;

  private Annotations(Sheet sheet) {
    this.sheet = sheet;
    sample = sheet.sample().subList(0, Math.min(JUDGED, sheet.sample().size()));
    wanted = sheet.source().expectedNames();
  }

  public static Sheet applied(Sheet sheet) {
    var found = new Annotations(sheet);
    found.findTime();
    for (int column = 0; column < sheet.header().size(); column++) {
      if (found.isFree(column) && found.isAdded(column)) {
        found.setAside(column, "is no reading, and is left out");
      } else if (found.isFree(column)) {
        found.findFlags(column);
      }
    }
    return found.aside.isEmpty() ? sheet : sheet.annotated(found.aside, found::apply);
  }

  /** A column that the user has named keeps its role. */
  private boolean isFree(int column) {
    return column != NONE
        && !aside.get(column)
        && !wanted.contains(Words.fold(sheet.name(column)))
        && !sheet.isIgnored(column);
  }

  private void setAside(int column, String role) {
    aside.set(column);
    sheet.source().note(sheet.describe(column) + " " + role);
  }

  /** By {@code --predictions}, by {@code --mark}, or by pandas for its index. */
  private boolean isAdded(int column) {
    String name = sheet.header().get(column);
    List<String> names = sheet.header();
    String stem = name.replaceFirst("(predicted|low|high|status)$", "");
    return (!stem.equals(name)
            && names.contains(stem + "predicted")
            && names.contains(stem + "low"))
        || (name.endsWith(" filled") && names.contains(name.replaceFirst(" filled$", "")))
        || (name.matches("__index_level_\\d+__") && !sheet.isDates(column));
  }

  private void findTime() {
    String given = sheet.source().options().timeColumn;
    int dates =
        IntStream.range(0, Math.min(sheet.width(), 50))
            .filter(sheet::isDates)
            .filter(column -> !sample.get(0).text(column).matches("\\d{1,2}:.*"))
            .findFirst()
            .orElse(NONE);
    if (dates == NONE) {
      year = part(2100, "year", "yr", "yyyy");
      month = part(12, "month", "mo", "mon", "mm");
      day =
          month == NONE
              ? part(366, "doy", "jday", "day of year", "day_of_year", "day")
              : part(31, "day", "dd", "dy");
    } else if (sample.stream()
        .noneMatch(row -> row.text(dates).contains(":") || row.text(dates).matches("\\d{9,}"))) {
      day = dates;
    }
    if (day == NONE
        || (dates == NONE && year == NONE)
        || (given != null && sheet.named(given) != day)) {
      day = NONE;
      return;
    }
    hour = part(2400, "hour", "hr", "hh", "hour ending", "hour_ending", "hhmm");
    minute = hour == NONE ? NONE : part(59, "minute", "min", "mn");
    hourHasMinutes = hour != NONE && sample.stream().anyMatch(row -> number(row, hour) > 24);
    IntStream.of(year, month, hour, minute)
        .filter(column -> column != NONE)
        .forEach(
            column -> setAside(column, "is part of the time; --time-column none says otherwise"));
    day = aside.isEmpty() ? NONE : day;
  }

  /** The column of whole numbers up to {@code most} that has one of these names, or NONE. */
  private int part(int most, String... names) {
    int column = sheet.find(names);
    return isFree(column)
            && sample.stream()
                    .filter(
                        row ->
                            row.text(column).matches("\\d{1,4}(\\.0)?")
                                && number(row, column) <= most)
                    .count()
                > 0.9 * sample.size()
        ? column
        : NONE;
  }

  private void findFlags(int column) {
    Matcher name = FLAG_NAME.matcher(sheet.name(column));
    boolean named = name.matches();
    if (!named && !sheet.isText(column)) {
      return;
    }
    int own = named ? sheet.named(name.group(1) + name.group(3)) : NONE;
    List<String> cells =
        sample.stream()
            .map(row -> row.text(column))
            .filter(cell -> !cell.isEmpty())
            .distinct()
            .toList();
    boolean words =
        cells.stream()
            .allMatch(
                cell ->
                    GOOD.matcher(cell).matches()
                        || Cells.isBadQuality(cell)
                        || Cells.isMissing(cell));
    boolean opc =
        named
            && cells.size() < 10
            && cells.contains("" + OPC_GOOD)
            && cells.stream().allMatch(cell -> cell.matches("\\d{1,3}"));
    if (opc || (words && !cells.isEmpty())) {
      flags.add(
          new Flags(column, own == NONE || own == column ? judgedBy(column) : new int[] {own}));
      setAside(
          column,
          "flags readings, and the bad ones are gaps; --ignore %d keeps them"
              .formatted(column + 1));
    }
  }

  /** The readings on its left; or all, if it stands before them or alone after them. */
  private int[] judgedBy(int flag) {
    int[] readings =
        IntStream.range(0, sheet.width())
            .filter(
                column ->
                    column != flag
                        && !aside.get(column)
                        && column != day
                        && !sheet.isText(column)
                        && !sheet.isDates(column)
                        && !sheet.isCounter(column)
                        && !sheet
                            .name(column)
                            .matches(
                                "(?is).*(time|epoch).*|ts|feed|stddev|.*(tag|sensor|station|device|channel)[ _]?(id|code)?"))
            .toArray();
    int[] before = IntStream.of(readings).filter(column -> column < flag).toArray();
    return before.length == 0 || (before.length == readings.length && flags.isEmpty())
        ? readings
        : new int[] {before[before.length - 1]};
  }

  private Row apply(Row row) {
    if (!(row instanceof Row.OfText text) || row.size() != sheet.width()) {
      return row;
    }
    var cells = new ArrayList<>(text.cells());
    for (Flags each : flags) {
      if (Cells.isBadQuality(row.text(each.column)) || number(row, each.column) < OPC_UNCERTAIN) {
        IntStream.of(each.readings).forEach(column -> cells.set(column, ""));
      }
    }
    if (day != NONE) {
      cells.set(day, time(row));
    }
    return new Row.OfText(row.line(), cells, text.decimal(), text.missing(), text.saved());
  }

  /** Parts that are no date or no clock give a text that is refused when it is read. */
  private String time(Row row) {
    String date = row.text(day);
    if (year != NONE) {
      double years =
          number(row, year) + (number(row, year) >= 100 ? 0 : number(row, year) < 69 ? 2000 : 1900);
      date =
          month == NONE && number(row, day) >= 1 && years > 0
              ? LocalDate.of((int) Math.min(years, 9999), 1, 1)
                  .plusDays((int) number(row, day) - 1L)
                  .toString()
              : String.format(
                  Locale.ROOT, "%.0f-%02.0f-%02.0f", years, number(row, month), number(row, day));
    }
    double hours = number(row, hour);
    double minutes = hourHasMinutes ? hours % 100 : minute == NONE ? 0 : number(row, minute);
    return hour == NONE
        ? date
        : String.format(
            Locale.ROOT,
            Dates.isCompact(date) ? "%s %02.0f%02.0f" : "%s %02.0f:%02.0f",
            date,
            hourHasMinutes ? Math.floor(hours / 100) : hours,
            minutes);
  }

  private static double number(Row row, int column) {
    return column == NONE ? Double.NaN : Dates.number(row.text(column));
  }
}
