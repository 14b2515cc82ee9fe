package io.saddlestream.feed.screen;

import java.util.Arrays;
import java.util.function.BiConsumer;

/** Searches the columns of dense rows for {@link Residuals#gross gross} entries. */
final class GrossEntries {
  /** So many columns are read in one pass, as they share a line of the cache. */
  private static final int AT_ONCE = 8;

  private GrossEntries() {}

  /**
   * Marks the rows that have one in any of these columns.
   *
   * @param reader writes the columns of the given numbers into as many arrays
   */
  static void mark(
      int[] columns, double deviations, boolean[] found, BiConsumer<int[], double[][]> reader) {
    var values = new double[Math.min(AT_ONCE, columns.length)][found.length];
    for (int from = 0; from < columns.length; from += AT_ONCE) {
      int[] some = Arrays.copyOfRange(columns, from, Math.min(columns.length, from + AT_ONCE));
      reader.accept(some, values);
      for (int c = 0; c < some.length; c++) {
        boolean[] gross = Residuals.gross(values[c], deviations);
        for (int i = 0; i < found.length; i++) {
          found[i] |= gross[i];
        }
      }
    }
  }
}
