package io.saddlestream.format.file.table;

import static io.saddlestream.format.file.source.Columns.NONE;

import io.saddlestream.feed.Level;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Columns;
import io.saddlestream.format.file.source.Row;
import io.saddlestream.format.file.source.Sheet;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a table's predictors among the columns that have no other role. A category gives one for
 * each of its levels.
 */
final class Predictors {
  /** A column of words is a category if it has at most so many, each in so many rows on average. */
  private static final int MOST_LEVELS = 16;

  private static final int ROWS_PER_LEVEL = 10;

  /** These say something of the record, and nothing of the plant. */
  private static final Pattern NO_CATEGORY =
      Pattern.compile("(?is).*(remark|comment|note|quality|flag|status).*");

  /** One entry of w, and the column that it is read from. */
  record Predictor(int column, @Nullable Level level, String name) {}

  private Predictors() {}

  /**
   * Takes the columns, and notes those that it leaves out. The {@code configured} names may be
   * empty.
   */
  static List<Predictor> of(Sheet sheet, Columns columns, int[] categories, List<String> configured)
      throws BadFileException {
    int[] chosen = sheet.chosen();
    var predictors = new ArrayList<Predictor>();
    if (chosen.length > 0 && chosen.length == configured.size()) {
      for (int i = 0; i < chosen.length; i++) {
        Level level =
            sheet.named(configured.get(i)) == NONE
                ? Level.named(configured.get(i)).orElse(null)
                : null;
        predictors.add(
            level == null
                ? numbers(sheet, columns, chosen[i])
                : new Predictor(chosen[i], level, configured.get(i)));
      }
      return predictors;
    }
    int[] rest =
        chosen.length > 0
            ? chosen
            : IntStream.concat(
                    withoutSparse(sheet, columns.left().toArray()), IntStream.of(categories))
                .sorted()
                .toArray();
    for (int column : rest) {
      List<Level> levels = levels(sheet, column);
      if (levels.isEmpty()) {
        predictors.add(numbers(sheet, columns, column));
      } else {
        sheet
            .source()
            .note(
                "%s is a category of %s; --ignore leaves it out"
                    .formatted(sheet.describe(column), Words.count(levels.size(), "level")));
        levels.forEach(level -> predictors.add(new Predictor(column, level, level.column())));
      }
    }
    if (predictors.isEmpty()) {
      throw sheet.source().error("has no column of numbers left to use");
    }
    return predictors;
  }

  /** Takes the categories among the columns that are left. */
  static int[] takeCategories(Sheet sheet, Columns columns) {
    return IntStream.of(columns.left().toArray())
        .filter(column -> sheet.chosen().length == 0 && !levels(sheet, column).isEmpty())
        .map(columns::take)
        .toArray();
  }

  private static Predictor numbers(Sheet sheet, Columns columns, int column)
      throws BadFileException {
    columns.requireNumbers(
        column, "code it as numbers, or leave it out with --ignore " + (column + 1));
    return new Predictor(column, null, sheet.name(column));
  }

  /** Empty unless the column is a category. */
  private static List<Level> levels(Sheet sheet, int column) {
    boolean declared =
        sheet.source().options().categories.stream().anyMatch(name -> sheet.named(name) == column);
    if (!declared
        && (sheet.header().isEmpty()
            || sheet.header().get(column).isEmpty()
            || !sheet.isWords(column)
            || NO_CATEGORY.matcher(sheet.name(column)).matches())) {
      return List.of();
    }
    var levels = new TreeMap<String, Level>(String.CASE_INSENSITIVE_ORDER);
    int rows = 0;
    for (Row row : sheet.sample()) {
      String value = value(row, column);
      if (value != null) {
        levels.putIfAbsent(value, new Level(sheet.name(column), value));
        rows++;
      }
    }
    return declared
            || (levels.size() > 1
                && levels.size() <= MOST_LEVELS
                && rows >= ROWS_PER_LEVEL * levels.size()
                && 2 * rows > sheet.sample().size())
        ? List.copyOf(levels.values())
        : List.of();
  }

  /** The level that a cell names; null if it is missing. */
  static @Nullable String value(Row row, int column) {
    try {
      double code = column < row.size() ? row.number(column) : Double.NaN;
      return Double.isNaN(code) ? null : Level.spell(code);
    } catch (BadRecordException word) {
      return row.text(column).strip();
    }
  }

  /** One column that is seldom read would cost the estimate the rows of all the others. */
  private static IntStream withoutSparse(Sheet sheet, int[] columns) {
    List<Row> rows = sheet.sample();
    var read = new long[columns.length];
    for (Row row : rows) {
      for (int i = 0; i < columns.length; i++) {
        read[i] += row.isMissing(columns[i]) ? 0 : 1;
      }
    }
    long most = LongStream.of(read).max().orElse(0);
    IntStream.Builder kept = IntStream.builder();
    for (int i = 0; i < columns.length; i++) {
      if (2 * read[i] >= most) {
        kept.add(columns[i]);
      } else {
        sheet
            .source()
            .note(
                "%s has no value in %d %% of the rows, and is left out; --columns can name it"
                    .formatted(sheet.describe(columns[i]), 100 - 100 * read[i] / rows.size()));
      }
    }
    return kept.build();
  }
}
