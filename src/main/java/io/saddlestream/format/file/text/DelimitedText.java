package io.saddlestream.format.file.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.saddlestream.format.Cells;
import io.saddlestream.format.file.guess.Delimiter;
import io.saddlestream.format.file.source.Lines;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.format.file.source.TextRows;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** The rows of CSV, TSV and their relatives. */
public final class DelimitedText implements TextRows {
  private final Source source;
  private final Lines lines;
  private final Iterator<CsvRecord> records;

  private DelimitedText(Lines lines, Delimiter delimiter, Source source) {
    this.source = source;
    this.lines = lines;
    this.records =
        delimiter
            .parser(lines.joined(delimiter::prepare), source.limits().recordBytes())
            .iterator();
  }

  public static Sheet open(Lines lines, boolean oneColumn, Source source) throws IOException {
    Delimiter delimiter = Delimiter.find(lines, oneColumn, source);
    return Tabulation.ofText(new DelimitedText(lines, delimiter, source), delimiter, source);
  }

  @Override
  public @Nullable Fields next() throws IOException {
    try {
      if (!records.hasNext()) {
        return null;
      }
      CsvRecord record = records.next();
      var cells = new String[record.getFieldCount()];
      for (int i = 0; i < cells.length; i++) {
        cells[i] = Cells.trim(record.getField(i));
      }
      return new Fields(record.getStartingLineNumber() + lines.skipped(), Arrays.asList(cells));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } catch (CsvParseException e) {
      throw source.error("a row is longer than limits.record-bytes; is a quote not closed?");
    }
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
