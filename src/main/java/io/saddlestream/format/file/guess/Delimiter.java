package io.saddlestream.format.file.guess;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import io.saddlestream.format.Cells;
import io.saddlestream.format.Cells.Decimal;
import io.saddlestream.format.Dates;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Lines;
import io.saddlestream.format.file.source.Lines.Line;
import io.saddlestream.format.file.source.Source;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What separates a text file's cells. A space stands for any run of spaces and tabs. */
public record Delimiter(char mark) {
  /** Of a file with one column. The unit separator is in no such file. */
  static final Delimiter NONE = new Delimiter('\u001F');

  private static final Delimiter TAB = new Delimiter('\t');
  public static final Delimiter COMMA = new Delimiter(',');
  private static final Delimiter SPACE = new Delimiter(' ');

  /** In the order that settles a tie: a tab is a delimiter more surely than a comma. */
  private static final List<Delimiter> USUAL =
      List.of(TAB, new Delimiter(';'), new Delimiter('|'), COMMA, SPACE, NONE);

  private static final Pattern BLANKS = Pattern.compile("[ \t]+");
  private static final int LINES = 60;
  private static final int CELLS_PER_LINE = 100;

  /**
   * The delimiter that was given or declared, or else the one that splits the first lines most
   * evenly into values.
   *
   * @param oneColumn whether a single column is expected, which makes 1,5 a number
   */
  public static Delimiter find(Lines lines, boolean oneColumn, Source source) throws IOException {
    List<Line> head = lines.peek(LINES, 1 << 20);
    String declared = head.isEmpty() ? "" : head.get(0).text().replace("\"", "");
    boolean declares = declared.matches("(?i)sep=.");
    if (source.options().delimiter != null || declares) {
      return named(
          source.options().delimiter == null ? declared.substring(4) : source.options().delimiter,
          source);
    }
    if (declared.matches(LoggerRows.LABVIEW + "[\t,].*")) {
      return new Delimiter(declared.charAt(LoggerRows.LABVIEW.length()));
    }
    List<String> texts = head.stream().map(Line::text).filter(t -> !t.startsWith("# ")).toList();
    List<Double> scores = USUAL.stream().map(each -> each.score(texts)).toList();
    Delimiter best = USUAL.get(scores.indexOf(Collections.max(scores)));
    // Splitting "Station 7" at its space would find a value more, and make a column of it.
    if (best.equals(SPACE) && TAB.splitsEvenly(texts)) {
      return TAB;
    }
    // Rows that decimal commas have made uneven split no better than they read as one column.
    if (best.equals(NONE)
        && 5 * texts.stream().filter(Delimiter::hasSeveralNumbers).count() > texts.size()) {
      return COMMA;
    }
    return best.equals(COMMA) && hasDecimalCommas(texts, oneColumn, source) ? NONE : best;
  }

  /** The most common number of cells in these rows; of two as common, the larger. */
  public static int usualSize(List<Integer> sizes) {
    return Collections.max(
        sizes.stream().distinct().toList(),
        Comparator.comparingInt((Integer size) -> Collections.frequency(sizes, size))
            .thenComparingInt(size -> size));
  }

  /** The mark for a table that is written back. Spaces could not hold an empty cell. */
  public char written() {
    return equals(NONE) || equals(SPACE) ? ',' : mark;
  }

  /** Whether files with this delimiter are known to write their fractions with a point. */
  public boolean goesWithPoint() {
    return mark != ';';
  }

  /**
   * The line as the CSV parser takes it, which knows no runs of spaces, and none before a quote.
   */
  public String prepare(String line) {
    // This is how pandas writes a gap in a single column, to tell it from an empty line.
    if (line.equals("\"\"") && equals(NONE)) {
      return "NA";
    }
    if (mark == ' ') {
      return BLANKS.matcher(line.strip()).replaceAll(" ");
    }
    return line.contains(" \"")
        ? line.replaceAll("(^|" + Pattern.quote(String.valueOf(mark)) + ") ++\"", "$1\"")
        : line;
  }

  public CsvReader<CsvRecord> parser(Reader text, int longestRow) {
    int most = Math.max(longestRow, 1 << 14);
    return CsvReader.builder()
        .fieldSeparator(mark)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .allowExtraCharsAfterClosingQuote(true)
        .maxBufferSize(most)
        .build(
            CsvRecordHandler.of(it -> it.maxFields(most).maxFieldSize(most).maxRecordSize(most)),
            text);
  }

  private static Delimiter named(String name, Source source) throws BadFileException {
    String mark =
        switch (name.toLowerCase(Locale.ROOT)) {
          case "tab", "\\t" -> "\t";
          case "space" -> " ";
          default -> name;
        };
    if (!mark.matches("[^\"#\r\n]") || mark.length() != 1) {
      throw source.error(
          "the delimiter must be one character, tab or space, not " + Words.quote(name));
    }
    return new Delimiter(mark.charAt(0));
  }

  /** The share of the lines that have the usual number of cells, by their share of values. */
  private double score(List<String> lines) {
    List<List<String>> rows = lines.stream().map(this::split).toList();
    List<Integer> sizes = rows.stream().map(List::size).filter(n -> n > 1 || equals(NONE)).toList();
    if (sizes.isEmpty()) {
      return -1;
    }
    int width = usualSize(sizes);
    double score = 0;
    for (List<String> row : rows) {
      List<String> cells = row.subList(0, Math.min(row.size(), CELLS_PER_LINE));
      if (row.size() == width) {
        score += (double) cells.stream().filter(Delimiter::isValue).count() / cells.size();
      }
    }
    return score;
  }

  /** Whether nearly all lines have the same number of cells, and more than one that is filled. */
  private boolean splitsEvenly(List<String> lines) {
    List<List<String>> rows = lines.stream().map(this::split).toList();
    int width = usualSize(rows.stream().map(List::size).toList());
    long even =
        rows.stream()
            .filter(row -> row.size() == width && row.size() - Collections.frequency(row, "") > 1)
            .count();
    return 5 * even >= 4L * rows.size();
  }

  private static boolean isValue(String cell) {
    return Cells.isNumber(cell) || Cells.isMissing(cell) || Dates.isDate(cell);
  }

  private List<String> split(String line) {
    if (line.indexOf('"') < 0) {
      String[] cells = prepare(line).split("\\" + mark, -1);
      return Stream.of(cells).map(Cells::trim).toList();
    }
    try {
      return parser(new StringReader(prepare(line)), 2 * line.length()).stream()
          .flatMap(record -> record.getFields().stream())
          .map(Cells::trim)
          .toList();
    } catch (CsvParseException e) {
      return List.of(line);
    }
  }

  /** Whether lines such as 85,3 hold one number each, and not two. */
  private static boolean hasDecimalCommas(List<String> lines, boolean oneColumn, Source source)
      throws BadFileException {
    var numbers = new ArrayList<>(lines.stream().map(Cells::trim).toList());
    String header = "";
    while (!numbers.isEmpty() && !isValue(numbers.get(0))) {
      header = numbers.remove(0);
    }
    if (numbers.isEmpty()
        || (header.contains(",") && !oneColumn)
        || !numbers.stream()
            .allMatch(n -> Cells.isMissing(n) || n.matches("[-+]?\\d+(,\\d+)?([eE][-+]?\\d+)?"))) {
      return false;
    }
    if (source.options().decimal != null) {
      return source.options().decimal == Decimal.COMMA;
    }
    if (oneColumn
        ? !header.contains(",")
        : !header.isEmpty()
            || numbers.stream().anyMatch(n -> !n.contains(",") || n.matches(".*,0\\d.*"))) {
      return true;
    }
    if (oneColumn) {
      return false;
    }
    throw source.error(
        Words.quote(numbers.get(0))
            + " may be one number or two; give --decimal comma for one, or --decimal point for two");
  }

  private static boolean hasSeveralNumbers(String line) {
    List<String> cells = COMMA.split(line);
    return cells.size() > 2
        && !isValue(Cells.trim(line).replace("\"", ""))
        && cells.stream().allMatch(Delimiter::isValue);
  }
}
