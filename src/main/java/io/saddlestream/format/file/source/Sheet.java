package io.saddlestream.format.file.source;

import io.saddlestream.feed.Level;
import io.saddlestream.feed.Naming;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Cells;
import io.saddlestream.format.Cells.Decimal;
import io.saddlestream.format.Dates;
import io.saddlestream.format.Words;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A grid of cells under an optional header, read row by row. Its first rows can be looked at. */
public final class Sheet implements Closeable {
  /** The rows after the sample. */
  public interface Rest extends Closeable {
    @Nullable Row next() throws IOException;
  }

  /** The rows from which a column's type is judged. */
  private static final int JUDGED = 200;

  /** The lead in votes that ends the count early. */
  private static final int DECISIVE = 20;

  private static final Pattern SUM =
      Pattern.compile("(?i)((grand |sub-?)?totals?|sum|mean|average):?");

  private static final Pattern COUNTER =
      Pattern.compile(
          "(?i)(rec(ord)?|row|line|scan|seq(uence)?|counter|index)[ _]?(no\\.?|number|#)?"
              + "|sample[ _]?(no\\.?|number|#)|no\\.?|#");

  private static final Pattern REMARKS =
      Pattern.compile(
          "(?is)(remarks?|comments?|notes?|coupler .*|host connected|stopped|started|end of file|button (up|down)|(good|bad) battery)( ?[(\\[].*)?");

  private final Source source;
  private final List<String> header;
  private final int width;
  private final List<Row> sample;
  private final @Nullable Rest rest;
  private final char delimiter;
  private final BitSet aside = new BitSet();
  private UnaryOperator<Row> annotate = UnaryOperator.identity();
  private int taken;
  private int[] chosen = {};

  /**
   * A sheet that begins with the sample.
   *
   * @param header empty if there is none
   * @param rest null if the sample is all
   * @param delimiter with which to write it back
   */
  public Sheet(
      Source source,
      List<String> header,
      int width,
      List<Row> sample,
      @Nullable Rest rest,
      char delimiter) {
    this.delimiter = delimiter;
    this.source = source;
    this.header = header;
    this.width = width;
    this.sample = sample;
    this.rest = rest;
  }

  public static Sheet ofNumbers(Source source, double[][] numbers) {
    return ofNumbers(source, List.of(), numbers);
  }

  public static Sheet ofNumbers(Source source, List<String> header, double[][] numbers) {
    var rows = new ArrayList<Row>(numbers.length);
    for (double[] row : numbers) {
      rows.add(new Row.OfNumbers(rows.size() + 1, row, source.missing()));
    }
    return new Sheet(source, header, numbers[0].length, rows, null, ',');
  }

  public Source source() {
    return source;
  }

  public char delimiter() {
    return delimiter;
  }

  public List<String> header() {
    return header;
  }

  public int width() {
    return width;
  }

  /** The first rows, and all of them unless the file is long. Never empty. */
  public List<Row> sample() {
    return sample;
  }

  public @Nullable Row next() throws IOException {
    if (taken < sample.size()) {
      return sample.get(taken++);
    }
    Row row = rest == null ? null : rest.next();
    return row == null ? null : annotate.apply(row);
  }

  /** The sheet with these columns left out of its values, and each row changed so. */
  public Sheet annotated(BitSet columns, UnaryOperator<Row> change) {
    var changed =
        new Sheet(source, header, width, sample.stream().map(change).toList(), rest, delimiter);
    changed.aside.or(columns);
    changed.annotate = change;
    return changed;
  }

  public boolean isAside(int column) {
    return aside.get(column);
  }

  /** Whether {@code --ignore} names the column. */
  public boolean isIgnored(int column) {
    return source.options().ignored.stream()
        .anyMatch(name -> named(name) == column || name.equals("" + (column + 1)));
  }

  /** The column's name in the header, or else its number from 1. */
  public String name(int column) {
    return header.isEmpty() || header.get(column).isEmpty()
        ? "column " + (column + 1)
        : header.get(column);
  }

  /** The column as a message calls it. */
  public String describe(int column) {
    return header.isEmpty() || header.get(column).isEmpty()
        ? name(column)
        : "column " + Words.quote(name(column));
  }

  /** The first column that has one of these lower-case names, in any case; or -1. */
  public int find(String... names) {
    for (String name : names) {
      for (int column = 0; column < header.size(); column++) {
        if (header.get(column).toLowerCase(Locale.ROOT).equals(name)) {
          return column;
        }
      }
    }
    return -1;
  }

  /**
   * The column with this name: exactly, or else in any case, or else as the only one that has it
   * before a unit, as in "Temp, °C" or "flow [l/s]"; or -1.
   */
  public int named(String name) {
    if (header.contains(name)) {
      return header.indexOf(name);
    }
    String plain = Words.fold(name);
    int[] alike =
        IntStream.range(0, header.size())
            .filter(c -> Words.fold(header.get(c)).equals(plain))
            .toArray();
    if (alike.length > 0) {
      return alike[0];
    }
    int[] before =
        IntStream.range(0, header.size())
            .filter(c -> Words.fold(header.get(c)).split(" ?[,(\\[]", 2)[0].equals(plain))
            .toArray();
    return before.length == 1 ? before[0] : -1;
  }

  /** The columns that a feed's configuration lists, all of which must be there. */
  private int[] named(List<String> names, String key) throws BadFileException {
    int[] columns = names.stream().mapToInt(this::namedOrCategory).toArray();
    for (int i = 0; i < columns.length; i++) {
      if (columns[i] < 0) {
        throw source.error(
            "has no column %s, which %s lists%s"
                .formatted(
                    Words.quote(names.get(i)),
                    key,
                    Words.nearest(names.get(i), header.stream().map(Words::shorten).toList())
                        .map(name -> "; the nearest is " + Words.quote(name))
                        .orElse("")));
      }
    }
    return columns;
  }

  private int namedOrCategory(String name) {
    return named(name) >= 0
        ? named(name)
        : Level.named(name).map(level -> named(level.category())).orElse(-1);
  }

  /** Limits the values to the columns that the flag or else the feed names, in that order. */
  public void choose(Naming naming) throws BadFileException {
    List<String> given = source.options().columns;
    if (!given.isEmpty()) {
      chosen = new int[given.size()];
      for (int i = 0; i < chosen.length; i++) {
        chosen[i] = resolve("--columns", given.get(i));
      }
    } else if (!naming.sensors().isEmpty()) {
      chosen = naming.sensors().stream().mapToInt(this::named).filter(c -> c >= 0).toArray();
    } else if (!header.isEmpty() && !hasTargetAlone(naming)) {
      chosen = named(naming.columns(), "the model");
    }
  }

  /** Whether it has none of the feed's predictors but its target, as a laboratory's file does. */
  public boolean hasTargetAlone(Naming naming) {
    return !naming.columns().isEmpty()
        && source.timed()
        && naming.targets().stream().anyMatch(name -> named(name) >= 0)
        && naming.columns().stream().allMatch(name -> namedOrCategory(name) < 0);
  }

  /** The columns of values, if they were named; and else none. */
  public int[] chosen() {
    return chosen;
  }

  /** The mark with which its numbers are written. */
  public Decimal decimal() {
    return sample.get(0) instanceof Row.OfText row ? row.decimal() : Decimal.POINT;
  }

  /** Whether these columns have names, and no two the same. */
  public boolean hasOwnNames(IntStream columns) {
    List<String> names = columns.mapToObj(c -> header.isEmpty() ? "" : header.get(c)).toList();
    return !names.contains("") && Set.copyOf(names).size() == names.size();
  }

  /** The column that a flag gives by its name or by its number from 1. */
  public int resolve(String flag, String given) throws BadFileException {
    int column = named(given);
    if (column < 0 && given.matches("\\d{1,9}")) {
      column = Integer.parseInt(given) - 1;
    }
    if (column < 0 || column >= width) {
      String hint =
          Words.nearest(given, header.stream().map(Words::shorten).toList())
              .map(name -> "did you mean " + Words.quote(name) + "?")
              .orElse("give a name from the header, or a number from 1 to " + width);
      throw source.error(flag + ": there is no column " + Words.quote(given) + "; " + hint);
    }
    return column;
  }

  /** Likewise one column, or several with commas between them, unless these are part of a name. */
  public int[] resolveAll(String flag, String given) throws BadFileException {
    var columns = new LinkedHashSet<Integer>();
    for (String each : named(given) >= 0 ? new String[] {given} : given.split(" *, *", -1)) {
      columns.add(resolve(flag, each));
    }
    return columns.stream().mapToInt(column -> column).toArray();
  }

  /** Those of them that it has by name. */
  public int[] namesAll(String given) {
    return named(given) >= 0
        ? new int[] {named(given)}
        : Stream.of(given.split(" *, *", -1))
            .mapToInt(this::named)
            .filter(column -> column >= 0)
            .toArray();
  }

  /** Whether most of the column's cells that are not missing are something else than numbers. */
  public boolean isText(int column) {
    return mostly(column, cell -> !Cells.isNumber(cell));
  }

  /** Whether it is text without figures in it, and so no number with a unit or a misprint. */
  public boolean isWords(int column) {
    return mostly(column, cell -> !Cells.isNumber(cell) && !Cells.isSpoiltNumber(cell))
        || (REMARKS.matcher(name(column)).matches() && (isText(column) || isEmpty(column)));
  }

  /** Whether no row of the sample has a value in it. */
  public boolean isEmpty(int column) {
    return sample.stream().allMatch(row -> row.isMissing(column));
  }

  public boolean isDates(int column) {
    return mostly(column, Dates::isDate)
        || (sample.size() > 1
            && (column == 0 || name(column).matches("(?is).*(date|day|time).*"))
            && sample.stream().limit(JUDGED).allMatch(row -> Dates.isCompact(row.text(column))));
  }

  /** Whether a logger numbers its records in the column. */
  public boolean isCounter(int column) {
    if (header.isEmpty() || !COUNTER.matcher(header.get(column)).matches()) {
      return false;
    }
    double[] counts =
        sample.stream()
            .limit(JUDGED)
            .mapToDouble(row -> Cells.parse(row.text(column), Decimal.POINT))
            .toArray();
    return 2
            * IntStream.range(1, counts.length)
                .filter(i -> Math.abs(counts[i] - counts[i - 1]) == 1)
                .count()
        >= counts.length;
  }

  /** Whether the column counts the rows under no name of its own, as pandas and R write it. */
  public boolean isRowIndex(int column) {
    return !header.isEmpty()
        && width > 1
        && (header.get(column).matches("(?i)id|index|#|no\\.|Unnamed: 0")
            || (column == 0 && header.get(column).isEmpty()));
  }

  static boolean isSum(Row row) {
    return row instanceof Row.OfText
        && row.text(0).compareTo("A") > 0
        && SUM.matcher(row.text(0)).matches();
  }

  /** Refuses a row that does not line up with the others, or that sums them up. */
  public void check(Row row) throws BadRecordException {
    if (row.size() != width) {
      boolean open = IntStream.range(0, row.size()).anyMatch(i -> row.text(i).contains("\n"));
      throw new BadRecordException(
          open
              ? "a quote is not closed, so the lines after it became part of this row"
              : "the row has " + Words.count(row.size(), "cell") + ", and the table has " + width);
    }
    if (isSum(row)) {
      throw new BadRecordException("the row " + Words.quote(row.text(0)) + " sums up other rows");
    }
  }

  /** The cell's number, or NaN if it is missing; a fault names the column. */
  public double number(Row row, int column) throws BadRecordException {
    try {
      return row.number(column);
    } catch (BadRecordException e) {
      throw new BadRecordException(describe(column) + ": " + e.reason());
    }
  }

  /** The cell's number, which must be there. */
  public double required(Row row, int column) throws BadRecordException {
    double number = number(row, column);
    if (Double.isNaN(number)) {
      throw new BadRecordException(describe(column) + ": the value is missing");
    }
    return number;
  }

  public Entry refuse(Row row, BadRecordException fault) {
    return new Entry.Refused(fault.reason(), row.excerpt(), source.at(row.line()));
  }

  @Override
  public void close() throws IOException {
    if (rest != null) {
      rest.close();
    }
  }

  private boolean mostly(int column, Predicate<String> test) {
    int balance = 0;
    int left = JUDGED;
    for (int i = 0; i < sample.size() && Math.abs(balance) <= Math.min(left, DECISIVE); i++) {
      Row row = sample.get(i);
      if (!(row instanceof Row.OfText)) {
        break;
      }
      if (!source.missing().isWord(row.text(column))) {
        balance += test.test(row.text(column)) ? 1 : -1;
        left--;
      }
    }
    return balance > 0;
  }
}
