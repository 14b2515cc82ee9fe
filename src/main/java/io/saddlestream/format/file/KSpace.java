package io.saddlestream.format.file;

import io.saddlestream.feed.Message;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.operator.Design;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fourier samples of a real image, one a row.
 *
 * @param columns those of the row frequency, the column frequency, the real and the imaginary part
 */
record KSpace(Sheet sheet, int[] columns) implements DataFile {
  static boolean recognises(Sheet sheet) {
    return Arrays.stream(named(sheet)).noneMatch(column -> column == Columns.NONE);
  }

  static DataFile open(Sheet sheet) throws IOException {
    if (sheet.find("re1") != Columns.NONE) {
      try (sheet) {
        return CoilSamples.read(sheet, named(sheet)[0], named(sheet)[1]);
      }
    }
    if (!recognises(sheet) && sheet.width() != 4) {
      throw sheet.source().error("k-space needs the four columns row, col, re and im");
    }
    sheet.source().note("k-space samples, with zero frequency at row 0 and column 0");
    return new KSpace(sheet, recognises(sheet) ? named(sheet) : IntStream.range(0, 4).toArray());
  }

  private static int[] named(Sheet sheet) {
    return new int[] {
      sheet.find("row", "ky"),
      sheet.find("col", "column", "kx"),
      sheet.find("re", "real", "re0"),
      sheet.find("im", "imag", "im0")
    };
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
