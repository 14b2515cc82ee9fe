package io.saddlestream.format.file.source;

import static io.saddlestream.format.file.source.Columns.NONE;

import io.saddlestream.format.BadRecordException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A whole sheet as numbers, with NaN where one is missing or was refused.
 *
 * @param rowNames empty if the rows have none; likewise the columns'
 * @param rows as they were saved, if they are to be written back
 * @param columns the sheet's column of each value in a saved row
 * @param lines the line of each row; empty once the grid is transposed
 */
public record Grid(
    double[][] values,
    List<String> rowNames,
    List<String> columnNames,
    List<Long> lines,
    List<Entry> refused,
    List<Row> rows,
    int[] columns) {

  /**
   * Reads the rest of the sheet.
   *
   * @param labels the column that names the rows; or NONE to have it found
   */
  public static Grid read(Sheet sheet, int labels) throws IOException {
    var columns = new Columns(sheet);
    int time = labels == NONE ? columns.takeTime() : columns.take(labels);
    int clock = columns.takeClock(time);
    int label = columns.takeLabels();
    for (int column : columns.takeCounters()) {
      sheet.source().note(sheet.describe(column) + " counts the records, and is left out");
    }
    int named = time == NONE ? label : time;
    for (int column : columns.takeWords()) {
      sheet.source().note(sheet.describe(column) + " holds words, and is left out");
    }
    int[] kept = columns.rest();
    var values = new ArrayList<double[]>();
    var names = new ArrayList<String>();
    var lines = new ArrayList<Long>();
    var refused = new ArrayList<Entry>();
    var rows = new ArrayList<Row>();
    for (Row row = sheet.next(); row != null; row = sheet.next()) {
      if ((values.size() + 1L) * kept.length > Libraries.MOST_VALUES) {
        throw sheet.source().error(row.line(), "the file has more than 2^27 cells; split it");
      }
      double[] numbers = numbers(sheet, row, kept, refused);
      // A total holds no place, nor does a row with neither a name nor a value.
      if (Sheet.isSum(row)
          || (named != Columns.NONE
              && row.text(named).isEmpty()
              && Arrays.stream(numbers).allMatch(Double::isNaN))) {
        continue;
      }
      values.add(numbers);
      if (sheet.source().options().copies) {
        rows.add(row);
      }
      lines.add(row.line());
      if (named != NONE) {
        names.add(Columns.time(row, named, clock));
      }
    }
    if (values.isEmpty()) {
      throw sheet.source().error("has no rows of numbers");
    }
    List<String> header = sheet.header().isEmpty() ? List.of() : columns.names(kept);
    return new Grid(values.toArray(double[][]::new), names, header, lines, refused, rows, kept);
  }

  public int height() {
    return values.length;
  }

  public int width() {
    return values[0].length;
  }

  /** The line on which a row stands; a file's column starts on its first. */
  public long line(int row) {
    return lines.isEmpty() ? 1 : lines.get(row);
  }

  public Grid transposed() {
    double[][] turned = new double[width()][height()];
    for (int row = 0; row < height(); row++) {
      for (int column = 0; column < width(); column++) {
        turned[column][row] = values[row][column];
      }
    }
    return new Grid(turned, columnNames, rowNames, List.of(), refused, rows, columns);
  }

  public double[] flat() {
    double[] flat = new double[height() * width()];
    for (int row = 0; row < height(); row++) {
      System.arraycopy(values[row], 0, flat, row * width(), width());
    }
    return flat;
  }

  /** A bad row stays, as gaps, so that the rows after it keep their places. */
  private static double[] numbers(Sheet sheet, Row row, int[] columns, List<Entry> refused) {
    double[] numbers = new double[columns.length];
    Arrays.fill(numbers, Double.NaN);
    try {
      sheet.check(row);
    } catch (BadRecordException e) {
      refused.add(sheet.refuse(row, e));
      return numbers;
    }
    for (int i = 0; i < columns.length; i++) {
      try {
        numbers[i] = sheet.number(row, columns[i]);
      } catch (BadRecordException e) {
        refused.add(
            new Entry.Refused(e.reason(), row.text(columns[i]), sheet.source().at(row.line())));
      }
    }
    return numbers;
  }
}
