package io.saddlestream.format.file.table;

import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.Naming;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Dates;
import io.saddlestream.format.Times;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.guess.DateGuess;
import io.saddlestream.format.file.guess.KindGuess;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Columns;
import io.saddlestream.format.file.source.DataFile;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.format.file.source.Findings;
import io.saddlestream.format.file.source.Grid;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.Loaded;
import io.saddlestream.format.file.source.MatrixCopy;
import io.saddlestream.format.file.source.MissingValues;
import io.saddlestream.format.file.source.ReadOptions.Axis;
import io.saddlestream.format.file.source.Row;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sensors by time, either way round. In w the sensors are rows; each time is one message. */
public final class SensorMatrix {
  private static final long UNREADABLE = Long.MIN_VALUE;
  private static final long WEEK = 7 * 86_400_000L;

  private SensorMatrix() {}

  /**
   * Reads the whole sheet.
   *
   * @param expected the feed's shape, whose height is its sensors, if it is known
   */
  public static DataFile read(Sheet sheet, @Nullable Shape expected, Naming naming)
      throws IOException {
    int time = new Columns(sheet).takeTime();
    Grid saved = Grid.read(sheet, Columns.NONE);
    Axis axis =
        sheet.chosen().length > 0 && !KindGuess.areDates(saved.columnNames())
            ? Axis.ROWS
            : axis(saved, time != Columns.NONE, expected, sheet.source());
    return read(sheet, saved, time, axis, naming);
  }

  /** Likewise, with the times along this axis unless a flag says otherwise. */
  public static DataFile read(Sheet sheet, Axis usual) throws IOException {
    return read(
        sheet,
        Grid.read(sheet, Columns.NONE),
        Columns.NONE,
        Objects.requireNonNullElse(sheet.source().options().timeIn, usual),
        Naming.NONE);
  }

  private static DataFile read(Sheet sheet, Grid saved, int time, Axis axis, Naming naming)
      throws IOException {
    Source source = sheet.source();
    boolean timeInRows = axis == Axis.ROWS;
    Grid byTime = timeInRows ? saved : saved.transposed();
    var refused = new ArrayList<>(saved.refused());
    boolean timed = timeInRows ? time != Columns.NONE : KindGuess.areDates(byTime.rowNames());
    String heading = timed && timeInRows ? sheet.name(time) : "";
    Dates dates = timed && source.timed() ? DateGuess.of(byTime.rowNames(), heading, source) : null;
    List<String> names = names(sheet, byTime, timeInRows, naming);
    if (!names.isEmpty() && dates == null) {
      throw source.error("has no times, which a feed with sensors needs; see --time-column");
    }
    long[] times =
        dates != null
            ? times(byTime, dates, source, refused)
            : timed ? DateGuess.sortKeys(byTime.rowNames(), heading, source) : null;
    int[] rows =
        IntStream.range(0, byTime.height())
            .filter(row -> times == null || times[row] != UNREADABLE || dates == null)
            .toArray();
    long[] known =
        times == null
            ? null
            : usable(Arrays.stream(rows).mapToLong(row -> times[row]).toArray(), dates == null);
    long step = TimeGrid.interval(source);
    if (step > 0 && known != null && timeInRows && dates == null) {
      return even(sheet, saved, time, known, step, refused);
    }
    return placed(
        sheet,
        saved,
        timeInRows,
        rows,
        known == null || rows.length == 0 ? TimeGrid.untimed(rows.length) : TimeGrid.of(known),
        dates == null ? null : known,
        names,
        refused);
  }

  private static long[] times(Grid byTime, Dates dates, Source source, List<Entry> refused) {
    var times = new long[byTime.height()];
    for (int row = 0; row < times.length; row++) {
      try {
        times[row] = dates.millis(byTime.rowNames().get(row));
      } catch (BadRecordException e) {
        times[row] = UNREADABLE;
        refused.add(
            new Entry.Refused(e.reason(), byTime.rowNames().get(row), source.at(byTime.line(row))));
      }
    }
    int[] read = IntStream.range(0, times.length).filter(row -> times[row] != UNREADABLE).toArray();
    long[] unfolded = Arrays.stream(read).mapToLong(row -> times[row]).toArray();
    dates.unfold(unfolded, Arrays.stream(read).mapToObj(byTime.rowNames()::get).toList());
    IntStream.range(0, read.length).forEach(i -> times[read[i]] = unfolded[i]);
    return times;
  }

  /** Rows before the first time that can be read go with that one. Null if there is none. */
  private static long @Nullable [] usable(long[] times, boolean lenient) {
    OptionalLong first = Arrays.stream(times).filter(time -> time != UNREADABLE).findFirst();
    return first.isEmpty() && lenient
        ? null
        : Arrays.stream(times).map(time -> time == UNREADABLE ? first.orElse(0) : time).toArray();
  }

  /**
   * A table with a row for each step, in which each sensor has its reading that is nearest in time.
   */
  private static DataFile even(
      Sheet sheet, Grid saved, int time, long[] times, long step, List<Entry> refused)
      throws IOException {
    Source source = sheet.source();
    TimeGrid grid = TimeGrid.even(times, step, Libraries.MOST_VALUES / 16 / saved.width());
    if (grid == null) {
      throw source.error(
          "has too many steps of " + Times.formatDuration(step) + "; give a longer --interval");
    }
    var values = new double[grid.width()][saved.width()];
    var cells = new String[grid.width()][sheet.width()];

    for (int column = 0; column < grid.width(); column++) {
      Arrays.fill(values[column], Double.NaN);
      Arrays.fill(cells[column], "");
      cells[column][time] = Instant.ofEpochMilli(grid.time(column)).toString();
    }
    int[] farthestFirst =
        IntStream.range(0, times.length)
            .boxed()
            .sorted(
                Comparator.comparingLong(
                    row -> -Math.abs(times[row] - grid.time(grid.columns()[row]))))
            .mapToInt(row -> row)
            .toArray();
    for (int row : farthestFirst) {
      for (int i = 0; i < saved.width(); i++) {
        if (!Double.isNaN(saved.values()[row][i])) {
          values[grid.columns()[row]][i] = saved.values()[row][i];
          cells[grid.columns()[row]][saved.columns()[i]] =
              saved.rows().isEmpty() ? "" : saved.rows().get(row).text(saved.columns()[i]);
        }
      }
    }
    List<Row> rows =
        Arrays.stream(cells)
            .<Row>map(row -> new Row.OfText(1, List.of(row), sheet.decimal(), new MissingValues()))
            .toList();
    var table =
        new Grid(
            values,
            Arrays.stream(cells).map(row -> row[time]).toList(),
            saved.columnNames(),
            List.of(),
            List.of(),
            rows,
            saved.columns());
    int[] all = IntStream.range(0, grid.width()).toArray();
    return placed(
        sheet,
        table,
        true,
        all,
        new TimeGrid(all, all.length, grid.times()),
        null,
        List.of(),
        refused);
  }

  /**
   * One message for each of these rows of the table by time.
   *
   * @param stream the rows' times, if a stream is to go by them
   */
  private static DataFile placed(
      Sheet sheet,
      Grid saved,
      boolean timeInRows,
      int[] rows,
      TimeGrid grid,
      long @Nullable [] stream,
      List<String> names,
      List<Entry> refused) {
    Source source = sheet.source();
    Grid byTime = timeInRows ? saved : saved.transposed();
    var places = new int[byTime.height()];
    Arrays.fill(places, -1);
    var labels = new String[Math.max(1, grid.width())];
    Arrays.setAll(
        labels,
        column ->
            column < grid.times().length ? Instant.ofEpochMilli(grid.time(column)).toString() : "");
    // One solve needs no more than the time of day and of the week, and messages take no time
    // before 1970.
    long shift =
        stream != null || grid.time(0) >= 0 ? 0 : -Math.floorDiv(grid.time(0), WEEK) * WEEK;
    var messages = new ArrayList<Entry>();
    for (int at :
        IntStream.range(0, rows.length)
            .boxed()
            .sorted(Comparator.comparingInt(i -> grid.columns()[i]))
            .toList()) {
      int row = rows[at];
      int column = grid.columns()[at];
      places[row] = column;
      labels[column] = byTime.rowNames().isEmpty() ? "" : byTime.rowNames().get(row);
      long time = stream == null ? grid.time(column) + shift : stream[at];
      double[] values = byTime.values()[row];
      int[] seen =
          IntStream.range(0, values.length).filter(i -> !Double.isNaN(values[i])).toArray();
      long[] columns = new long[seen.length];
      Arrays.fill(columns, column);
      if (seen.length > 0 && !names.isEmpty()) {
        messages.add(
            new Entry.Parsed(
                new NamedValues(
                    source.feed(), time, names, values, Map.of(), source.options().stddev),
                source.at(byTime.line(row))));
      } else if (seen.length > 0) {
        messages.add(
            source.measurement(
                byTime.line(row),
                time,
                new Design.Cells(seen, columns),
                Arrays.stream(seen).mapToDouble(sensor -> values[sensor]).toArray()));
      }
    }
    var layout =
        new Layout(
            Layout.Kind.MATRIX,
            Shape.matrix(/* height= */ byTime.width(), /* width= */ labels.length),
            /* rowNames= */ byTime.columnNames(),
            /* columnNames= */ byTime.rowNames().isEmpty() ? List.of() : List.of(labels),
            timeInRows,
            0);
    Findings findings = source.findings();
    findings.named =
        timeInRows
            ? sheet.hasOwnNames(IntStream.of(saved.columns()))
            : !byTime.columnNames().contains("")
                && Set.copyOf(byTime.columnNames()).size() == byTime.width();
    findings.intervalMillis = stream == null ? 0 : interval(stream);
    findings.matrix = source.options().copies ? new MatrixCopy(sheet, saved, places) : null;
    return Loaded.of(layout, refused, messages);
  }

  /** The names by which a stream's feed knows the grid's sensors; empty if it goes by position. */
  private static List<String> names(Sheet sheet, Grid byTime, boolean timeInRows, Naming naming)
      throws BadFileException {
    if (naming.sensors().isEmpty() || !sheet.source().timed()) {
      return List.of();
    }
    if (!timeInRows && !byTime.columnNames().isEmpty()) {
      return byTime.columnNames();
    }
    if (sheet.header().isEmpty() && byTime.width() == naming.sensors().size()) {
      return naming.sensors();
    }
    if (!sheet.source().options().columns.isEmpty()) {
      return byTime.columnNames();
    }
    List<String> present =
        naming.sensors().stream().filter(name -> sheet.named(name) >= 0).toList();
    if (present.isEmpty()) {
      throw sheet
          .source()
          .error("has none of the feed's sensors, such as " + Words.quote(naming.sensors().get(0)));
    }
    naming.sensors().stream()
        .filter(name -> sheet.named(name) < 0)
        .limit(5)
        .forEach(name -> sheet.source().note("has no column for the sensor " + Words.quote(name)));
    return present;
  }

  /** The usual step, if dividing by it gives nearly each of these times a column of its own. */
  private static long interval(long[] all) {
    long[] times = Arrays.stream(all).sorted().distinct().toArray();
    long step = DateGuess.step(times);
    return step > 0
            && times[0] >= 0
            && Arrays.stream(times).map(time -> time / step).distinct().count()
                >= 0.99 * times.length
        ? step
        : 0;
  }

  private static Axis axis(Grid grid, boolean timeColumn, @Nullable Shape expected, Source source) {
    if (source.options().timeIn != null) {
      return source.options().timeIn;
    }
    boolean rows;
    if (timeColumn || KindGuess.areDates(grid.columnNames())) {
      rows = timeColumn;
    } else if (expected != null
        && (grid.height() == expected.height() || grid.width() == expected.height())) {
      rows = grid.height() != expected.height();
    } else {
      rows = grid.height() > grid.width();
    }
    source.note(
        "%d sensors by %d times, with the times as %s; --time-in turns it round"
            .formatted(
                rows ? grid.width() : grid.height(),
                rows ? grid.height() : grid.width(),
                rows ? "rows" : "columns"));
    return rows ? Axis.ROWS : Axis.COLUMNS;
  }
}
