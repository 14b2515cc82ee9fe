package io.saddlestream.format.file.table;

import static io.saddlestream.format.file.source.Columns.NONE;

import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Cells;
import io.saddlestream.format.Dates;
import io.saddlestream.format.Times;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.guess.DateGuess;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Columns;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.Row;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.format.file.source.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts a laboratory's values into the plant's rows that are nearest in time: from a sheet of their
 * own, or from rows of their own in a historian's export.
 */
public final class LaboratoryJoin {
  /** As on a stream, a little over half of the rows' spacing. */
  private static final double SHARE_OF_STEP = 0.6;

  private final Sheet plant;
  private final int[] targets;
  private long reach;
  private final List<Row> rows = new ArrayList<>();
  private final NavigableMap<Long, List<Integer>> rowAt = new TreeMap<>();

  /** A laboratory's cells, one for each target, as the plant's file would write them. */
  private record Report(long time, List<String> cells) {}

  private LaboratoryJoin(Sheet plant, int[] targets) {
    this.plant = plant;
    this.targets = targets;
  }

  /** The columns of a sheet that hold its times, and how these are read. */
  private record Clock(int time, int clock, Dates dates) {
    static @Nullable Clock of(Sheet sheet) throws BadFileException {
      var columns = new Columns(sheet);
      int time = columns.takeTime();
      int clock = columns.takeClock(time);
      return time == NONE
          ? null
          : new Clock(
              time,
              clock,
              DateGuess.of(
                  sheet.sample().stream().map(row -> Columns.time(row, time, clock)).toList(),
                  sheet.name(time),
                  sheet.source().quiet()));
    }

    long of(Row row) throws BadRecordException {
      return dates.millis(Columns.time(row, time, clock));
    }
  }

  /** Whether it has a header and times, so that it can be joined by time and not row by row. */
  public static boolean isTimed(Sheet sheet) throws BadFileException {
    return !sheet.header().isEmpty() && new Columns(sheet).takeTime() != NONE;
  }

  /**
   * The one of two {@link #isTimed timed} sheets that lacks the targets, with these as its last
   * columns.
   */
  public static Sheet joined(Sheet first, Sheet second, List<String> configured)
      throws IOException {
    String given = first.source().options().target;
    String wanted = given != null ? given : configured.isEmpty() ? null : configured.get(0);
    boolean swapped =
        wanted != null && second.namesAll(wanted).length == 0 && first.namesAll(wanted).length > 0;
    Sheet plant = swapped ? second : first;
    Sheet lab = swapped ? first : second;
    try (first;
        second) {
      int[] columns =
          given != null
              ? lab.resolveAll("--target", given)
              : configured.stream().mapToInt(lab::named).filter(column -> column != NONE).toArray();
      columns = columns.length > 0 ? columns : new int[] {lastNumbers(lab)};
      var header = new ArrayList<>(plant.header());
      for (int column : columns) {
        if (plant.header().contains(lab.name(column))) {
          throw lab.source()
              .error(
                  "both files have "
                      + lab.describe(column)
                      + "; the plant's must be without the target");
        }
        header.add(lab.name(column));
      }
      var join = new LaboratoryJoin(plant, IntStream.range(plant.width(), header.size()).toArray());
      join.read(Objects.requireNonNull(Clock.of(plant)), header.size());
      Clock clock = Objects.requireNonNull(Clock.of(lab));
      var reports = new ArrayList<Report>();
      for (Row row = lab.next(); row != null; row = lab.next()) {
        try {
          lab.check(row);
          var cells = new ArrayList<String>();
          for (int column : columns) {
            cells.add(join.spell(lab.number(row, column)));
          }
          reports.add(new Report(clock.of(row), cells));
        } catch (BadRecordException e) {
          first.source().findings().refused.add(lab.refuse(row, e));
        }
      }
      if (join.place(reports, lab.source()) == 0) {
        throw lab.source()
            .error(
                "no value is near the time of any row of "
                    + plant.source().name()
                    + "; are both files of one period, and in one time zone?");
      }
      first.source().findings().joinedTargets = columns.length;
      return join.sheet(first.source(), header, join.rows);
    }
  }

  private static int lastNumbers(Sheet lab) throws BadFileException {
    var columns = new Columns(lab);
    columns.takeClock(columns.takeTime());
    return columns
        .left()
        .filter(column -> !lab.isText(column) && !lab.isEmpty(column))
        .max()
        .orElseThrow(() -> lab.source().error("has no column of numbers for y"));
  }

  /** The sheet, with the rows that have nothing but targets folded into the others. */
  public static Sheet folded(Sheet sheet, int[] targets) throws IOException {
    var join = new LaboratoryJoin(sheet, targets);
    Clock clock =
        targets.length > 0 && sheet.sample().stream().anyMatch(join::hasTargetsAlone)
            ? Clock.of(sheet)
            : null;
    if (clock == null || sheet.sample().stream().allMatch(join::hasTargetsAlone)) {
      return sheet;
    }
    try (sheet) {
      join.read(clock, sheet.width());
      var reports = new ArrayList<Report>();
      var folded = new BitSet();
      for (int i = 0; i < join.rows.size(); i++) {
        Row row = join.rows.get(i);
        try {
          // Where the plant's readings are merely missing, the target keeps its row.
          if (join.hasTargetsAlone(row) && join.nearest(clock.of(row)) != null) {
            reports.add(
                new Report(
                    clock.of(row),
                    IntStream.of(targets)
                        .mapToObj(column -> row.isMissing(column) ? "" : row.text(column))
                        .toList()));
            folded.set(i);
          }
        } catch (BadRecordException e) {
          // Its row is refused when it is read.
        }
      }
      join.place(reports, sheet.source());
      return join.sheet(
          sheet.source(),
          sheet.header(),
          IntStream.range(0, join.rows.size())
              .filter(i -> !folded.get(i))
              .mapToObj(join.rows::get)
              .toList());
    }
  }

  private Sheet sheet(Source source, List<String> header, List<Row> all) {
    var aside = new BitSet();
    IntStream.range(0, plant.width()).filter(plant::isAside).forEach(aside::set);
    return new Sheet(source, header, header.size(), all, null, plant.delimiter())
        .annotated(aside, row -> row);
  }

  private boolean hasTargetsAlone(Row row) {
    return row instanceof Row.OfText
        && row.size() == plant.width()
        && IntStream.of(targets).anyMatch(column -> !row.isMissing(column))
        && IntStream.range(0, row.size())
            .noneMatch(
                column ->
                    IntStream.of(targets).noneMatch(target -> target == column)
                        && Cells.isNumber(row.text(column))
                        && !row.isMissing(column)
                        && !Dates.isEpoch(row.text(column)));
  }

  private void read(Clock clock, int width) throws IOException {
    for (Row row = plant.next(); row != null; row = plant.next()) {
      Libraries.checkValues((long) rows.size() * width, plant.source());
      var cells = new ArrayList<String>();
      for (int column = 0; column < row.size() + width - plant.width(); column++) {
        cells.add(
            row instanceof Row.OfNumbers numbers && column < row.size()
                ? spell(numbers.numbers()[column])
                : row.text(column));
      }
      rows.add(new Row.OfText(row.line(), cells, plant.decimal(), plant.source().missing()));
      try {
        if (row.size() == plant.width() && !hasTargetsAlone(row)) {
          rowAt.computeIfAbsent(clock.of(row), time -> new ArrayList<>()).add(rows.size() - 1);
        }
      } catch (BadRecordException e) {
        // No value can find a row without a time.
      }
    }
    reach =
        (long)
            (SHARE_OF_STEP
                * DateGuess.step(rowAt.keySet().stream().mapToLong(time -> time).toArray()));
  }

  private Map.@Nullable Entry<Long, List<Integer>> nearest(long time) {
    return Stream.of(rowAt.floorEntry(time), rowAt.higherEntry(time))
        .filter(entry -> entry != null && Math.abs(entry.getKey() - time) <= reach)
        .min(Comparator.comparingLong(entry -> Math.abs(entry.getKey() - time)))
        .orElse(null);
  }

  /** Returns how many values found a row. Of two for one row, the nearer one stays. */
  private int place(List<Report> reports, Source source) {
    var turns = new HashMap<Long, Integer>();
    int placed = 0;
    int values = 0;
    for (Report report :
        reports.stream()
            .sorted(
                Comparator.comparingLong(
                    each ->
                        Optional.ofNullable(nearest(each.time))
                            .map(entry -> Math.abs(entry.getKey() - each.time))
                            .orElse(0L)))
            .toList()) {
      Map.Entry<Long, List<Integer>> entry = nearest(report.time);
      // Rows that share a time take its values in turn.
      int turn = turns.merge(report.time, 1, Integer::sum) - 1;
      Integer place =
          entry == null ? null : entry.getValue().get(Math.min(turn, entry.getValue().size() - 1));
      for (int k = 0; k < targets.length; k++) {
        values += report.cells.get(k).isEmpty() ? 0 : 1;
        if (place != null
            && !report.cells.get(k).isEmpty()
            && rows.get(place) instanceof Row.OfText row
            && row.isMissing(targets[k])) {
          row.cells().set(targets[k], report.cells.get(k));
          placed++;
        }
      }
    }
    if (values > 0) {
      source.note(
          "%s joined the rows that are nearest in time%s"
              .formatted(
                  Words.count(placed, "laboratory value"),
                  placed == values
                      ? ""
                      : "; %d had no free row within %s"
                          .formatted(values - placed, Times.formatDuration(reach))));
    }
    return placed;
  }

  private String spell(double number) {
    String text = Double.isNaN(number) ? "" : Cells.spell(number);
    return plant.decimal() == Cells.Decimal.COMMA ? text.replace('.', ',') : text;
  }
}
