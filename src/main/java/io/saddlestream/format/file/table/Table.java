package io.saddlestream.format.file.table;

import static io.saddlestream.format.file.source.Columns.NONE;

import io.saddlestream.feed.Level;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.Question;
import io.saddlestream.feed.rows.Messages;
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
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.kind.Designs;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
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
  private final String ownFeed;
  private final boolean predicts;

  /** For each category, the places of its levels among the predictors. */
  private final List<int[]> categories;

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
    ownFeed = source.feed();
    columns = TableColumns.of(sheet, apart, feed);
    List<String> predictors =
        columns.predictors().stream().map(Predictors.Predictor::name).toList();
    int[] targets = columns.targets();
    dates = dates();
    List<Predictors.Predictor> all = columns.predictors();
    categories =
        IntStream.range(0, all.size())
            .filter(i -> all.get(i).level() != null)
            .boxed()
            .collect(Collectors.groupingBy(i -> all.get(i).column()))
            .values()
            .stream()
            .map(levels -> levels.stream().mapToInt(i -> i).toArray())
            .toList();
    Naming naming = feed == null ? Naming.NONE : feed.naming();
    predicts = naming.predict();
    // Only with its time can a row be joined by what comes later.
    boolean byName =
        dates != null
            && source.timed()
            && !naming.columns().isEmpty()
            && targets.length == naming.targets().size();
    names =
        byName && predictors.isEmpty()
            ? naming.targets()
            : byName && predictors.size() == naming.columns().size()
                ? naming.withAllTargets()
                : List.of();
    if (source.timed() && names.isEmpty() && naming.targets().size() > 1) {
      throw source.error("has no times, which the rows of a feed with several targets need");
    }
    layout =
        new Layout(
            Layout.Kind.TABLE,
            Shape.vector(Math.max(1, predictors.size())),
            List.of(),
            predictors,
            false,
            0);
    Findings findings = source.findings();
    if (apart == null
        && IntStream.of(targets).allMatch(target -> target != NONE)
        && sheet.hasOwnNames(
            IntStream.concat(
                columns.predictors().stream().mapToInt(Predictors.Predictor::column).distinct(),
                IntStream.of(targets)))) {
      findings.named = true;
      findings.targets = IntStream.of(targets).mapToObj(sheet::name).toList();
    } else if (targets.length > 1 && naming.columns().isEmpty()) {
      throw source.error(
          "several targets need a header that gives each column a name of its own, and times if they are in a second file");
    }
    if (source.options().copies) {
      findings.table = new TableCopy(sheet, targets.length);
    }
  }

  /**
   * Null if there are none. One solve can do without times that are ambiguous, and takes its rows
   * as they stand.
   */
  private @Nullable Dates dates() throws BadFileException {
    try {
      return columns.time() == NONE
          ? null
          : DateGuess.of(
              sheet.sample().stream().map(this::timeText).toList(),
              sheet.name(columns.time()),
              source.timed() ? source : source.quiet());
    } catch (BadFileException ambiguous) {
      if (source.timed()) {
        throw ambiguous;
      }
      return null;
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
        keep(row, "", Message.NO_TIME, new double[0], new double[0], Double.NaN);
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
    boolean gaps = predicts || source.options().gaps || source.options().copies || !names.isEmpty();
    double[] x = predictors(row, gaps);
    int absent = 0;
    for (double entry : x) {
      absent += Double.isNaN(entry) ? 1 : 0;
    }
    var targets = new double[columns.targets().length];
    for (int k = 0; k < targets.length; k++) {
      targets[k] = reading(reading, columns.targets()[k], gaps);
    }
    if (source.findings().table != null) {
      checkSize(x, Designs.LARGEST_ENTRY);
      checkSize(targets, Messages.LARGEST);
    }
    double y = targets[0];
    double stddev = stddev(row);
    String feed =
        columns.feed() == NONE || row.text(columns.feed()).isEmpty()
            ? ownFeed
            : row.text(columns.feed());
    long time = time(row);
    keep(row, feed, time, x, targets, stddev);
    if (absent == x.length && Vectors.isUnknown(targets)) {
      return null;
    }
    if (!names.isEmpty()) {
      return new NamedValues(
          feed,
          time,
          names,
          DoubleStream.concat(Arrays.stream(x), Arrays.stream(targets)).toArray(),
          Map.of(),
          stddev);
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

  /**
   * A category's level is 1 where the cell names it. A cell that names none of its levels is no
   * reading.
   */
  private double[] predictors(Row row, boolean gaps) throws BadRecordException {
    List<Predictors.Predictor> all = columns.predictors();
    var x = new double[all.size()];
    for (int i = 0; i < x.length; i++) {
      Level level = all.get(i).level();
      int column = all.get(i).column();
      x[i] =
          level == null
              ? number(sheet, row, column, gaps)
              : level.is(Objects.requireNonNullElse(Predictors.value(row, column), "")) ? 1 : 0;
    }
    for (int[] levels : categories) {
      if (IntStream.of(levels).noneMatch(i -> x[i] == 1)) {
        IntStream.of(levels).forEach(i -> x[i] = Double.NaN);
      }
    }
    return x;
  }

  /**
   * A table that is kept is learned from in blocks, so a row that no solver takes is refused here.
   */
  private static void checkSize(double[] numbers, double largest) throws BadRecordException {
    if (Vectors.maxAbs(numbers) > largest) {
      throw new BadRecordException(
          "a number of the size %s is too large; the most is %s"
              .formatted(Vectors.maxAbs(numbers), largest));
    }
  }

  private long time(Row row) throws BadRecordException {
    try {
      return dates == null || Cells.isMissing(row.text(columns.time()))
          ? Message.NO_TIME
          : dates.millis(timeText(row));
    } catch (BadRecordException unreadable) {
      if (source.timed()) {
        throw unreadable;
      }
      return Message.NO_TIME;
    }
  }

  private void keep(Row row, String feed, long time, double[] x, double[] y, double stddev) {
    TableCopy copy = source.findings().table;
    if (copy != null) {
      copy.add(row, feed, time, x, y, stddev);
    }
  }

  private void noteIncomplete() {
    if (incomplete > 0) {
      source.note(
          "the weights do not rest on the "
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

  private double reading(Row row, int column, boolean gaps) throws BadRecordException {
    if (apart == null) {
      return column == NONE ? Double.NaN : number(sheet, row, column, gaps);
    }
    try {
      apart.check(row);
      return number(apart, row, column, gaps);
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
