package io.saddlestream.format.file.table;

import static io.saddlestream.format.file.source.Columns.NONE;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.Question;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Cells;
import io.saddlestream.format.Dates;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.guess.DateGuess;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Columns;
import io.saddlestream.format.file.source.Configured;
import io.saddlestream.format.file.source.DataFile;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.format.file.source.Findings;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.Row;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.format.file.source.TableCopy;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A regression table, each row one equation. Its readings are a column, or a second file. */
public final class Table implements DataFile {
  private final Sheet sheet;
  private final Source source;
  private final @Nullable Sheet apart;
  private final TableColumns columns;
  private final @Nullable Dates dates;
  private final Layout layout;
  private final boolean predicts;

  /** The names by which the rows go to their feed; empty if they go by position. */
  private final List<String> names;

  private long rows;
  private long incomplete;

  /** With the sheet of the readings, if they are in a file of their own. */
  public Table(Sheet sheet, @Nullable Sheet apart, @Nullable Configured feed)
      throws BadFileException {
    this.sheet = sheet;
    this.source = sheet.source();
    this.apart = apart;
    columns = TableColumns.of(sheet, apart, feed);
    int[] predictors = columns.predictors();
    dates =
        columns.time() == NONE || !source.timed()
            ? null
            : DateGuess.of(
                sheet.sample().stream().map(this::timeText).toList(),
                sheet.name(columns.time()),
                source);
    Naming naming = feed == null ? Naming.NONE : feed.naming();
    predicts = naming.predict();
    // Only with its time can a row be joined by what comes later.
    boolean byName = dates != null && !naming.columns().isEmpty();
    names =
        byName && predictors.length == 0
            ? List.of(naming.target())
            : byName && predictors.length == naming.columns().size() ? naming.listed() : List.of();
    layout =
        new Layout(
            Layout.Kind.TABLE,
            Shape.vector(Math.max(1, predictors.length)),
            List.of(),
            IntStream.of(predictors).mapToObj(sheet::name).toList(),
            false,
            0);
    Findings findings = source.findings();
    if (apart == null
        && columns.y() != NONE
        && sheet.hasOwnNames(
            IntStream.concat(IntStream.of(predictors), IntStream.of(columns.y())))) {
      findings.named = true;
      findings.target = sheet.name(columns.y());
    }
    if (source.options().copies && source.options().gaps) {
      findings.table = new TableCopy(sheet);
    }
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public @Nullable Entry next() throws IOException {
    while (true) {
      Row row = sheet.next();
      Row reading = apart == null ? row : apart.next();
      if (apart != null && (row == null) != (reading == null)) {
        throw (row == null ? source : apart.source())
            .error(
                "ends after "
                    + Words.count(rows, "row")
                    + ", and the other file has more; X and y need the same rows");
      }
      if (row == null || reading == null) {
        noteIncomplete();
        return null;
      }
      rows++;
      try {
        Message message = message(row, reading);
        if (message != null) {
          return new Entry.Parsed(message, source.at(row.line()));
        }
      } catch (BadRecordException e) {
        keep(new TableCopy.Line(row, "", new double[0], Double.NaN));
        return sheet.refuse(row, e);
      }
    }
  }

  @Override
  public void close() throws IOException {
    try (apart) {
      sheet.close();
    }
  }

  /** Null for a row that is neither an equation nor a question. */
  private @Nullable Message message(Row row, Row reading) throws BadRecordException {
    sheet.check(row);
    boolean gaps = predicts || source.options().gaps || !names.isEmpty();
    double[] x = new double[columns.predictors().length];
    int absent = 0;
    for (int i = 0; i < x.length; i++) {
      x[i] = number(sheet, row, columns.predictors()[i], gaps);
      absent += Double.isNaN(x[i]) ? 1 : 0;
    }
    double y = reading(reading, gaps);
    double stddev = stddev(row);
    String feed =
        columns.feed() == NONE || row.text(columns.feed()).isEmpty()
            ? source.feed()
            : row.text(columns.feed());
    long time =
        dates == null || Cells.isMissing(row.text(columns.time()))
            ? Message.NO_TIME
            : dates.millis(timeText(row));
    keep(new TableCopy.Line(row, feed, x, y));
    if (Double.isNaN(y) && absent == x.length) {
      return null;
    }
    // Beside the columns of its predictors, a target has no other row to join.
    if (!names.isEmpty() && (absent < x.length || x.length == 0)) {
      double[] values = Arrays.copyOf(x, x.length + 1);
      values[x.length] = y;
      return new NamedValues(feed, time, names, values, Map.of(), stddev);
    }
    if (Double.isNaN(y)) {
      return new Question(feed, time, new Design.Dense(1, x));
    }
    if (absent > 0) {
      incomplete++;
      return null;
    }
    return new Measurement(feed, time, new Design.Dense(1, x), new double[] {y}, stddev);
  }

  private void keep(TableCopy.Line line) {
    TableCopy copy = source.findings().table;
    if (copy != null) {
      copy.add(line);
    }
  }

  private void noteIncomplete() {
    if (incomplete > 0) {
      source.note(
          "no estimate uses the "
              + Words.count(incomplete, "row")
              + " with y but without some predictor");
    }
    incomplete = 0;
  }

  private String timeText(Row row) {
    return Columns.time(row, columns.time(), columns.clock());
  }

  private double stddev(Row row) throws BadRecordException {
    double own = columns.stddev() == NONE ? Double.NaN : sheet.number(row, columns.stddev());
    if (own < 0) {
      throw new BadRecordException("stddev cannot be negative: " + own);
    }
    return Double.isNaN(own) ? source.options().stddev : own;
  }

  private double reading(Row row, boolean gaps) throws BadRecordException {
    if (apart == null) {
      return columns.y() == NONE ? Double.NaN : number(sheet, row, columns.y(), gaps);
    }
    try {
      apart.check(row);
      return number(apart, row, columns.y(), gaps);
    } catch (BadRecordException e) {
      throw new BadRecordException(
          apart.source().name() + ", line " + row.line() + ": " + e.reason());
    }
  }

  private static double number(Sheet sheet, Row row, int column, boolean gaps)
      throws BadRecordException {
    return gaps ? sheet.number(row, column) : sheet.required(row, column);
  }
}
