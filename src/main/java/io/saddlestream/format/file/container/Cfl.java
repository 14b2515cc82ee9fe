package io.saddlestream.format.file.container;

import io.saddlestream.format.file.source.Input;
import io.saddlestream.format.file.source.Source;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** BART's arrays of complex floats: a .cfl with the numbers, beside a .hdr with the dimensions. */
public final class Cfl {
  private static final int LONGEST_HEADER = 1 << 16;

  /** So many dimensions are always given: three of space, and the coils. */
  private static final int LEAST_DIMENSIONS = 4;

  private Cfl() {}

  /** Whether this names one of such a pair. */
  public static boolean isNamed(String file) {
    return file.endsWith(".cfl")
        || (file.endsWith(".hdr") && new File(file.replaceFirst("hdr$", "cfl")).exists());
  }

  /** With the dimensions in BART's order. */
  public static NumericArray read(Source source) throws IOException {
    String stem = source.name().substring(0, source.name().length() - ".cfl".length());
    int[] sides = dimensions(source.companion(stem + ".hdr"));
    int size = NumericArray.size(sides, source);
    Source data = source.companion(stem + ".cfl");
    byte[] bytes;
    try (InputStream in = Input.openFile(data)) {
      bytes = in.readNBytes(8 * size + 1);
    }
    if (bytes.length != 8 * size) {
      throw data.error("is not the %d bytes that its .hdr promises".formatted(8 * size));
    }
    FloatBuffer values = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    return NumericArray.ofColumnMajor(
        sides,
        IntStream.range(0, size).mapToDouble(i -> values.get(2 * i)).toArray(),
        IntStream.range(0, size).mapToDouble(i -> values.get(2 * i + 1)).toArray());
  }

  private static int[] dimensions(Source header) throws IOException {
    String text;
    try (InputStream in = Input.openFile(header)) {
      text = new String(in.readNBytes(LONGEST_HEADER), StandardCharsets.ISO_8859_1);
    }
    String listed =
        text.lines()
            .map(String::strip)
            .dropWhile(line -> !line.equals("# Dimensions"))
            .skip(1)
            .findFirst()
            .orElse("");
    if (!listed.matches("\\d{1,9}( +\\d{1,9}){0,31}")) {
      throw header.error("is not a header of BART, which has \"# Dimensions\" and a line of them");
    }
    int[] sides = Pattern.compile(" +").splitAsStream(listed).mapToInt(Integer::parseInt).toArray();
    return IntStream.range(0, Math.max(sides.length, LEAST_DIMENSIONS))
        .map(i -> i < sides.length ? sides[i] : 1)
        .toArray();
  }
}
