package io.saddlestream.format.file.guess;

import io.saddlestream.format.Cells;
import io.saddlestream.format.Cells.Decimal;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Row;
import io.saddlestream.format.file.source.Source;
import java.util.List;

/** Tells the decimal mark of a table from its numbers. */
public final class DecimalMarks {
  private DecimalMarks() {}

  /**
   * The decimal mark that the rows' numbers show.
   *
   * @param pointIsUsual whether 1.234 may be taken as a fraction when nothing else decides
   */
  public static Decimal of(List<Row> rows, boolean pointIsUsual, Source source)
      throws BadFileException {
    var points = new Evidence();
    var commas = new Evidence();
    var unclear = new Evidence();
    for (int r = 0; r < rows.size() && points.count + commas.count < 300; r++) {
      Row row = rows.get(r);
      for (int i = 0; i < row.size(); i++) {
        String cell = row.text(i);
        if ((cell.indexOf('.') < 0 && cell.indexOf(',') < 0) || !Cells.isNumber(cell)) {
          continue;
        }
        if (!Cells.isAmbiguous(cell)) {
          (Double.isNaN(Cells.parse(cell, Decimal.POINT)) ? commas : points).add(row, cell);
        } else if (!pointIsUsual || cell.contains(",")) {
          unclear.add(row, cell);
        }
      }
    }
    // A few strays are typing errors, and their rows are rejected one by one.
    if (20 * Math.min(points.count, commas.count) > Math.max(points.count, commas.count)) {
      throw source.error(
          commas.line,
          "%s has a decimal comma, but %s in line %d has a point; give --decimal point or comma"
              .formatted(commas.example, points.example, points.line));
    }
    if (points.count + commas.count == 0 && unclear.count > 0) {
      throw source.error(
          unclear.line,
          unclear.example + " may be a fraction or thousands; give --decimal point or comma");
    }
    return commas.count > points.count ? Decimal.COMMA : Decimal.POINT;
  }

  /** How often a spelling was seen, and where first. */
  private static final class Evidence {
    int count;
    long line;
    String example = "";

    void add(Row row, String cell) {
      if (count++ == 0) {
        line = row.line();
        example = Words.quote(cell);
      }
    }
  }
}
