package io.saddlestream.format.file.scan;

import io.saddlestream.feed.Message;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.file.guess.KindGuess;
import io.saddlestream.format.file.source.Columns;
import io.saddlestream.format.file.source.DataFile;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.Row;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.operator.Design;
import java.io.IOException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fourier samples of a real image, one a row.
 *
 * @param columns those of the row frequency, the column frequency, the real and the imaginary part
 */
public record KSpace(Sheet sheet, int[] columns) implements DataFile {

  public static DataFile open(Sheet sheet) throws IOException {
    if (sheet.find("re1") != Columns.NONE) {
      try (sheet) {
        return CoilSamples.read(
            sheet, KindGuess.kSpaceColumns(sheet)[0], KindGuess.kSpaceColumns(sheet)[1]);
      }
    }
    if (!KindGuess.isKSpace(sheet) && sheet.width() != 4) {
      throw sheet.source().error("k-space needs the four columns row, col, re and im");
    }
    sheet.source().note("k-space samples, with zero frequency at row 0 and column 0");
    return new KSpace(
        sheet,
        KindGuess.isKSpace(sheet)
            ? KindGuess.kSpaceColumns(sheet)
            : IntStream.range(0, 4).toArray());
  }

  @Override
  public Layout layout() {
    return Layout.of(Layout.Kind.KSPACE, null);
  }

  @Override
  public @Nullable Entry next() throws IOException {
    Row row = sheet.next();
    if (row == null) {
      return null;
    }
    try {
      sheet.check(row);
      var design =
          new Design.Fourier(
              new int[] {CoilSamples.frequency(sheet, row, columns[0])},
              new int[] {CoilSamples.frequency(sheet, row, columns[1])});
      double[] y = {sheet.required(row, columns[2]), sheet.required(row, columns[3])};
      return sheet.source().measurement(row.line(), Message.NO_TIME, design, y);
    } catch (BadRecordException e) {
      return sheet.refuse(row, e);
    }
  }

  @Override
  public void close() throws IOException {
    sheet.close();
  }
}
