package io.saddlestream.format;

import io.saddlestream.operator.Design;
import java.util.Arrays;

/** The rows of X that a message's numbers describe, one for each of its readings. */
final class DesignReader {
  private DesignReader() {}

  static Design rows(Numbers x, int readings) throws BadRecordException {
    if (x.isSparse()) {
      requireOneEach(x, x.rows(), "row", readings);
      return new Design.Sparse(x.offsets(), x.indices(), x.entries());
    }
    if (x.size() == 0) {
      throw x.bad("is empty");
    }
    if (x.depth() == 2) {
      x.width();
      requireOneEach(x, x.rows(), "row", readings);
    } else if (x.size() % readings != 0) {
      // A flat list, as one base64 string is, holds its rows one after the other.
      throw x.bad("has " + x.size() + " numbers, which do not make " + readings + " equal rows");
    }
    return new Design.Dense(readings, x.finite());
  }

  /** Rows without readings, in which a predictor may be missing. */
  static Design questions(Numbers x) throws BadRecordException {
    if (x.isSparse() || x.size() == 0) {
      return rows(x, x.rows());
    }
    x.width();
    return new Design.Dense(x.rows(), x.withGaps());
  }

  static Design cells(Numbers cell, int readings) throws BadRecordException {
    long[] numbers = cell.longs();
    int width = cell.width();
    if (width != 1 && width != 2) {
      throw cell.bad("must be [row, column], or [index] in a vector");
    }
    requireOneEach(cell, cell.rows(), "position", readings);
    int[] rows = new int[readings];
    long[] columns = new long[readings];
    for (int i = 0; i < readings; i++) {
      rows[i] = width == 1 ? 0 : cell.toInt(numbers[2 * i]);
      columns[i] = numbers[width * i + width - 1];
    }
    return new Design.Cells(rows, columns);
  }

  static Design hadamard(Numbers hadamard, int readings) throws BadRecordException {
    if (hadamard.depth() == 2) {
      throw hadamard.bad("must be a flat list of row numbers");
    }
    requireOneEach(hadamard, hadamard.size(), "row", readings);
    return new Design.Hadamard(hadamard.ints());
  }

  static Design fourier(Numbers fourier, int readings) throws BadRecordException {
    double[] numbers = fourier.finite();
    if (fourier.depth() == 2 ? fourier.width() != 2 : numbers.length % 2 != 0) {
      throw fourier.bad("must hold [row, column] pairs");
    }
    int samples = numbers.length / 2;
    if (samples == 0 || readings % numbers.length != 0) {
      throw fourier.bad(
          "has %s, so y needs as many [re, im] pairs; it has %s"
              .formatted(Words.count(samples, "sample"), Words.count(readings, "number")));
    }
    var at = new Design.Trajectory(new double[samples], new double[samples]);
    Arrays.setAll(at.rows(), i -> numbers[2 * i]);
    Arrays.setAll(at.columns(), i -> numbers[2 * i + 1]);
    return at.isCartesian()
        ? new Design.Fourier(
            Arrays.stream(at.rows()).mapToInt(f -> (int) f).toArray(),
            Arrays.stream(at.columns()).mapToInt(f -> (int) f).toArray())
        : at;
  }

  /** A list of lists holds all rows of a detector; a column of single numbers is one row. */
  static Design detectorRows(Design each, Numbers readings) throws BadRecordException {
    return readings.depth() == 2 && readings.width() > 1
        ? new Design.Projection(readings.rows(), each)
        : each;
  }

  private static void requireOneEach(Numbers field, int count, String noun, int readings)
      throws BadRecordException {
    if (count != readings) {
      throw field.bad(
          "has " + Words.count(count, noun) + ", and y has " + Words.count(readings, "reading"));
    }
  }
}
