package io.saddlestream.format.wire;

import io.saddlestream.feed.Message;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Limits;
import io.saddlestream.format.NamedFields;
import io.saddlestream.format.Words;
import io.saddlestream.format.wire.AvroFields.Field;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Avro in Confluent's framing: a 0 and the schema's id in four bytes, or a 1 and its GUID in
 * sixteen, and then one record. Its numbers are the values, with those of inner records and maps
 * under their own names.
 */
public final class AvroRecords implements MessageDecoder {
  private static final int MOST_SCHEMAS = 1000;
  private static final long DAY = 86_400_000;

  private final WireFormat format;
  private final Limits limits;
  private final Schemas schemas;
  private final MessageDecoder own;
  private final Map<String, Schema> parsed = new ConcurrentHashMap<>();

  AvroRecords(WireFormat format, Limits limits, Schemas schemas, MessageDecoder own) {
    this.format = format;
    this.limits = limits;
    this.schemas = schemas;
    this.own = own;
  }

  /** Throws IllegalArgumentException unless the text is a schema. */
  public static void check(String schema) {
    var unused = parse(List.of(schema));
  }

  /** As leniently as the registry, which takes a hyphen in a name, and any default. */
  private static Schema parse(List<String> texts) {
    try {
      var parser = new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
      texts.subList(0, texts.size() - 1).forEach(parser::parse);
      return parser.parse(texts.get(texts.size() - 1));
    } catch (RuntimeException | StackOverflowError e) {
      throw new IllegalArgumentException(
          "is no usable Avro schema: " + Words.shorten(String.valueOf(e.getMessage())), e);
    }
  }

  /** A schema's id, and where the datum starts. */
  private record Frame(String id, int start) {
    static @Nullable Frame of(byte[] bytes) {
      ByteBuffer view = ByteBuffer.wrap(bytes);
      if (bytes.length >= 5 && bytes[0] == 0) {
        return new Frame(Integer.toString(view.getInt(1)), 5);
      }
      return bytes.length >= 17 && bytes[0] == 1
          ? new Frame(new UUID(view.getLong(1), view.getLong(9)).toString(), 17)
          : null;
    }

    /** No schema has the id 0, and a key that is a small long would seem to. */
    static @Nullable Frame ofKey(byte[] key) {
      Frame frame = of(key);
      return frame == null || frame.id.equals("0") ? null : frame;
    }
  }

  @Override
  public boolean isReady(byte[] record) {
    return knows(Frame.of(record));
  }

  @Override
  public boolean isKeyReady(byte[] key) {
    return format.feedTag() != null || knows(Frame.ofKey(key));
  }

  private boolean knows(@Nullable Frame frame) {
    return frame == null || parsed.containsKey(frame.id) || schemas.knows(frame.id);
  }

  /** A key of several fields has slashes between them. */
  @Override
  public @Nullable String key(byte[] key) throws BadRecordException {
    Frame frame = format.feedTag() == null ? Frame.ofKey(key) : null;
    return frame == null
        ? MessageDecoder.super.key(key)
        : read(key, frame).fields.stream()
            .filter(field -> !field.isNull())
            .map(field -> field.value().toString())
            .collect(Collectors.joining("/"));
  }

  @Override
  public List<Message> decode(byte[] record, @Nullable String feed, long time)
      throws BadRecordException {
    if (record.length > 0 && record[0] == '{') {
      return own.decode(record, feed, time);
    }
    Frame frame = Frame.of(record);
    if (frame == null) {
      throw new BadRecordException("the record is not Avro after a zero byte and a schema's id");
    }
    AvroFields datum = read(record, frame);
    Schema schema = datum.record;
    if (schema == null) {
      throw new BadRecordException("under its schema, " + frame.id + ", it is no record");
    }
    List<Field> fields = isChange(schema) ? after(datum.fields) : datum.fields;
    if (!format.reads(schema.getName())
        || fields.isEmpty()
        || fields.stream().anyMatch(AvroRecords::marksDelete)) {
      return List.of();
    }
    return List.of(message(fields, feed, time));
  }

  private AvroFields read(byte[] bytes, Frame frame) throws BadRecordException {
    Schema schema = parsed.get(frame.id);
    if (schema == null) {
      try {
        schema = parse(schemas.texts(frame.id));
      } catch (IllegalArgumentException e) {
        throw new BadRecordException("its schema, " + frame.id + ", " + e.getMessage());
      }
      if (parsed.size() < MOST_SCHEMAS) {
        parsed.put(frame.id, schema);
      }
    }
    return new AvroFields(bytes, frame.start, schema, frame.id);
  }

  /** Debezium's envelope around a row of a database. */
  private static boolean isChange(Schema record) {
    return Stream.of("before", "after", "op").allMatch(name -> record.getField(name) != null);
  }

  /** The row as it is now, of which a delete has nothing. */
  private static List<Field> after(List<Field> change) {
    return change.stream()
        .filter(field -> field.path().size() > 1 && field.path().get(0).equals("after"))
        .map(
            field ->
                new Field(
                    field.path().subList(1, field.path().size()), field.value(), field.type()))
        .toList();
  }

  /** As Debezium marks a row that it has taken out of its envelope. */
  private static boolean marksDelete(Field field) {
    return field.name().equals("__deleted")
        && (field.value().equals("true") || field.value().equals(1.0));
  }

  /**
   * An inner field goes by its path where one further out has its name. It is the time only if it
   * was named so.
   */
  private Message message(List<Field> fields, @Nullable String feed, long sentAt)
      throws BadRecordException {
    var outermost = new HashMap<String, Integer>();
    fields.forEach(field -> outermost.merge(field.name(), field.path().size(), Math::min));
    var readings = new NamedFields();
    var tags = new HashMap<String, String>();
    long time = sentAt;
    for (Field field : fields) {
      String path = String.join(".", field.path());
      String name =
          outermost.getOrDefault(field.name(), 0) == field.path().size() ? field.name() : path;
      if (format.isTime(path) || name.equals(format.timeField())) {
        time = field.isNull() ? time : millis(field, fields, sentAt);
      } else if (field.value() instanceof String text) {
        readings.add(name, text);
      } else {
        readings.add(name, ((Number) field.value()).doubleValue());
      }
      if (!(field.value() instanceof Double)) {
        tags.put(name, field.value().toString());
      }
    }
    return readings
        .judged(tags)
        .toMessage(format.feed(tags, tags.getOrDefault("feed", feed), limits), time, Double.NaN);
  }

  private long millis(Field time, List<Field> fields, long sentAt) throws BadRecordException {
    String type = time.type();
    if (!(time.value() instanceof Long count) || !(type.contains("time") || type.equals("date"))) {
      return time.value() instanceof Number number
          ? format.millis(number.doubleValue())
          : format.millis(time.value().toString());
    }
    long millis =
        type.equals("date")
            ? DAY * count.intValue()
            : Math.floorDiv(
                count, type.endsWith("nanos") ? 1_000_000 : type.endsWith("micros") ? 1000 : 1);
    if (type.startsWith("timestamp-")) {
      return millis;
    }
    if (!type.startsWith("time-")) {
      return local(millis);
    }
    for (Field field : fields) {
      if (field.type().equals("date")
          && field.path().size() == time.path().size()
          && field.value() instanceof Long day) {
        return local(DAY * day.intValue() + millis);
      }
    }
    // A time of day alone is on the day that puts it nearest to when it was sent.
    long shown =
        sentAt
            + 1000L
                * format
                    .dates()
                    .zone()
                    .getRules()
                    .getOffset(Instant.ofEpochMilli(sentAt))
                    .getTotalSeconds();
    return local(Math.floorDiv(shown - millis + DAY / 2, DAY) * DAY + millis);
  }

  private long local(long shown) {
    return (long) format.dates().local((double) shown);
  }
}
