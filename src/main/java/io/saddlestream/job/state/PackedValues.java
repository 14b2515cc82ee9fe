package io.saddlestream.job.state;

import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Stores doubles in fewer bytes, and gives them back bit for bit. Instruments send a few decimals
 * or single precision, which a general compressor does not find in the eight bytes of a double.
 */
final class PackedValues {
  /** Powers of ten that a double holds exactly, so that k / 10^d rounds as parsing does. */
  private static final double[] SCALES = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};

  // A form below these is the number of decimals.
  private static final int FLOATS = 64;
  private static final int DOUBLES = 65;

  private static final double MOST_DIGITS = 0x1p40;

  private static final double[] SIGNS = {1, -1};
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private PackedValues() {}

  static void write(double[] values, DataOutput out) throws IOException {
    int decimals = 0;
    double largest = 0;
    for (double value : values) {
      while (decimals < SCALES.length && !hasDecimals(value, SCALES[decimals])) {
        decimals++;
      }
      largest = Math.abs(value) > largest ? Math.abs(value) : largest;
    }
    // Below this bound, a value that has fewer decimals also has these.
    if (decimals < SCALES.length && largest * SCALES[decimals] < MOST_DIGITS) {
      writeDecimals(values, decimals, largest, out);
    } else if (areFloats(values)) {
      var floats = new byte[Float.BYTES * values.length];
      ByteBuffer bytes = view(floats);
      for (double value : values) {
        bytes.putFloat((float) value);
      }
      out.writeByte(FLOATS);
      Binary.write(floats, out);
    } else {
      out.writeByte(DOUBLES);
      Binary.write(values, out);
    }
  }

  /** Each value is its digits and then its sign, which keeps -0. */
  private static void writeDecimals(double[] values, int decimals, double largest, DataOutput out)
      throws IOException {
    double scale = SCALES[decimals];
    int width = 1 + Long.SIZE - Long.numberOfLeadingZeros((long) Math.rint(largest * scale));
    // With room to read and write a whole long at the last value.
    var packed = new byte[(int) ((long) width * values.length / 8) + Long.BYTES];

    long pending = 0;
    int bits = 0;
    int at = 0;
    for (double value : values) {
      long digits = (long) Math.rint(Math.abs(value) * scale);
      pending |= (digits << 1 | Double.doubleToRawLongBits(value) >>> 63) << bits;
      LONGS.set(packed, at, pending);
      bits += width;
      at += bits >> 3;
      pending >>>= bits & ~7;
      bits &= 7;
    }
    out.writeByte(decimals);
    out.writeByte(width);
    out.writeInt(values.length);
    Binary.write(packed, out);
  }

  static double[] read(DataInput in) throws IOException {
    int form = in.readByte();
    if (form == DOUBLES) {
      return Binary.doubles(in);
    }
    if (form == FLOATS) {
      ByteBuffer bytes = view(Binary.bytes(in));
      var values = new double[bytes.capacity() / Float.BYTES];
      for (int i = 0; i < values.length; i++) {
        values[i] = bytes.getFloat(Float.BYTES * i);
      }
      return values;
    }
    if (form < 0 || form >= SCALES.length) {
      throw Binary.unknown("form of values", form);
    }
    int width = in.readByte();
    var values = new double[in.readInt()];
    byte[] packed = Binary.bytes(in);
    long mask = (1L << width) - 1;
    long bit = 0;
    for (int i = 0; i < values.length; i++, bit += width) {
      long code = ((long) LONGS.get(packed, (int) (bit >> 3)) >>> (bit & 7)) & mask;
      values[i] = (code >> 1) * SIGNS[(int) code & 1];
    }
    // On its own, this loop is compiled to vectors.
    double scale = SCALES[form];
    for (int i = 0; i < values.length; i++) {
      values[i] /= scale;
    }
    return values;
  }

  private static boolean hasDecimals(double value, double scale) {
    return Math.rint(value * scale) / scale == value;
  }

  private static boolean areFloats(double[] values) {
    for (double value : values) {
      if ((float) value != value) {
        return false;
      }
    }
    return true;
  }

  private static ByteBuffer view(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
