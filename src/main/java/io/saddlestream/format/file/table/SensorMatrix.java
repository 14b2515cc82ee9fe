package io.saddlestream.format.file.table;

import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.Naming;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Dates;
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
import io.saddlestream.format.file.source.Loaded;
import io.saddlestream.format.file.source.MatrixCopy;
import io.saddlestream.format.file.source.ReadOptions.Axis;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sensors by time, either way round. In w the sensors are rows; each time is one message. */
public final class SensorMatrix {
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
    var moments = new ArrayList<Moment>();
    for (int row = 0; row < byTime.height(); row++) {
      try {
        moments.add(
            new Moment(row, dates == null ? row : dates.millis(byTime.rowNames().get(row))));
      } catch (BadRecordException e) {
        refused.add(
            new Entry.Refused(e.reason(), byTime.rowNames().get(row), source.at(byTime.line(row))));
      }
    }
    if (dates != null) {
      long[] times = moments.stream().mapToLong(Moment::time).toArray();
      dates.unfold(
          times, moments.stream().map(moment -> byTime.rowNames().get(moment.row())).toList());
      IntStream.range(0, times.length)
          .forEach(i -> moments.set(i, new Moment(moments.get(i).row(), times[i])));
    }
    // A gap is filled from its neighbours in time, wherever the file has them.
    long[] order =
        timed && dates == null ? DateGuess.sortKeys(byTime.rowNames(), heading, source) : null;
    moments.sort(
        Comparator.comparingLong(moment -> order == null ? moment.time() : order[moment.row()]));

    var messages = new ArrayList<Entry>();
    for (int column = 0; column < moments.size(); column++) {
      Moment moment = moments.get(column);
      double[] values = byTime.values()[moment.row()];
      int[] seen =
          IntStream.range(0, values.length).filter(i -> !Double.isNaN(values[i])).toArray();
      long[] columns = new long[seen.length];
      Arrays.fill(columns, column);
      double[] y = Arrays.stream(seen).mapToDouble(sensor -> values[sensor]).toArray();
      if (seen.length > 0 && !names.isEmpty()) {
        var named =
            new NamedValues(
                source.feed(), moment.time(), names, values, Map.of(), source.options().stddev);
        messages.add(new Entry.Parsed(named, source.at(byTime.line(moment.row()))));
      } else if (seen.length > 0) {
        messages.add(
            source.measurement(
                byTime.line(moment.row()),
                dates == null ? column : moment.time(),
                new Design.Cells(seen, columns),
                y));
      }
    }
    List<String> times =
        byTime.rowNames().isEmpty()
            ? List.of()
            : moments.stream().map(moment -> byTime.rowNames().get(moment.row())).toList();
    var layout =
        new Layout(
            Layout.Kind.MATRIX,
            Shape.matrix(/* height= */ byTime.width(), /* width= */ Math.max(1, moments.size())),
            /* rowNames= */ byTime.columnNames(),
            /* columnNames= */ times,
            timeInRows,
            0);
    Findings findings = source.findings();
    findings.named =
        timeInRows
            ? sheet.hasOwnNames(IntStream.of(saved.columns()))
            : !byTime.columnNames().contains("")
                && Set.copyOf(byTime.columnNames()).size() == byTime.width();
    findings.intervalMillis = dates == null ? 0 : interval(moments);
    findings.matrix =
        source.options().copies
            ? new MatrixCopy(sheet, saved, moments.stream().mapToInt(Moment::row).toArray())
            : null;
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
  private static long interval(List<Moment> moments) {
    long[] times = moments.stream().mapToLong(Moment::time).distinct().toArray();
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

  /** One time, and its row in the grid. */
  private record Moment(int row, long time) {}
}
