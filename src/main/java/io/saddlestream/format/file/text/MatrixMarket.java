package io.saddlestream.format.file.text;

import io.saddlestream.format.Cells;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.container.SparseMatrix;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.Lines;
import io.saddlestream.format.file.source.Lines.Line;
import io.saddlestream.format.file.source.Source;
import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** NIST's MatrixMarket text, for real matrices as coordinates or as whole arrays. */
public final class MatrixMarket {
  private static final Pattern BANNER =
      Pattern.compile(
          "%%matrixmarket\\s+matrix\\s+(coordinate|array)\\s+(real|double|integer|pattern)\\s+(general|symmetric|skew-symmetric)");

  private final Lines lines;
  private final Source source;
  private final IntStream.Builder rows = IntStream.builder();
  private final IntStream.Builder columns = IntStream.builder();
  private final DoubleStream.Builder values = DoubleStream.builder();
  private long line;

  /** What an entry is multiplied by across the diagonal; 0 if it is not mirrored. */
  private int mirror;

  private MatrixMarket(Lines lines, Source source) {
    this.lines = lines;
    this.source = source;
  }

  public static boolean recognises(Lines lines) throws IOException {
    return banner(lines).startsWith("%%matrixmarket");
  }

  public static SparseMatrix read(Lines lines, Source source) throws IOException {
    try (lines) {
      return new MatrixMarket(lines, source).read();
    }
  }

  private static String banner(Lines lines) throws IOException {
    return lines.peek(1, 1 << 20).stream()
        .map(first -> first.text().strip().toLowerCase(Locale.ROOT))
        .findFirst()
        .orElse("");
  }

  private SparseMatrix read() throws IOException {
    Matcher banner = BANNER.matcher(banner(lines));
    if (!banner.matches()) {
      throw source.error(
          1, "only MatrixMarket matrices of real, integer or pattern entries can be read");
    }
    boolean listed = banner.group(1).equals("coordinate");
    boolean pattern = banner.group(2).equals("pattern");
    mirror =
        switch (banner.group(3)) {
          case "general" -> 0;
          case "symmetric" -> 1;
          default -> -1;
        };
    double[] size = numbers(listed ? 3 : 2, true);
    int height = (int) size[0];
    int width = (int) size[1];
    Libraries.checkValues(listed ? (long) size[2] : (long) height * width, source);
    for (int i = 0; listed && i < size[2]; i++) {
      double[] entry = numbers(pattern ? 2 : 3, false);
      if (entry[0] != (int) entry[0]
          || entry[1] != (int) entry[1]
          || Math.min(entry[0], entry[1]) < 1
          || entry[0] > height
          || entry[1] > width) {
        throw source.error(
            line,
            "the row and column must be whole, from 1 to %d and to %d".formatted(height, width));
      }
      add((int) entry[0] - 1, (int) entry[1] - 1, pattern ? 1 : entry[2]);
    }
    for (int column = 0; !listed && height > 0 && column < width; column++) {
      for (int row = mirror == 0 ? 0 : column; row < height; row++) {
        add(row, column, mirror < 0 && row == column ? 0 : numbers(1, false)[0]);
      }
    }
    if (next() != null) {
      throw source.error(line, "there are more entries than the heading declares");
    }
    return SparseMatrix.of(
        height,
        width,
        rows.build().toArray(),
        columns.build().toArray(),
        values.build().toArray(),
        source);
  }

  private void add(int row, int column, double value) {
    rows.add(row);
    columns.add(column);
    values.add(value);
    if (mirror != 0 && row != column) {
      rows.add(column);
      columns.add(row);
      values.add(mirror * value);
    }
  }

  private double[] numbers(int count, boolean sizes) throws IOException {
    String text = next();
    if (text == null) {
      throw source.error("is cut off: it has fewer entries than its heading declares");
    }
    String[] words = text.split("\\s+", count + 1);
    double[] numbers =
        Arrays.stream(words).mapToDouble(word -> Cells.parse(word, Cells.Decimal.POINT)).toArray();
    if (words.length != count
        || IntStream.range(0, count)
            .anyMatch(i -> !Double.isFinite(numbers[i]) && (sizes || !Cells.isMissing(words[i])))) {
      throw source.error(line, Words.quote(text) + " is not " + Words.count(count, "number"));
    }
    return numbers;
  }

  private @Nullable String next() throws IOException {
    for (Line next = lines.next(); next != null; next = lines.next()) {
      line = next.number();
      String text = next.text().strip();
      if (!next.isBlank() && !text.startsWith("%")) {
        return text;
      }
    }
    return null;
  }
}
