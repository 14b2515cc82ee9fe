package io.saddlestream.linalg;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Texts and arrays, each after its length in bytes. Arrays are little-endian, to copy in bulk. */
public final class Binary {
  private Binary() {}

  public static void write(byte[] bytes, DataOutput out) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  public static void write(String text, DataOutput out) throws IOException {
    write(text.getBytes(UTF_8), out);
  }

  public static void write(double[] values, DataOutput out) throws IOException {
    var bytes = new byte[Double.BYTES * values.length];
    view(bytes).asDoubleBuffer().put(values);
    write(bytes, out);
  }

  public static void write(float[] values, DataOutput out) throws IOException {
    var bytes = new byte[Float.BYTES * values.length];
    view(bytes).asFloatBuffer().put(values);
    write(bytes, out);
  }

  public static void write(int[] values, DataOutput out) throws IOException {
    var bytes = new byte[Integer.BYTES * values.length];
    view(bytes).asIntBuffer().put(values);
    write(bytes, out);
  }

  public static void write(long[] values, DataOutput out) throws IOException {
    var bytes = new byte[Long.BYTES * values.length];
    view(bytes).asLongBuffer().put(values);
    write(bytes, out);
  }

  public static byte[] bytes(DataInput in) throws IOException {
    var bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return bytes;
  }

  public static String text(DataInput in) throws IOException {
    return new String(bytes(in), UTF_8);
  }

  public static double[] doubles(DataInput in) throws IOException {
    byte[] bytes = bytes(in);
    var values = new double[bytes.length / Double.BYTES];
    view(bytes).asDoubleBuffer().get(values);
    return values;
  }

  public static float[] floats(DataInput in) throws IOException {
    byte[] bytes = bytes(in);
    var values = new float[bytes.length / Float.BYTES];
    view(bytes).asFloatBuffer().get(values);
    return values;
  }

  public static int[] ints(DataInput in) throws IOException {
    byte[] bytes = bytes(in);
    var values = new int[bytes.length / Integer.BYTES];
    view(bytes).asIntBuffer().get(values);
    return values;
  }

  public static long[] longs(DataInput in) throws IOException {
    byte[] bytes = bytes(in);
    var values = new long[bytes.length / Long.BYTES];
    view(bytes).asLongBuffer().get(values);
    return values;
  }

  /** Writes one value. */
  public interface Writer<T> {
    void write(T value, DataOutput out) throws IOException;
  }

  /** Reads one value. */
  public interface Reader<T> {
    T read(DataInput in) throws IOException;
  }

  /** Whether there is a value, and then the value. */
  public static <T> void writeOptional(@Nullable T value, Writer<T> writer, DataOutput out)
      throws IOException {
    out.writeBoolean(value != null);
    if (value != null) {
      writer.write(value, out);
    }
  }

  public static <T> @Nullable T optional(Reader<T> reader, DataInput in) throws IOException {
    return in.readBoolean() ? reader.read(in) : null;
  }

  /** How many values there are, and then each. */
  public static <T> void writeList(Collection<T> values, Writer<T> writer, DataOutput out)
      throws IOException {
    out.writeInt(values.size());
    for (T value : values) {
      writer.write(value, out);
    }
  }

  public static <T> List<T> list(Reader<T> reader, DataInput in) throws IOException {
    var values = new ArrayList<T>();
    for (int left = in.readInt(); left > 0; left--) {
      values.add(reader.read(in));
    }
    return List.copyOf(values);
  }

  public static IOException unknown(String what, int tag) {
    return new IOException("the state is damaged: no " + what + " has the tag " + tag);
  }

  private static ByteBuffer view(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
