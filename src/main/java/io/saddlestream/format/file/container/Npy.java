package io.saddlestream.format.file.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.saddlestream.format.Words;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.linalg.Shape;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** NumPy's .npy files, versions 1 to 3, for arrays of real or complex numbers. */
public final class Npy {
  private static final Pattern TYPE = Pattern.compile("'descr':\\s*'([<>|=]?)(\\w+)'");
  private static final Pattern SHAPE = Pattern.compile("'shape':\\s*\\(([^)]*)\\)");
  private static final int LONGEST_HEADER = 1 << 16;

  private Npy() {}

  /**
   * What a file says of its array.
   *
   * @param type such as f8; empty for records and dates
   */
  public record Header(String type, int[] shape, ByteOrder order, boolean columnMajor) {
    public boolean isReal() {
      return type.matches("[fiub][1248]");
    }

    public boolean isComplex() {
      return type.matches("c(8|16)");
    }
  }

  /** Reads the array that the stream holds. */
  public static NumericArray read(InputStream in, Source source) throws IOException {
    Header header = header(in, source);
    if (header.type.isEmpty()) {
      throw source.error("holds records or dates; save a plain array of numbers");
    }
    String type = !header.isComplex() ? header.type : header.type.equals("c8") ? "f4" : "f8";
    ToDoubleFunction<ByteBuffer> entry = entryReader(type, source);
    int count = NumericArray.size(header.shape, source);
    long bytes = (long) count * Integer.parseInt(header.type.substring(1));
    Libraries.checkBytes(bytes, source);
    ByteBuffer data = take(in, (int) bytes, source).order(header.order);
    var values = new double[count];
    var imaginary = new double[header.isComplex() ? count : 0];
    for (int i = 0; i < count; i++) {
      values[i] = entry.applyAsDouble(data);
      if (imaginary.length > 0) {
        imaginary[i] = entry.applyAsDouble(data);
      }
    }
    return header.columnMajor
        ? NumericArray.ofColumnMajor(header.shape, values, imaginary)
        : new NumericArray(header.shape, values, imaginary);
  }

  /** Reads the stream up to its entries. */
  public static Header header(InputStream in, Source source) throws IOException {
    String text = dictionary(in, source);
    Matcher type = TYPE.matcher(text);
    boolean plain = type.find();
    return new Header(
        plain ? type.group(2) : "",
        plain ? sides(text, source) : new int[0],
        plain && type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
        text.matches("(?s).*'fortran_order':\\s*True.*"));
  }

  private static String dictionary(InputStream in, Source source) throws IOException {
    int major = take(in, 8, source).get(6);
    ByteBuffer size = take(in, major == 1 ? 2 : 4, source).order(ByteOrder.LITTLE_ENDIAN);
    int length = major == 1 ? Short.toUnsignedInt(size.getShort()) : size.getInt();
    if (length < 0 || length > LONGEST_HEADER) {
      throw source.error("has a damaged .npy header");
    }
    return new String(take(in, length, source).array(), ISO_8859_1).replace('"', '\'');
  }

  public static void write(OutputStream out, Shape shape, double[] values) throws IOException {
    String sides = shape.isMatrix() ? shape.height() + ", " + shape.width() : shape.width() + ",";
    String header = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + sides + "), }";
    // The data starts at byte 128, since the format asks for a multiple of 64.
    byte[] padded = "%-117s\n".formatted(header).getBytes(ISO_8859_1);
    ByteBuffer bytes = ByteBuffer.allocate(128 + 8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put("\u0093NUMPY\1\0".getBytes(ISO_8859_1)).putShort((short) padded.length).put(padded);
    bytes.asDoubleBuffer().put(values);
    out.write(bytes.array());
  }

  private static int[] sides(String header, Source source) throws BadFileException {
    Matcher shape = SHAPE.matcher(header);
    String listed = shape.find() ? shape.group(1).replaceAll("[\\sL]", "") : "?";
    if (!listed.matches("(\\d{1,9}(,\\d{1,9}){0,31},?)?")) {
      throw source.error("holds no array");
    }
    return Arrays.stream(listed.split(","))
        .filter(side -> !side.isEmpty())
        .mapToInt(Integer::parseInt)
        .toArray();
  }

  private static ToDoubleFunction<ByteBuffer> entryReader(String type, Source source)
      throws BadFileException {
    return switch (type) {
      case "f8" -> ByteBuffer::getDouble;
      case "f4" -> ByteBuffer::getFloat;
      case "f2" -> bytes -> half(bytes.getShort());
      case "i8" -> bytes -> (double) bytes.getLong();
      case "i4" -> ByteBuffer::getInt;
      case "i2" -> ByteBuffer::getShort;
      case "i1" -> ByteBuffer::get;
      case "u8" -> bytes -> Double.parseDouble(Long.toUnsignedString(bytes.getLong()));
      case "u4" -> bytes -> (double) Integer.toUnsignedLong(bytes.getInt());
      case "u2" -> bytes -> Short.toUnsignedInt(bytes.getShort());
      case "u1", "b1" -> bytes -> Byte.toUnsignedInt(bytes.get());
      default ->
          throw source.error(
              "holds the type "
                  + Words.quote(type)
                  + "; save numbers of single or double precision");
    };
  }

  /** IEEE 754's binary16: a sign, five bits of exponent and ten of fraction. */
  static double half(short bits) {
    int exponent = (bits >> 10) & 0x1F;
    int fraction = bits & 0x3FF;
    if (exponent == 0x1F) {
      return fraction == 0 ? bits * Double.POSITIVE_INFINITY : Double.NaN;
    }
    double size = Math.scalb(exponent == 0 ? 2.0 * fraction : 1024.0 + fraction, exponent - 25);
    return bits < 0 ? -size : size;
  }

  /** Memory grows with the bytes that come, not with what the header claims. */
  private static ByteBuffer take(InputStream in, int count, Source source) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw source.error("is cut off");
    }
    return ByteBuffer.wrap(bytes);
  }
}
