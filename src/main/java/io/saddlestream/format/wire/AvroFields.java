package io.saddlestream.format.wire;

import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Limits;
import io.saddlestream.format.NamedFields;
import java.io.EOFException;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * The plain values of one Avro datum. It is walked field by field, so that no length that it claims
 * can take more memory or time than its bytes.
 */
final class AvroFields {
  private static final int LONGEST_DECIMAL = 32;

  /**
   * One value.
   *
   * @param path the names of the fields and map keys that lead to it
   * @param value a Long, a Double or a String; NaN for Avro's null
   * @param type its logical type, or empty
   */
  record Field(List<String> path, Object value, String type) {
    String name() {
      return path.isEmpty() ? "" : path.get(path.size() - 1);
    }

    boolean isNull() {
      return value.equals(Double.NaN);
    }
  }

  final List<Field> fields = new ArrayList<>();

  /** The outermost record, or null if the datum is none. */
  @Nullable Schema record;

  private final BinaryDecoder in;
  private final int length;
  private final List<String> path = new ArrayList<>();

  /** Nulls take no bytes, so the values are counted too. */
  private long valuesLeft;

  private boolean inList;

  /** Reads the bytes from {@code start} on. The schema's id is for messages. */
  AvroFields(byte[] bytes, int start, Schema schema, String id) throws BadRecordException {
    in = DecoderFactory.get().binaryDecoder(bytes, start, bytes.length - start, null);
    length = bytes.length;
    valuesLeft = 10_000 + 4L * bytes.length;
    try {
      read(schema);
      if (!in.isEnd()) {
        throw new BadRecordException(
            "more follows the Avro record than its schema, " + id + ", describes");
      }
    } catch (IOException
        | AvroRuntimeException
        | IndexOutOfBoundsException
        | UnsupportedOperationException
        | NumberFormatException e) {
      throw new BadRecordException("the Avro record is cut off, or does not fit its schema, " + id);
    }
  }

  private void read(String name, Schema schema) throws IOException, BadRecordException {
    path.add(name);
    read(schema);
    path.remove(path.size() - 1);
  }

  private void read(Schema schema) throws IOException, BadRecordException {
    if (path.size() > Limits.NESTING || --valuesLeft < 0 || fields.size() > NamedFields.MOST) {
      throw new BadRecordException("the Avro record is nested too deep, or has too many values");
    }
    switch (schema.getType()) {
      case RECORD -> {
        record = path.isEmpty() ? schema : record;
        for (Schema.Field field : schema.getFields()) {
          read(field.name(), field.schema());
        }
      }
      case UNION -> read(schema.getTypes().get(in.readIndex()));
      case MAP -> {
        for (long left = in.readMapStart(); left > 0; left = left == 1 ? in.mapNext() : left - 1) {
          read(text(), schema.getValueType());
        }
      }
      case ARRAY -> {
        boolean outer = inList;
        add("an array", schema);
        inList = true;
        for (long left = in.readArrayStart();
            left > 0;
            left = left == 1 ? in.arrayNext() : left - 1) {
          read("", schema.getElementType());
        }
        inList = outer;
      }
      case STRING -> add(text(), schema);
      case ENUM -> add(schema.getEnumSymbols().get(in.readEnum()), schema);
      case BYTES -> binary(bytes(in.readLong()), schema);
      case FIXED -> binary(bytes(schema.getFixedSize()), schema);
      case INT, LONG -> add(in.readLong(), schema);
      case FLOAT -> add((double) in.readFloat(), schema);
      case DOUBLE -> add(in.readDouble(), schema);
      case BOOLEAN -> add(in.readBoolean() ? 1.0 : 0.0, schema);
      case NULL -> add(Double.NaN, schema);
    }
  }

  private String text() throws IOException {
    return new String(bytes(in.readLong()), StandardCharsets.UTF_8);
  }

  private byte[] bytes(long count) throws IOException {
    if (count < 0 || count > length) {
      throw new EOFException();
    }
    byte[] bytes = new byte[(int) count];
    in.readFixed(bytes);
    return bytes;
  }

  private void binary(byte[] bytes, Schema schema) {
    if (schema.getLogicalType() instanceof LogicalTypes.Decimal decimal
        && bytes.length <= LONGEST_DECIMAL) {
      add(new BigInteger(bytes).doubleValue() / Math.pow(10, decimal.getScale()), schema);
    } else {
      add("bytes", schema);
    }
  }

  private void add(Object value, Schema schema) {
    if (!inList) {
      fields.add(
          new Field(
              List.copyOf(path),
              value,
              Objects.requireNonNullElse(schema.getProp("logicalType"), "")));
    }
  }
}
