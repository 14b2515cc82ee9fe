package io.saddlestream.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;

/**
 * A record that was not used, and why.
 *
 * @param record its start as text; null if Kafka's record had no value
 * @param truncated whether the record was longer than {@link #RECORD_BYTES}
 * @param original null for a record of text
 */
public record Reject(
    String reason,
    Position position,
    @Nullable String record,
    boolean truncated,
    @Nullable Original original) {
  /** A binary record as it came, so that it can be sent again. */
  public record Original(byte @Nullable [] key, byte[] value) {
    /** In Base64, this still fits the message that a broker takes by default. */
    private static final int MOST_BYTES = 512 << 10;

    /** Null for text, and for what is too long to keep. */
    public static @Nullable Original ifBinary(byte @Nullable [] key, byte @Nullable [] value) {
      return value != null
              && value.length + (key == null ? 0 : key.length) <= MOST_BYTES
              && new String(value, UTF_8).chars().anyMatch(c -> c < '\t' || c == '\uFFFD')
          ? new Original(key, value)
          : null;
    }
  }

  /** How much of a record its reject keeps. */
  public static final int RECORD_BYTES = 1024;

  public static Reject of(String reason, Position position, byte @Nullable [] record) {
    if (record == null) {
      return new Reject(reason, position, null, false, null);
    }
    int length = Math.min(record.length, RECORD_BYTES);
    // Back up over UTF-8's continuation bytes, so that no character is cut in two.
    while (length > RECORD_BYTES - 3 && length < record.length && (record[length] & 0xC0) == 0x80) {
      length--;
    }
    var start = new String(record, 0, length, UTF_8);
    return new Reject(
        reason, position, start, length < record.length, Original.ifBinary(null, record));
  }

  public Reject with(@Nullable Original whole) {
    return whole == null ? this : new Reject(reason, position, record, truncated, whole);
  }

  /** One line of JSON, without its line end. */
  public byte[] toJson() {
    return Json.object(
        256,
        json -> {
          json.writeStringField("reason", reason);
          if (position instanceof Position.Topic at) {
            json.writeStringField("topic", at.topic());
            json.writeNumberField("partition", at.partition());
            json.writeNumberField("offset", at.offset());
          } else if (position instanceof Position.Line at) {
            json.writeStringField("file", at.file());
            json.writeNumberField("line", at.line());
          }
          json.writeStringField("record", record);
          json.writeBooleanField("truncated", truncated);
          if (original != null) {
            json.writeBinaryField("value_base64", original.value());
            if (original.key() != null) {
              json.writeBinaryField("key_base64", original.key());
            }
          }
        });
  }
}
