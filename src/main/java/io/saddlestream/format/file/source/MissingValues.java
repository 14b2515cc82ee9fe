package io.saddlestream.format.file.source;

import io.saddlestream.format.Cells;
import io.saddlestream.format.Cells.Decimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;

/** The numbers and words that stand for no reading in one file: the user's, and those it shows. */
public final class MissingValues {
  /** As the user's only spelling, it leaves every number a reading. */
  private static final String NO_GUESSES = "none";

  private final List<String> spellings = new ArrayList<>();
  private final Set<String> words = new HashSet<>();
  private double[] codes = {};
  private final Map<Double, BitSet> codesOfColumns = new HashMap<>();
  private boolean guessing = true;

  public void add(String spelling) {
    double code = Cells.parse(spelling, Decimal.POINT);
    if (spelling.equalsIgnoreCase(NO_GUESSES)) {
      guessing = false;
    } else if (spellings.contains(spelling) || isCode(code, -1)) {
      return;
    } else if (Double.isNaN(code)) {
      words.add(spelling.toLowerCase(Locale.ROOT));
    } else {
      codes = DoubleStream.concat(Arrays.stream(codes), DoubleStream.of(code)).toArray();
    }
    spellings.add(spelling);
  }

  List<String> spellings() {
    return spellings;
  }

  boolean isWord(String cell) {
    return Cells.isMissing(cell)
        || (!words.isEmpty() && words.contains(cell.toLowerCase(Locale.ROOT)));
  }

  /**
   * Adds a code that other columns have as a reading, and that is therefore in no configuration.
   */
  public void add(double code, BitSet columns) {
    codesOfColumns.put(code, columns);
    codesOfColumns.put((double) (float) code, columns);
  }

  public boolean guesses() {
    return guessing;
  }

  /** Whether spellings are still to be guessed, which happens once. */
  public boolean beginGuess() {
    boolean wanted = guessing;
    guessing = false;
    return wanted;
  }

  boolean isCode(double number, int column) {
    for (double code : codes) {
      // An array of floats holds -99.9 only to seven digits.
      if (number == code || number == (float) code) {
        return true;
      }
    }
    BitSet columns = codesOfColumns.isEmpty() ? null : codesOfColumns.get(number);
    return columns != null && column >= 0 && columns.get(column);
  }
}
