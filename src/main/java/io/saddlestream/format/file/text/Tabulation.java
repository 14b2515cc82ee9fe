package io.saddlestream.format.file.text;

import io.saddlestream.format.Cells;
import io.saddlestream.format.Cells.Decimal;
import io.saddlestream.format.Dates;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.guess.Annotations;
import io.saddlestream.format.file.guess.DecimalMarks;
import io.saddlestream.format.file.guess.Delimiter;
import io.saddlestream.format.file.guess.Heading;
import io.saddlestream.format.file.guess.LoggerRows;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Row;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.format.file.source.TextRows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the table in rows of text. It is judged from a sample, and the rest is streamed. */
public final class Tabulation implements Sheet.Rest {
  /** Enough that a month of readings shows whether its dates have the day first. */
  private static final int SAMPLE_CELLS = 500_000;

  private final Source source;
  private final TextRows records;
  private final Delimiter delimiter;

  /**
   * Whether numbers can be stored as such, in which case their fractions have a point whatever the
   * flags say.
   */
  private final boolean typed;

  private Decimal decimal = Decimal.POINT;
  private List<String> header = List.of();

  /** The header that is in force, if it is not the first. */
  private List<String> later = List.of();

  /** The empty columns on the left of the table, and the table's own. */
  private int margin;

  private int width;

  /** The cells that a row must have; the columns after them hold remarks, and may be left off. */
  private int least;

  private Tabulation(TextRows records, Delimiter delimiter, boolean typed, Source source) {
    this.source = source;
    this.records = new LoggerRows(records, source);
    this.delimiter = delimiter;
    this.typed = typed;
  }

  static Sheet ofText(TextRows records, Delimiter delimiter, Source source) throws IOException {
    return new Tabulation(records, delimiter, false, source).sheet();
  }

  public static Sheet ofWorkbook(TextRows records, Source source) throws IOException {
    return new Tabulation(records, Delimiter.COMMA, true, source).sheet();
  }

  /** Of a file that states its columns' names and types, so that nothing is left to find. */
  public static Sheet ofColumns(List<String> header, TextRows records, Source source)
      throws IOException {
    var table = new Tabulation(records, Delimiter.COMMA, true, source);
    table.header = header;
    table.width = header.size();
    List<Row> sample = List.copyOf(table.sample());
    if (sample.isEmpty()) {
      throw source.error("has no rows");
    }
    return Annotations.applied(new Sheet(source, header, header.size(), sample, table, ','));
  }

  @Override
  public @Nullable Row next() throws IOException {
    for (Row.OfText row = read(); row != null; row = read()) {
      Row data = isComment(row) ? null : placed(fit(row));
      if (data != null) {
        return data;
      }
    }
    return null;
  }

  @Override
  public void close() throws IOException {
    records.close();
  }

  private Sheet sheet() throws IOException {
    List<Row.OfText> sample = sample();
    measure(sample.stream().filter(row -> !isComment(row)).toList());
    var rows = new ArrayList<Row>();
    for (int i = 0; i < sample.size(); i++) {
      Row.OfText row = sample.get(i);
      // NumPy writes its header as a comment, right above the data.
      boolean above = rows.isEmpty() && i + 1 < sample.size() && !isComment(sample.get(i + 1));
      if (!isComment(row)) {
        rows.add(fit(row));
      } else if (above && uncomment(row).size() == width) {
        rows.add(uncomment(row));
      }
    }
    Heading heading = Heading.of(rows, width, source);
    readHeading(heading, rows);
    List<Row> body = rows.subList(heading.rows(), rows.size());
    if (body.isEmpty()) {
      throw source.error("has no rows of numbers");
    }
    Decimal given =
        typed && body.stream().anyMatch(Tabulation::hasPoint)
            ? Decimal.POINT
            : source.options().decimal;
    decimal = given == null ? DecimalMarks.of(body, delimiter.goesWithPoint(), source) : given;
    if (given == null && !typed && decimal == Decimal.COMMA) {
      source.findings().settled.put("decimal", "comma");
    }
    List<Row> data =
        body.stream()
            .map(row -> placed(row(row.line(), ((Row.OfText) row).cells())))
            .filter(Objects::nonNull)
            .toList();
    if (data.isEmpty()) {
      throw source.error("has no rows of numbers");
    }
    return Annotations.applied(new Sheet(source, header, width, data, this, delimiter.written()));
  }

  private List<Row.OfText> sample() throws IOException {
    var sample = new ArrayList<Row.OfText>();
    long cells = 0;
    while (cells < SAMPLE_CELLS || (sample.size() < 20 && cells < 20L * SAMPLE_CELLS)) {
      Row.OfText row = read();
      if (row == null) {
        break;
      }
      if (!sample.isEmpty() || !row.text(0).matches("(?i)sep=.?")) {
        sample.add(row);
        cells += row.size();
      }
    }
    return sample;
  }

  /** Finds the table's columns, without the empty ones that a spreadsheet leaves around it. */
  private void measure(List<Row.OfText> sample) throws BadFileException {
    if (sample.isEmpty()) {
      throw source.error("is empty");
    }
    List<Row.OfText> head = firstPart(sample.subList(0, Math.min(sample.size(), 200)));
    List<Integer> sizes =
        head.stream()
            .filter(row -> row.cells().stream().anyMatch(Cells::isNumber))
            .map(Row::size)
            .toList();
    Row.OfText last = sample.get(sample.size() - 1);
    if (sizes.isEmpty() && last.text(last.size() - 1).contains("\n")) {
      throw source.error(last.line(), "a quote is not closed, so the rest of the file is one cell");
    }
    if (sizes.isEmpty()) {
      throw source.error("has no rows of numbers; --delimiter names what separates its cells");
    }
    int size = Delimiter.usualSize(sizes);
    int end = size;
    int numbersEnd =
        head.stream()
            .filter(row -> row.size() >= size)
            .mapToInt(Tabulation::endOfNumbers)
            .max()
            .orElse(size);
    Row.OfText names = namesAbove(head);
    refuseDecimalCommas(head, names, size);
    if (names != null && delimiter.mark() != ' ' && (typed || numbersEnd <= size)) {
      end = Math.max(size, names.size());
    }
    List<Row.OfText> full = sample.stream().filter(row -> row.size() >= size - 1).toList();
    while (end > 1 && isEmpty(full, end - 1)) {
      end--;
    }
    while (margin < end - 1 && isEmpty(full, margin)) {
      margin++;
    }
    width = end - margin;
    // A workbook stores no empty cell at the end of a row.
    least = typed ? 1 : Math.min(width, Math.max(size < end ? size : 0, numbersEnd) - margin);
  }

  /** The rows up to where the first names come again. */
  private static List<Row.OfText> firstPart(List<Row.OfText> rows) {
    Row.OfText names = namesAbove(rows);
    return names == null
        ? rows
        : rows.stream()
            .takeWhile(
                row ->
                    row.line() <= names.line() + 3
                        || endOfNumbers(row) > 0
                        || row.cells().stream()
                                .filter(cell -> !cell.isEmpty() && names.cells().contains(cell))
                                .count()
                            < 2)
            .toList();
  }

  private static boolean hasPoint(Row row) {
    return IntStream.range(0, row.size())
        .mapToObj(row::text)
        .anyMatch(
            cell ->
                cell.contains(".")
                    && !cell.contains(",")
                    && !Cells.isAmbiguous(cell)
                    && Cells.isNumber(cell));
  }

  private static int endOfNumbers(Row.OfText row) {
    int end = row.size();
    while (end > 0 && !Cells.isNumber(row.text(end - 1))) {
      end--;
    }
    return end;
  }

  /** The row without any number that stands right above the first rows of numbers. */
  private static Row.@Nullable OfText namesAbove(List<Row.OfText> head) {
    for (int i = 0; i + 1 < head.size(); i++) {
      if (endOfNumbers(head.get(i)) == 0
          && head.get(i).size() > 1
          && head.stream()
              .skip(i + 1L)
              .limit(3)
              .allMatch(row -> endOfNumbers(row) > 0 || Dates.isDate(row.text(0)))) {
        // Units may stand below the names, and be fewer.
        Row.OfText row = head.get(i);
        Row.OfText above = i > 0 ? head.get(i - 1) : row;
        return endOfNumbers(above) == 0
                && above.size() > row.size()
                && above.size() <= row.size() + 2
            ? above
            : row;
      }
    }
    return null;
  }

  /** Where 20,5 stands unquoted between commas, nothing tells which commas part the columns. */
  private void refuseDecimalCommas(List<Row.OfText> head, Row.@Nullable OfText names, int size)
      throws BadFileException {
    if (typed || !delimiter.equals(Delimiter.COMMA) || source.options().decimal == Decimal.POINT) {
      return;
    }
    List<Row.OfText> data = head.stream().filter(row -> endOfNumbers(row) > 0).toList();
    int expected =
        names == null ? data.stream().mapToInt(Row::size).min().orElse(size) : names.size();
    List<Row.OfText> longer = data.stream().filter(row -> endOfNumbers(row) > expected).toList();
    boolean uneven =
        names != null
            || 5 * data.stream().filter(row -> row.size() != size).count() > data.size() + 10;
    if (uneven
        && 5 * longer.size() > data.size()
        && data.stream()
            .flatMap(row -> row.cells().stream())
            .noneMatch(cell -> cell.contains(".") && Cells.isNumber(cell))) {
      throw source.error(
          longer.get(0).line(),
          ("the row has %d cells where %d are expected, as if its numbers had a decimal comma without"
                  + " quotes; save the file with semicolons or decimal points, or give --decimal point if all are whole")
              .formatted(longer.get(0).size(), expected));
    }
  }

  private static boolean isEmpty(List<Row.OfText> rows, int column) {
    return rows.stream().allMatch(row -> row.text(column).isEmpty());
  }

  private void readHeading(Heading heading, List<Row> rows) {
    Row names = heading.header();
    for (Row row : rows.subList(0, heading.rows())) {
      if (!row.equals(names)) {
        source.note(
            "line " + row.line() + " is no data, and is skipped: " + Words.quote(row.excerpt()));
      }
    }
    if (names != null) {
      // R's write.table gives the column of row names no cell in the header.
      int shift =
          names.size() == width - 1 && !Cells.isNumber(rows.get(rows.size() - 1).text(0)) ? 1 : 0;
      header =
          IntStream.range(0, width).mapToObj(i -> i < shift ? "" : names.text(i - shift)).toList();
      if (header.stream().anyMatch(Cells::isNumber)) {
        source.note("line " + names.line() + " is taken as the header; --header no makes it data");
      }
    }
  }

  /**
   * The row with its cells under the first header; or null if it is a later header, by which the
   * rows after it go.
   */
  private @Nullable Row placed(Row.OfText row) {
    if (row.cells().equals(header)) {
      later = List.of();
      return null;
    }
    if (isLaterHeader(row)) {
      later = row.cells();
      later.stream()
          .filter(name -> !name.isEmpty() && !header.contains(name))
          .forEach(
              name ->
                  source.note(
                      "the column %s begins in line %d, and is left out; to use it, split the file there"
                          .formatted(Words.quote(name), row.line())));
      return null;
    }
    if (later.isEmpty()) {
      return row;
    }
    if (IntStream.range(later.size(), row.size()).anyMatch(i -> !row.text(i).isEmpty())) {
      return row(
          row.line(),
          Stream.concat(row.cells().stream(), Collections.nCopies(width, "").stream()).toList());
    }
    return row(
        row.line(),
        header.stream()
            .map(name -> later.contains(name) ? row.text(later.indexOf(name)) : "")
            .toList());
  }

  /** A logger that is set up anew writes its names again, perhaps in another order. */
  private boolean isLaterHeader(Row.OfText row) {
    return !header.isEmpty()
        && endOfNumbers(row) == 0
        && Set.copyOf(header).size() == width
        && 2
                * row.cells().stream()
                    .distinct()
                    .filter(cell -> !cell.isEmpty() && header.contains(cell))
                    .count()
            >= Math.max(3, Math.min(width, row.size()));
  }

  private Row.OfText fit(Row.OfText row) {
    int end = row.size();
    while (end > margin + width && row.text(end - 1).isEmpty()) {
      end--;
    }
    if (margin == 0 && end == width && end == row.size()) {
      return row(row.line(), row.cells());
    }
    boolean inside =
        end > margin && IntStream.range(0, margin).allMatch(i -> row.text(i).isEmpty());
    List<String> cells = row.cells().subList(inside ? margin : 0, end);
    // R leaves a cell off its header, and a title is no row of gaps.
    if (cells.size() < width && cells.size() >= least && (typed || endOfNumbers(row) > 0)) {
      cells = new ArrayList<>(cells);
      cells.addAll(Collections.nCopies(width - cells.size(), ""));
    }
    return row(row.line(), cells);
  }

  /** A row may start with #N/A, and a header with a column named #. */
  private boolean isComment(Row row) {
    String first = row.text(0);
    if (first.equals("#")) {
      return delimiter.mark() == ' ' || row.size() == 1;
    }
    return first.startsWith("#")
        && !Cells.isMissing(first)
        && !first.matches("#\\d+|#[A-Z/0]+[!?]");
  }

  private Row.OfText uncomment(Row.OfText row) {
    var cells = new ArrayList<>(row.cells());
    cells.set(0, Cells.trim(cells.get(0).substring(1)));
    boolean bare = cells.get(0).isEmpty() && delimiter.mark() == ' ';
    // Data that was commented out is no header.
    return cells.stream().anyMatch(Cells::isNumber)
        ? row(row.line(), List.of())
        : row(row.line(), cells.subList(bare ? 1 : 0, cells.size()));
  }

  private Row.OfText row(long line, List<String> cells) {
    return new Row.OfText(line, cells, decimal, source.missing());
  }

  /** The next row that has anything in it. */
  private Row.@Nullable OfText read() throws IOException {
    for (TextRows.Fields fields = records.next(); fields != null; fields = records.next()) {
      List<String> cells = fields.cells();
      // A table that was copied from a chat brings its code fence with it.
      if (Collections.frequency(cells, "") < cells.size()
          && !(cells.size() == 1 && cells.get(0).startsWith("```"))) {
        return row(fields.line(), cells);
      }
    }
    return null;
  }
}
