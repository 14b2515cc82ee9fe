package io.saddlestream.format.file.guess;

import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Cells;
import io.saddlestream.format.Dates;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.source.MissingValues;
import io.saddlestream.format.file.source.Row;
import io.saddlestream.format.file.source.Sheet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Finds the codes and the words that a table has in the place of readings, and notes each. */
public final class MissingGuess {
  /** The codes of loggers, and the ends of integer and floating-point ranges. */
  private static final double[] USUAL_CODES =
      DoubleStream.of(
              -99,
              -99.9,
              -99.99,
              -127,
              -200,
              -999,
              -999.9,
              -999.99,
              -999.25,
              -6999,
              -7999,
              -9999,
              -9999.9,
              -9999.99,
              -32767,
              -32768,
              -99999,
              -999999,
              -2147483648,
              -1e30,
              -3.4028235e38,
              99,
              99.9,
              99.99,
              999,
              999.9,
              6999,
              7999,
              9999,
              9999.9,
              32767,
              65535,
              99999,
              999999,
              2147483647,
              4294967295.0,
              1e20,
              1e30,
              9.96921e36,
              9.9e37,
              9.91e37,
              3.4028235e38)
          .sorted()
          .toArray();

  /** So many times make a habit, and no typing error. */
  private static final int RECURRING = 3;

  private static final int JUDGED_FOR_WORDS = 2000;

  private static final int JUDGED_ROWS = 100_000;

  private final Sheet sheet;
  private final MissingValues missing;

  /** The columns in which each code stands apart from the readings, and those where it does not. */
  private final Map<Double, BitSet> apart = new TreeMap<>();

  private final Set<Double> alsoReadings = new HashSet<>();

  private MissingGuess(Sheet sheet) {
    this.sheet = sheet;
    this.missing = sheet.source().missing();
  }

  public static void learn(Sheet sheet) {
    if (sheet.source().missing().beginGuess()) {
      var guess = new MissingGuess(sheet);
      guess
          .doubtful()
          .filter(column -> !sheet.isCounter(column) && !sheet.isAside(column))
          .forEach(guess::learn);
      guess.apart.forEach(guess::adopt);
    }
  }

  private List<Row> judged() {
    return sheet.sample().subList(0, Math.min(sheet.sample().size(), JUDGED_ROWS));
  }

  /** The columns with a word or a code. It goes row by row, as the cells lie in memory. */
  private IntStream doubtful() {
    var doubtful = new BitSet();
    for (Row row : judged()) {
      for (int column = 0; column < Math.min(row.size(), sheet.width()); column++) {
        try {
          if (!doubtful.get(column) && isUsualCode(row.number(column))) {
            doubtful.set(column);
          }
        } catch (BadRecordException notANumber) {
          doubtful.set(column);
        }
      }
    }
    return doubtful.stream();
  }

  private void learn(int column) {
    List<Row> rows = judged();
    double[] numbers = new double[rows.size()];
    var texts = new LinkedHashMap<String, Integer>();
    var suspects = new TreeSet<Double>();
    int count = 0;
    int words = 0;
    for (Row row : rows) {
      try {
        double number = column < row.size() ? row.number(column) : Double.NaN;
        if (!Double.isNaN(number)) {
          numbers[count++] = number;
        }
        if (isUsualCode(number)) {
          suspects.add(number);
        }
      } catch (BadRecordException notANumber) {
        texts.merge(row.text(column), 1, Integer::sum);
        if (++words > JUDGED_FOR_WORDS && count == 0) {
          return;
        }
      }
    }
    if (!texts.isEmpty() || !suspects.isEmpty()) {
      double[] sorted = Arrays.stream(numbers, 0, count).sorted().toArray();
      learnWords(column, texts, sorted);
      learnCodes(column, suspects, sorted);
    }
  }

  private static boolean isUsualCode(double number) {
    return Math.abs(number) >= 99 && !Double.isNaN(usualCode(number));
  }

  /** Whether the number is more likely a code than a reading, wherever it stands. */
  public static boolean isLikelyCode(double number) {
    return isUsualCode(number) && !isPercentage(number);
  }

  /** The code that the number is, as a double or as a float; or NaN. */
  private static double usualCode(double number) {
    int at = Arrays.binarySearch(USUAL_CODES, number);
    for (int i = Math.max(0, at < 0 ? -at - 2 : at);
        i < USUAL_CODES.length && i <= Math.abs(at);
        i++) {
      if (number == USUAL_CODES[i] || number == (float) USUAL_CODES[i]) {
        return USUAL_CODES[i];
      }
    }
    return Double.NaN;
  }

  /** A column of readings has many values, and few words among them. */
  private void learnWords(int column, Map<String, Integer> texts, double[] sorted) {
    if (texts.size() <= 8 && Arrays.stream(sorted).distinct().count() >= 5) {
      texts.forEach(
          (text, count) -> {
            if (count >= RECURRING && !Cells.isSpoiltNumber(text) && !Dates.isDate(text)) {
              missing.add(text);
              note(text, column);
            }
          });
    }
  }

  private void learnCodes(int column, Set<Double> suspects, double[] sorted) {
    double[] others = Arrays.stream(sorted).distinct().filter(v -> !suspects.contains(v)).toArray();
    for (double code : suspects) {
      long count = Arrays.stream(sorted).filter(number -> number == code).count();
      if (others.length >= 3 && standsApart(code, count, others)) {
        apart.computeIfAbsent(usualCode(code), unused -> new BitSet()).set(column);
      } else if (others.length > 0 && others[0] < code && code < others[others.length - 1]) {
        alsoReadings.add(usualCode(code));
      }
    }
  }

  /**
   * Whether the code lies far outside the other values, or recurs beyond a gap that is much wider
   * than those between the values nearest to it.
   */
  private static boolean standsApart(double code, long count, double[] others) {
    int last = others.length - 1;
    double gap = Math.max(others[0] - code, code - others[last]);
    if (isPercentage(code)) {
      return count >= RECURRING && last >= 10 && others[last] < code / 2;
    }
    if (gap > 3 * (others[last] - others[0])) {
      return true;
    }
    int near = Math.min(10, last);
    double spacing =
        (code < others[0] ? others[near] - others[0] : others[last] - others[last - near]) / near;
    boolean onlyNegative = code < 0 && others[0] >= 0;
    return count >= RECURRING && near == 10 && (onlyNegative || gap > 10 * spacing);
  }

  /** Such a code is an ordinary reading in many columns, and so needs more evidence, in each. */
  private static boolean isPercentage(double code) {
    return code > 0 && code < 100;
  }

  /** 999 may mark a gap in the wind's direction, and be a pressure in the column beside it. */
  private void adopt(double code, BitSet columns) {
    if (alsoReadings.contains(code) || isPercentage(code)) {
      missing.add(code, columns);
    } else {
      missing.add(Cells.spell(code));
    }
    note(Cells.spell(code), columns.nextSetBit(0));
  }

  private void note(String spelling, int column) {
    sheet
        .source()
        .note(
            "%s in %s is taken for a missing value; --missing none says otherwise"
                .formatted(Words.quote(spelling), sheet.describe(column)));
  }
}
