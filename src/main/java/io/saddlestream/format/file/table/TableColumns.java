package io.saddlestream.format.file.table;

import static io.saddlestream.format.file.source.Columns.NONE;

import io.saddlestream.feed.Naming;
import io.saddlestream.format.Cells;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.guess.KindGuess;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Columns;
import io.saddlestream.format.file.source.Configured;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.format.file.source.Source;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The roles of a regression table's columns. A role that no column has is {@link Columns#NONE}.
 *
 * @param targets in the sheet of the readings, which may be a file of its own
 */
record TableColumns(
    int[] targets,
    int feed,
    int stddev,
    int time,
    int clock,
    List<Predictors.Predictor> predictors) {
  /** Finds the roles, and notes those that were not asked for. */
  static TableColumns of(Sheet sheet, @Nullable Sheet apart, @Nullable Configured configured)
      throws BadFileException {
    Source source = sheet.source();
    Naming naming =
        configured == null || sheet.header().isEmpty() ? Naming.NONE : configured.naming();
    var columns = new Columns(sheet);
    Sheet readings = apart == null ? sheet : apart;
    String given = source.options().target;
    boolean byName = given == null && apart == null && !naming.columns().isEmpty();
    int joined = source.findings().joinedTargets;
    byName = byName || (joined > 0 && !naming.columns().isEmpty());
    int[] targets =
        byName
            ? naming.targets().stream().mapToInt(sheet::named).toArray()
            : joined > 0
                ? IntStream.range(sheet.width() - joined, sheet.width()).toArray()
                : given != null
                    ? readings.resolveAll("--target", given)
                    : new int[] {readings.find("y")};
    if (targets[0] == NONE && given == null && !byName && apart == null && configured == null) {
      int named = sheet.find("ref", "reference", "target", "truth");
      targets[0] = named == NONE || sheet.isText(named) ? NONE : named;
    }
    for (int k = 0; k < targets.length; k++) {
      if (apart == null && targets[k] != NONE && columns.take(targets[k]) == NONE) {
        if (given != null) {
          throw source.error(
              sheet.describe(targets[k]) + " is y, so it cannot be in --columns or --ignore");
        }
        targets[k] = NONE;
      }
    }
    int y = IntStream.of(targets).max().orElse(NONE);
    int feed = note(sheet, columns.take(feedColumn(sheet)), "names each row's feed");
    int stddev = note(sheet, columns.take(sheet.find("stddev")), "is each row's noise level");
    int time = note(sheet, columns.takeTime(), "is the time, not a predictor; see --time-column");
    int clock = columns.takeClock(time);
    if (sheet.hasTargetAlone(naming)) {
      if (time == NONE) {
        throw source.error("has the target alone, and no times by which it could join its rows");
      }
      return new TableColumns(targets, feed, stddev, time, clock, List.of());
    }
    int[] categories = Predictors.takeCategories(sheet, columns);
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
      targets[0] = y;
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
                    + "; --target names another"
                    + (likelier.equals(readings.name(y))
                        ? ""
                        : ", such as " + Words.quote(likelier)));
      }
    } else if (given == null && apart == null && !byName) {
      source.note("y is " + sheet.describe(y));
    }
    for (int target : targets) {
      if (target != NONE) {
        new Columns(readings).requireNumbers(target, "code it as numbers, or name y with --target");
      }
    }
    return new TableColumns(
        targets,
        feed,
        stddev,
        time,
        clock,
        Predictors.of(
            sheet,
            columns,
            categories,
            source.options().columns.isEmpty() ? naming.columns() : List.of()));
  }

  /** A plant's feed is a flow, which has fractions, as no name does. */
  private static int feedColumn(Sheet sheet) {
    int column = sheet.find("feed");
    return column != NONE
            && !sheet.isText(column)
            && sheet.sample().stream()
                .anyMatch(row -> Math.abs(Cells.parse(row.text(column), sheet.decimal()) % 1) > 0)
        ? NONE
        : column;
  }

  private static void leaveOut(Sheet sheet, Columns columns) {
    note(sheet, columns.takeLabels(), "labels the rows, and is not a predictor");
    for (int column : columns.takeCounters()) {
      note(sheet, column, "counts the records, and is left out");
    }
    for (int column : columns.takeWords()) {
      note(sheet, column, "holds words, and is left out; --kind NAME=category uses it");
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
}
