package io.saddlestream.format.wire;

import io.saddlestream.feed.Message;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Limits;
import io.saddlestream.format.NamedFields;
import io.saddlestream.format.Words;
import java.io.EOFException;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Avro in Confluent's framing: a zero byte, the schema's id in four, and one record. Its numbers
 * are the values, with those of inner records and maps under their own names. It is walked field by
 * field, so that no length that it claims can take more memory or time than its bytes.
 */
public final class AvroRecords implements MessageDecoder {
  private static final int FRAME_BYTES = 5;
  private static final int MOST_SCHEMAS = 1000;
  private static final int LONGEST_DECIMAL = 32;

  private final WireFormat format;
  private final Limits limits;
  private final Schemas schemas;
  private final MessageDecoder own;
  private final Map<Integer, Schema> parsed = new ConcurrentHashMap<>();

  AvroRecords(WireFormat format, Limits limits, Schemas schemas, MessageDecoder own) {
    this.format = format;
    this.limits = limits;
    this.schemas = schemas;
    this.own = own;
  }

  /** Throws IllegalArgumentException unless the text is the schema of a record. */
  public static void check(String schema) {
    var unused = parse(schema);
  }

  private static Schema parse(String text) {
    try {
      Schema schema = new Schema.Parser().setValidateDefaults(false).parse(text);
      if (schema.getType() != Schema.Type.RECORD) {
        throw new IllegalArgumentException("it describes no record");
      }
      return schema;
    } catch (RuntimeException | StackOverflowError e) {
      throw new IllegalArgumentException(
          "is no usable Avro schema: " + Words.shorten(String.valueOf(e.getMessage())), e);
    }
  }

  private static boolean isFramed(byte[] record) {
    return record.length >= FRAME_BYTES && record[0] == 0;
  }

  private static int id(byte[] record) {
    return ByteBuffer.wrap(record).getInt(1);
  }

  @Override
  public boolean isReady(byte[] record) {
    return !isFramed(record) || parsed.containsKey(id(record)) || schemas.knows(id(record));
  }

  @Override
  public List<Message> decode(byte[] record, @Nullable String feed, long time)
      throws BadRecordException {
    if (record.length > 0 && record[0] == '{') {
      return own.decode(record, feed, time);
    }
    if (!isFramed(record)) {
      throw new BadRecordException("the record is not Avro after a zero byte and a schema's id");
    }
    Schema schema = schema(id(record));
    if (!format.reads(schema.getName())) {
      return List.of();
    }
    var walk = new Walk(record, time);
    try {
      walk.read("", schema, 0);
      if (!walk.in.isEnd()) {
        throw new BadRecordException(
            "more follows the Avro record than its schema, " + id(record) + ", describes");
      }
    } catch (IOException
        | AvroRuntimeException
        | IndexOutOfBoundsException
        | UnsupportedOperationException
        | NumberFormatException e) {
      throw new BadRecordException(
          "the Avro record is cut off, or does not fit its schema, " + id(record));
    }
    return List.of(
        walk.fields.toMessage(
            format.feed(walk.tags, walk.tags.getOrDefault("feed", feed), limits),
            walk.time,
            Double.NaN));
  }

  private Schema schema(int id) throws BadRecordException {
    Schema schema = parsed.get(id);
    if (schema == null) {
      try {
        schema = parse(schemas.text(id));
      } catch (IllegalArgumentException e) {
        throw new BadRecordException("its schema, " + id + ", " + e.getMessage());
      }
      if (parsed.size() < MOST_SCHEMAS) {
        parsed.put(id, schema);
      }
    }
    return schema;
  }

  private final class Walk {
    final BinaryDecoder in;
    final NamedFields fields = new NamedFields();
    final Map<String, String> tags = new HashMap<>();
    long time;

    /** Nulls take no bytes, so the values are counted too. */
    private long valuesLeft;

    private final int length;
    private boolean inList;

    Walk(byte[] record, long time) {
      this.in =
          DecoderFactory.get()
              .binaryDecoder(record, FRAME_BYTES, record.length - FRAME_BYTES, null);
      this.time = time;
      this.length = record.length;
      this.valuesLeft = 10_000 + 4L * record.length;
    }

    void read(String name, Schema schema, int depth) throws IOException, BadRecordException {
      if (depth > Limits.NESTING || --valuesLeft < 0) {
        throw new BadRecordException(
            "the Avro record is nested too deep, or claims more values than it can hold");
      }
      switch (schema.getType()) {
        case RECORD -> {
          for (Schema.Field field : schema.getFields()) {
            read(field.name(), field.schema(), depth + 1);
          }
        }
        case UNION -> read(name, schema.getTypes().get(in.readIndex()), depth);
        case MAP -> {
          for (long left = in.readMapStart();
              left > 0;
              left = left == 1 ? in.mapNext() : left - 1) {
            read(
                new String(bytes(in.readLong()), StandardCharsets.UTF_8),
                schema.getValueType(),
                depth + 1);
          }
        }
        case ARRAY -> {
          boolean outer = inList;
          text(name, "an array");
          inList = true;
          for (long left = in.readArrayStart();
              left > 0;
              left = left == 1 ? in.arrayNext() : left - 1) {
            read(name, schema.getElementType(), depth + 1);
          }
          inList = outer;
        }
        case STRING -> text(name, new String(bytes(in.readLong()), StandardCharsets.UTF_8));
        case ENUM -> text(name, schema.getEnumSymbols().get(in.readEnum()));
        case BYTES -> binary(name, bytes(in.readLong()), schema);
        case FIXED -> binary(name, bytes(schema.getFixedSize()), schema);
        case INT, LONG -> whole(name, in.readLong(), String.valueOf(schema.getProp("logicalType")));
        case FLOAT -> number(name, in.readFloat());
        case DOUBLE -> number(name, in.readDouble());
        case BOOLEAN -> number(name, in.readBoolean() ? 1 : 0);
        case NULL -> number(name, Double.NaN);
      }
    }

    private byte[] bytes(long count) throws IOException {
      if (count < 0 || count > length) {
        throw new EOFException();
      }
      byte[] bytes = new byte[(int) count];
      in.readFixed(bytes);
      return bytes;
    }

    private boolean isTime(String name) {
      return !inList && format.isTime(name);
    }

    private void binary(String name, byte[] bytes, Schema schema) throws BadRecordException {
      if (schema.getLogicalType() instanceof LogicalTypes.Decimal decimal
          && bytes.length <= LONGEST_DECIMAL) {
        number(name, new BigInteger(bytes).doubleValue() / Math.pow(10, decimal.getScale()));
      } else {
        text(name, "bytes");
      }
    }

    private void whole(String name, long value, String type) throws BadRecordException {
      if (!inList) {
        tags.put(name, Long.toString(value));
      }
      if (isTime(name) && type.contains("timestamp-")) {
        time =
            Math.floorDiv(
                value, type.endsWith("nanos") ? 1_000_000 : type.endsWith("micros") ? 1000 : 1);
      } else if (isTime(name) && type.equals("date")) {
        time = 86_400_000L * (int) value;
      } else {
        number(name, (double) value);
      }
    }

    private void number(String name, double value) throws BadRecordException {
      if (isTime(name)) {
        time = Double.isNaN(value) ? time : format.millis(value);
      } else if (!inList) {
        fields.add(name, value);
      }
    }

    private void text(String name, String value) throws BadRecordException {
      if (isTime(name)) {
        time = format.millis(value);
      } else if (!inList) {
        tags.put(name, value);
        fields.add(name, value);
      }
    }
  }
}
