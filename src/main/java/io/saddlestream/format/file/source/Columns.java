package io.saddlestream.format.file.source;

import io.saddlestream.format.Cells;
import io.saddlestream.format.Dates;
import io.saddlestream.format.Words;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Hands out a sheet's columns to their roles, each column once. What is left holds the values. */
public final class Columns {
  public static final int NONE = -1;

  private final Sheet sheet;
  private final BitSet taken = new BitSet();

  public Columns(Sheet sheet) throws BadFileException {
    this.sheet = sheet;
    Arrays.stream(sheet.chosen()).forEach(taken::set);
    IntStream.range(0, sheet.width()).filter(sheet::isAside).forEach(taken::set);
    for (String ignored : sheet.source().options().ignored) {
      // A configuration serves other files too, which may not have the column.
      if (!sheet.source().options().isConfigured("ignore")
          || sheet.named(ignored) >= 0
          || ignored.matches("\\d+")) {
        taken.set(sheet.resolve("--ignore", ignored));
      }
    }
  }

  /** Takes the column, and returns it; or returns {@link #NONE} if it has a role already. */
  public int take(int column) {
    if (column == NONE || taken.get(column)) {
      return NONE;
    }
    taken.set(column);
    return column;
  }

  /** Takes the column that was given as the times, or is named so, or holds dates. */
  public int takeTime() throws BadFileException {
    String given = sheet.source().options().timeColumn;
    if (given != null) {
      return given.equalsIgnoreCase("none") ? NONE : take(sheet.resolve("--time-column", given));
    }
    for (int column = 0; column < Math.min(sheet.width(), 50); column++) {
      if (!taken.get(column) && sheet.isDates(column)) {
        return take(column);
      }
    }
    int named = sheet.find("time", "timestamp", "datetime", "date", "x_value");
    for (int column = 0; named == NONE && column < Math.min(sheet.header().size(), 50); column++) {
      if (sheet.name(column).matches("(?is).*(time|epoch|unix).*|ts")
          && Dates.isEpoch(sheet.sample().get(0).text(column))) {
        named = column;
      }
    }
    return named == NONE || sheet.isText(named) || sheet.isEmpty(named) ? NONE : take(named);
  }

  /** Takes a column of clock times that follows the one of dates. */
  public int takeClock(int dates) {
    return dates != NONE
            && dates + 1 < sheet.width()
            && sheet.isDates(dates + 1)
            && sheet.sample().get(0).text(dates + 1).matches("\\d{1,2}:.*")
        ? take(dates + 1)
        : NONE;
  }

  /** Takes the first column that is left, if it names or numbers the rows. */
  public int takeLabels() {
    int first = taken.nextClearBit(0);
    boolean labels = first < sheet.width() && (sheet.isRowIndex(first) || sheet.isText(first));
    return labels && sheet.chosen().length == 0 && taken.cardinality() + 1 < sheet.width()
        ? take(first)
        : NONE;
  }

  /** Takes the columns that number the records, or repeat the time, and returns them. */
  public int[] takeCounters() {
    return takeAll(column -> sheet.isCounter(column) || sheet.name(column).equals("X_Value"));
  }

  /** Takes the columns of words that are left, and returns them. */
  public int[] takeWords() {
    return takeAll(sheet::isWords);
  }

  /** Takes the columns without any value that are left, and returns them. */
  public int[] takeEmpty() {
    return takeAll(sheet::isEmpty);
  }

  private int[] takeAll(IntPredicate wanted) {
    int[] columns =
        IntStream.range(0, sheet.width()).filter(c -> !taken.get(c) && wanted.test(c)).toArray();
    Arrays.stream(columns).forEach(taken::set);
    // Beside columns that were named, the others need no excuse.
    return sheet.chosen().length == 0 ? columns : new int[0];
  }

  public IntStream left() {
    return IntStream.range(0, sheet.width()).filter(column -> !taken.get(column));
  }

  public int takeLast() {
    return take(taken.previousClearBit(sheet.width() - 1));
  }

  /** The columns that are left, of which there must be some, and all of numbers. */
  public int[] rest() throws BadFileException {
    int[] columns = sheet.chosen().length > 0 ? sheet.chosen() : left().toArray();
    if (columns.length == 0) {
      throw sheet.source().error("has no column of numbers left to use");
    }
    for (int column : columns) {
      requireNumbers(column, "code it as numbers, or leave it out with --ignore " + (column + 1));
    }
    return columns;
  }

  public void requireNumbers(int column, String advice) throws BadFileException {
    if (sheet.isText(column)) {
      Row example =
          sheet.sample().stream()
              .filter(
                  row -> !Cells.isNumber(row.text(column)) && !Cells.isMissing(row.text(column)))
              .findFirst()
              .orElseThrow();
      throw sheet
          .source()
          .error(
              example.line(),
              "%s holds text, such as %s; %s"
                  .formatted(sheet.describe(column), Words.quote(example.text(column)), advice));
    }
  }

  /** The text of a row's time: its date, and then its clock if that has a column of its own. */
  public static String time(Row row, int dates, int clock) {
    return clock == NONE ? row.text(dates) : row.text(dates) + " " + row.text(clock);
  }

  List<String> names(int[] columns) {
    return Arrays.stream(columns).mapToObj(sheet::name).toList();
  }
}
