package io.saddlestream.format.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.saddlestream.feed.Prediction;
import io.saddlestream.format.Cells;
import io.saddlestream.format.file.source.SheetWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.time.Instant;

/** A stream's predictions as the lines of a CSV file. */
public final class PredictionTable {
  private PredictionTable() {}

  /** With its line end. */
  public static byte[] header() {
    return "time,feed,target,predicted,low,high,status\n".getBytes(UTF_8);
  }

  /** Without its line end. */
  public static byte[] row(Prediction prediction) throws IOException {
    var line = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(line)) {
      csv.writeRecord(
          Instant.ofEpochMilli(prediction.time()).toString(),
          SheetWriter.text(prediction.feed()),
          SheetWriter.text(prediction.target()),
          number(prediction.y()),
          number(prediction.low()),
          number(prediction.high()),
          prediction.status().label());
    }
    return line.toString().stripTrailing().getBytes(UTF_8);
  }

  private static String number(double value) {
    return Double.isFinite(value) ? Cells.spell(value) : "";
  }
}
