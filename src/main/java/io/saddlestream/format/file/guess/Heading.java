package io.saddlestream.format.file.guess;

import io.saddlestream.format.Cells;
import io.saddlestream.format.Cells.Decimal;
import io.saddlestream.format.Dates;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.source.ReadOptions.Header;
import io.saddlestream.format.file.source.Row;
import io.saddlestream.format.file.source.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What stands above a table's data: titles, the header, a row of units.
 *
 * @param header null if the columns have no names
 * @param rows how many rows all that takes
 */
public record Heading(@Nullable Row header, int rows) {
  private static final int MOST_ROWS = 100;

  private static final String SYMBOL =
      "(?:[nuµμmcdhkMG]?(?:m|g|s|A|V|W|Wh|VA|Pa|bar[ag]?|[lL]|Hz|S|J|N|mol|Ohm|Ω|rad)[23²³]?|K|hr?|min|d|day|t|ft[23²³]?|lbs?|gal|bbl|Btu)";
  private static final Pattern UNIT =
      Pattern.compile(
          "N?"
              + SYMBOL
              + "(?: ?/ ?N?"
              + SYMBOL
              + ")*"
              + "|(?i:deg(?:rees?)? ?[CFK]?|celsius|pp[mbt]v?|psi[ag]?|rpm|ntu|db|lux|volts?|counts?|percent|pct|gpm|mph|knots|s?cfm|cp|cst|mmhg|in(?:hg|h2o|wc)|fahrenheit|kelvin|adc|lsb|(?:wt|vol|mol|rh) ?%|% ?\\w+|a\\.u\\.|utc|units?|[ymdh]{2,4}[-/.:].*)");

  /** Finds the heading of these rows, most of which have {@code width} cells. */
  public static Heading of(List<Row> rows, int width, Source source) {
    Header given = source.options().header;
    if (given == Header.NO) {
      return new Heading(null, 0);
    }
    var judge = new Judge(rows, width);
    int firstData = 0;
    while (firstData < Math.min(rows.size(), MOST_ROWS) && !judge.isData(rows.get(firstData))) {
      firstData++;
    }
    List<Row> above = rows.subList(0, firstData);
    Row header = judge.header(above, source.expectedNames());
    if (header != null) {
      int end = rows.indexOf(header) + 1;
      while (end < firstData && (judge.isAllNames(rows.get(end)) || isDashes(rows.get(end)))) {
        end++;
      }
      return new Heading(header, end);
    }
    if (firstData < rows.size()
        && (given == Header.YES || isNumbering(rows, firstData) || headsDates(rows, firstData))) {
      return new Heading(rows.get(firstData), firstData + 1);
    }
    int titles = 0;
    while (titles < firstData && !judge.fits(rows.get(titles))) {
      titles++;
    }
    return new Heading(null, titles);
  }

  /**
   * Whether a row of numbers names the columns, as pandas' 0,1,2 and a spectrum's wavelengths do:
   * it counts in even steps, above rows that do not.
   */
  private static boolean isNumbering(List<Row> rows, int index) {
    Row row = rows.get(index);
    boolean corner = !Cells.isNumber(row.text(0));
    int from = corner ? 1 : 0;
    boolean fractionsBelow =
        rows.stream()
            .skip(index + 1L)
            .limit(20)
            .anyMatch(r -> cells(r, from).anyMatch(i -> r.text(i).matches(".*\\d[.,]\\d.*")));
    return index + 1 < rows.size()
        && countsEvenly(row, from)
        && !countsEvenly(rows.get(index + 1), from)
        && (row.text(0).isEmpty() || fractionsBelow)
        && (row.size() - from >= 6
            || (row.text(from).equals("0") && row.text(from + 1).equals("1")));
  }

  /** A row of units, for columns that have none. */
  private static boolean isDashes(Row row) {
    return cells(row, 0).allMatch(i -> row.text(i).matches("-?"));
  }

  /**
   * Whether the row has a name where those below it have their dates, as above stations that go by
   * numbers.
   */
  private static boolean headsDates(List<Row> rows, int index) {
    String corner = rows.get(index).text(0);
    return index + 2 < rows.size()
        && corner.chars().noneMatch(Character::isDigit)
        && Dates.isDate(rows.get(index + 1).text(0))
        && Dates.isDate(rows.get(index + 2).text(0))
        && cells(rows.get(index), 1)
            .mapToObj(rows.get(index)::text)
            .allMatch(name -> name.matches("[\\w-]+"));
  }

  private static boolean countsEvenly(Row row, int from) {
    if (row.size() - from < 2 || !cells(row, from).allMatch(i -> row.text(i).matches("\\d{1,9}"))) {
      return false;
    }
    double[] counts =
        cells(row, from).mapToDouble(i -> Cells.parse(row.text(i), Decimal.POINT)).toArray();
    double step = counts[1] - counts[0];
    return step > 0
        && IntStream.range(1, counts.length).allMatch(i -> counts[i] - counts[i - 1] == step);
  }

  private static IntStream cells(Row row, int from) {
    return IntStream.range(from, row.size());
  }

  /** Judges rows by the columns that hold numbers further down. */
  private static final class Judge {
    private final int width;
    private final long firstLine;
    private final int[] numeric;

    Judge(List<Row> rows, int width) {
      this.width = width;
      this.firstLine = rows.isEmpty() ? 0 : rows.get(0).line();
      int end = Math.min(rows.size(), 2 * MOST_ROWS);
      List<Row> below = rows.subList(Math.max(end / 2, end - 20), end);
      this.numeric =
          IntStream.range(0, width)
              .filter(
                  column ->
                      below.stream().filter(row -> isText(row.text(column))).count()
                          <= below.stream().filter(row -> Cells.isNumber(row.text(column))).count())
              .filter(column -> !isRemarks(rows.subList(0, end), column))
              .toArray();
    }

    /** Such a column is empty in most rows, and has words beside the numbers of some. */
    private static boolean isRemarks(List<Row> rows, int column) {
      return rows.stream().noneMatch(row -> Cells.isNumber(row.text(column)))
          && rows.stream()
              .anyMatch(
                  row ->
                      isText(row.text(column))
                          && cells(row, 0).anyMatch(i -> Cells.isNumber(row.text(i))))
          && rows.stream().anyMatch(row -> row.text(column).isEmpty());
    }

    /** Numbers where numbers belong, and enough of them to be no title such as "Samples,60". */
    boolean isData(Row row) {
      boolean plain =
          cells(row, 0).noneMatch(i -> isText(row.text(i)) && !Dates.isDate(row.text(i)));
      if (isSpoiltData(row)) {
        return true;
      }
      return texts(row) == 0
          && numbers(row) > 0
          && (2 * row.size() > width || row.size() > 2)
          && (plain || 2 * numbers(row) >= numeric.length);
    }

    /** Data with one bad cell, which must be rejected and not taken for a header. */
    private boolean isSpoiltData(Row row) {
      return row.size() == width
          && texts(row) == 1
          && numbers(row) == numeric.length - 1
          && (numeric.length > 1 || row.line() > firstLine)
          && IntStream.of(numeric)
              .mapToObj(row::text)
              .anyMatch(cell -> isText(cell) && Cells.isSpoiltNumber(cell));
    }

    /** Whether the row could be data with many gaps. */
    boolean fits(Row row) {
      return row.size() == width && texts(row) == 0 && (numbers(row) > 0 || filled(row) == width);
    }

    boolean isAllNames(Row row) {
      return numbers(row) == 0 ? texts(row) > 0 : texts(row) > 3 * numbers(row);
    }

    /**
     * Of several full rows of names, the header has an expected name, or is the last without units.
     */
    @Nullable Row header(List<Row> above, Set<String> expected) {
      var full = new ArrayList<Row>();
      for (Row row : above) {
        int needed = row.text(0).isEmpty() || row.size() == width - 1 ? width - 1 : width;
        if (row.size() <= width && 4L * filled(row) >= 3L * needed && texts(row) > 0) {
          full.add(row);
        }
      }
      List<Row> named = full.stream().filter(this::isAllNames).toList();
      if (named.isEmpty()) {
        return full.isEmpty() ? null : full.get(0);
      }
      for (Row row : named) {
        if (cells(row, 0).anyMatch(i -> expected.contains(Words.fold(row.text(i))))) {
          return row;
        }
      }
      // Below the names may stand units, and below those how each value was averaged.
      for (int i = named.size() - 1; i >= Math.max(0, named.size() - 3); i--) {
        if (!isUnits(named.get(i))) {
          return named.get(i);
        }
      }
      Row last = named.get(named.size() - 1);
      return named.size() > 1 && !repeats(named.get(named.size() - 2))
          ? named.get(named.size() - 2)
          : last;
    }

    /** Units are well known, or stand in brackets, or repeat, or leave gaps, as names do not. */
    private boolean isUnits(Row row) {
      return cells(row, 0).anyMatch(i -> row.text(i).matches("[\\[(].*|[%°].{0,3}|-"))
          || 2 * cells(row, 0).filter(i -> UNIT.matcher(row.text(i)).matches()).count() > row.size()
          || repeats(row);
    }

    private static boolean repeats(Row row) {
      return cells(row, 0).mapToObj(row::text).distinct().count() < row.size();
    }

    private long texts(Row row) {
      return IntStream.of(numeric).filter(column -> isText(row.text(column))).count();
    }

    private long numbers(Row row) {
      return IntStream.of(numeric).filter(column -> Cells.isNumber(row.text(column))).count();
    }

    private static long filled(Row row) {
      return cells(row, 0).filter(column -> !row.text(column).isEmpty()).count();
    }

    private static boolean isText(String cell) {
      return !Cells.isNumber(cell) && !Cells.isMissing(cell);
    }
  }
}
