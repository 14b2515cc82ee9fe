package io.saddlestream.format.file.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.saddlestream.format.Cells;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Writes rows as CSV in UTF-8, with the delimiter and the decimal mark of their sheet. */
public final class SheetWriter implements Closeable {
  private final Sheet sheet;
  private final CsvWriter csv;

  /** Writes the header, if the sheet has one, with these further names. */
  SheetWriter(OutputStream out, Sheet sheet, List<String> further) {
    this.sheet = sheet;
    csv =
        CsvWriter.builder()
            .fieldSeparator(sheet.delimiter())
            .lineDelimiter(LineDelimiter.LF)
            .build(new OutputStreamWriter(out, UTF_8));
    if (!sheet.header().isEmpty()) {
      write(Stream.concat(sheet.header().stream(), further.stream()).toList());
    }
  }

  /** The row's cells as they were written, and no fewer than the sheet is wide. */
  List<String> cells(Row row) {
    var cells = new ArrayList<String>();
    for (int column = 0; column < Math.max(row.size(), sheet.width()); column++) {
      cells.add(
          row instanceof Row.OfNumbers numbers
              ? Cells.spell(numbers.numbers()[column])
              : column < row.size() ? ((Row.OfText) row).saved().get(column) : "");
    }
    return cells;
  }

  /** To about a hundred thousandth of the range of its kind; empty for NaN. */
  String number(double value, double range) {
    if (!Double.isFinite(value)) {
      return "";
    }
    var exact = new BigDecimal(value);
    BigDecimal rounded =
        range > 0 && Double.isFinite(range)
            ? exact.setScale(
                Math.max(0, 4 - (int) Math.floor(Math.log10(range))), RoundingMode.HALF_EVEN)
            : exact.round(MathContext.DECIMAL32);
    String text = Cells.spell(rounded.doubleValue());
    return sheet.decimal() == Cells.Decimal.COMMA ? text.replace('.', ',') : text;
  }

  static double range(DoubleStream values) {
    DoubleSummaryStatistics seen = values.filter(Double::isFinite).summaryStatistics();
    return seen.getMax() - seen.getMin();
  }

  void write(List<String> cells) {
    csv.writeRecord(cells.stream().map(SheetWriter::text).toList());
  }

  /** A spreadsheet would run a text that starts like a formula; an apostrophe keeps it text. */
  public static String text(String cell) {
    boolean formula = !cell.isEmpty() && "=+-@\t\r".indexOf(cell.charAt(0)) >= 0;
    return formula && !Cells.isNumber(cell) && !Cells.isMissing(cell) ? "'" + cell : cell;
  }

  @Override
  public void close() throws IOException {
    csv.close();
  }
}
