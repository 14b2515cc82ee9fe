package io.saddlestream.format.file.source;

import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Cells;
import io.saddlestream.format.Cells.Decimal;
import io.saddlestream.format.Words;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One row of a {@link Sheet}. */
public sealed interface Row {
  /** Its line in a text file, or its number from 1 in an array. */
  long line();

  int size();

  /** The cell as it was written; empty beyond the row's end. */
  String text(int column);

  /** The cell's number, or NaN if it is missing. */
  double number(int column) throws BadRecordException;

  /** Whether the cell is empty, or holds a word or a code for no reading. */
  default boolean isMissing(int column) {
    try {
      return column >= size() || Double.isNaN(number(column));
    } catch (BadRecordException e) {
      return false;
    }
  }

  /** Its start, for a reject. */
  default String excerpt() {
    return IntStream.range(0, Math.min(size(), 1024))
        .mapToObj(this::text)
        .collect(Collectors.joining(","));
  }

  /**
   * A row of text.
   *
   * @param saved the cells as the file has them, to be written back
   */
  record OfText(
      long line, List<String> cells, Decimal decimal, MissingValues missing, List<String> saved)
      implements Row {
    public OfText(long line, List<String> cells, Decimal decimal, MissingValues missing) {
      this(line, cells, decimal, missing, cells);
    }

    @Override
    public int size() {
      return cells.size();
    }

    @Override
    public String text(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    @Override
    public double number(int column) throws BadRecordException {
      String cell = text(column);
      double number = Cells.parse(cell, decimal);
      if (Double.isNaN(number)) {
        if (missing.isWord(cell)) {
          return Double.NaN;
        }
        throw new BadRecordException(Words.quote(cell) + " is not a number");
      }
      return checked(number, column, missing);
    }
  }

  /** A row of an array or of an image. */
  record OfNumbers(long line, double[] numbers, MissingValues missing) implements Row {
    @Override
    public int size() {
      return numbers.length;
    }

    @Override
    public String text(int column) {
      return column < numbers.length ? Double.toString(numbers[column]) : "";
    }

    @Override
    public double number(int column) throws BadRecordException {
      return checked(numbers[column], column, missing);
    }
  }

  private static double checked(double number, int column, MissingValues missing)
      throws BadRecordException {
    if (Double.isInfinite(number)) {
      throw new BadRecordException("the number is infinite");
    }
    return missing.isCode(number, column) ? Double.NaN : number;
  }
}
