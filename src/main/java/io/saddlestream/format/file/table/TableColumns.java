package io.saddlestream.format.file.table;

import static io.saddlestream.format.file.source.Columns.NONE;

import io.saddlestream.feed.Naming;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.guess.KindGuess;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Columns;
import io.saddlestream.format.file.source.Configured;
import io.saddlestream.format.file.source.Row;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.format.file.source.Source;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The roles of a regression table's columns. A role that no column has is {@link Columns#NONE}.
 *
 * @param y in the sheet of the readings, which may be a file of its own
 */
record TableColumns(int y, int feed, int stddev, int time, int clock, int[] predictors) {
  /** Finds the roles, and notes those that were not asked for. */
  static TableColumns of(Sheet sheet, @Nullable Sheet apart, @Nullable Configured configured)
      throws BadFileException {
    Source source = sheet.source();
    Naming naming =
        configured == null || sheet.header().isEmpty() ? Naming.NONE : configured.naming();
    var columns = new Columns(sheet);
    Sheet readings = apart == null ? sheet : apart;
    String given = source.options().yColumn;
    boolean byName = given == null && apart == null && !naming.columns().isEmpty();
    int y =
        given != null
            ? readings.resolve("--y-column", given)
            : byName ? sheet.named(naming.target()) : readings.find("y");
    if (y == NONE && given == null && !byName && apart == null && configured == null) {
      int named = sheet.find("ref", "reference", "target", "truth");
      y = named == NONE || sheet.isText(named) ? NONE : named;
    }
    if (apart == null && y != NONE && columns.take(y) == NONE) {
      if (given != null) {
        throw source.error(sheet.describe(y) + " is y, so it cannot be in --columns or --ignore");
      }
      y = NONE;
    }
    int feed = note(sheet, columns.take(sheet.find("feed")), "names each row's feed");
    int stddev = note(sheet, columns.take(sheet.find("stddev")), "is each row's noise level");
    int time = note(sheet, columns.takeTime(), "is the time, not a predictor; see --time-column");
    int clock = columns.takeClock(time);
    if (sheet.hasTargetAlone(naming)) {
      if (time == NONE) {
        throw source.error("has the target alone, and no times by which it could join its rows");
      }
      return new TableColumns(y, feed, stddev, time, clock, new int[0]);
    }
    leaveOut(sheet, columns);
    boolean asks = configured != null && (source.options().gaps || configured.naming().predict());
    if (byName && y == NONE && !asks) {
      throw source.error("has no column " + Words.quote(naming.target()) + ", which is the target");
    }
    if (y == NONE
        && apart == null
        && (byName
            || (asks
                && configured != null
                && sheet.chosen().length == 0
                && columns.rest().length == configured.model().shape().size()))) {
      source.note("has no column for y, so each row is a question");
    } else if (y == NONE) {
      y = apart == null ? columns.takeLast() : apart.width() - 1;
      if (y == NONE) {
        throw source.error("has no column of numbers left for y");
      }
      if (readings.width() > 1) {
        String likelier =
            readings.header().stream()
                .filter(KindGuess::isTarget)
                .reduce((first, last) -> last)
                .orElse(readings.name(y));
        readings
            .source()
            .note(
                "y is the last, "
                    + readings.describe(y)
                    + "; --y-column names another"
                    + (likelier.equals(readings.name(y))
                        ? ""
                        : ", such as " + Words.quote(likelier)));
      }
    } else if (given == null && apart == null && !byName) {
      source.note("y is " + sheet.describe(y));
    }
    if (y != NONE) {
      new Columns(readings).requireNumbers(y, "code it as numbers, or name y with --y-column");
    }
    int[] predictors = columns.rest();
    noteSparsest(sheet, predictors);
    return new TableColumns(y, feed, stddev, time, clock, predictors);
  }

  private static void leaveOut(Sheet sheet, Columns columns) {
    note(sheet, columns.takeLabels(), "labels the rows, and is not a predictor");
    for (int column : columns.takeCounters()) {
      note(sheet, column, "counts the records, and is left out");
    }
    for (int column : columns.takeWords()) {
      note(sheet, column, "holds words, and is left out; to use it, code it as columns of 0 and 1");
    }
    for (int column : columns.takeEmpty()) {
      note(
          sheet,
          column,
          "has no value in the first " + sheet.sample().size() + " rows, and is left out");
    }
  }

  private static int note(Sheet sheet, int column, String role) {
    if (column != NONE) {
      sheet.source().note(sheet.describe(column) + " " + role);
    }
    return column;
  }

  /** One column that is seldom read costs the estimate the rows of all the others. */
  private static void noteSparsest(Sheet sheet, int[] predictors) {
    List<Row> rows = sheet.sample();
    int sparsest = NONE;
    long most = rows.size() / 2;
    for (int column : predictors) {
      long gaps = rows.stream().filter(row -> row.isMissing(column)).count();
      if (gaps > most) {
        most = gaps;
        sparsest = column;
      }
    }
    if (predictors.length > 1) {
      note(
          sheet,
          sparsest,
          "has no value in %d %% of the rows, which no estimate can use; --ignore %d keeps them"
              .formatted(100 * most / rows.size(), sparsest + 1));
    }
  }
}
