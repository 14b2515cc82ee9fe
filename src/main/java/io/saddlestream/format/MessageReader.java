package io.saddlestream.format;

import io.saddlestream.feed.Message;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Reads messages from JSON. It knows no feed's settings, so whether a message fits its feed's shape
 * is checked later. Safe to share between threads.
 */
public record MessageReader(Limits limits, Dates dates) implements Serializable {
  /** From this many bytes on it pays to look for a long array. */
  private static final int LONG_RECORD = 400;

  /** Whose a record is, and from when. The feed is empty if it cannot be told. */
  public record Heading(String feed, long time) {}

  public MessageReader(Limits limits) {
    this(limits, Dates.DEFAULT);
  }

  /**
   * The feed and time that {@link #read} would give, by which a record can be routed before its
   * numbers are parsed. It reads no further than it must, so the record may yet prove bad.
   */
  public Heading heading(byte @Nullable [] json, @Nullable String defaultFeed, long defaultTime) {
    if (json == null || json.length > limits.recordBytes()) {
      return new Heading("", defaultTime);
    }
    try {
      var fields = new MessageFields(json.length, dates);
      Json.readObject(json, fields::readHeading, fields::hasHeading);
      return new Heading(checked(fields.feed(defaultFeed)), fields.time(defaultTime));
    } catch (BadRecordException e) {
      return new Heading("", defaultTime);
    }
  }

  /**
   * Reads one record.
   *
   * @param defaultFeed for a message that names no feed
   * @param defaultTime for a message that has no time
   */
  public Message read(byte @Nullable [] json, @Nullable String defaultFeed, long defaultTime)
      throws BadRecordException {
    if (json == null) {
      throw new BadRecordException("the record has no value");
    }
    if (json.length > limits.recordBytes()) {
      throw new BadRecordException(
          "the record is longer than limits.record-bytes, " + limits.recordBytes() + " bytes");
    }
    MessageFields fields = json.length < LONG_RECORD ? null : LongArrays.read(json, dates);
    if (fields == null) {
      fields = new MessageFields(json.length, dates);
      Json.readObject(json, fields);
    }
    return fields.toMessage(checked(fields.feed(defaultFeed)), defaultTime);
  }

  /** Returns a feed's name, unless it is missing or cannot be one. */
  public String checked(@Nullable String feed) throws BadRecordException {
    if (feed == null || feed.isEmpty()) {
      throw new BadRecordException("the record names no feed, in \"feed\" or as its Kafka key");
    }
    if (feed.length() > limits.nameLength()) {
      throw new BadRecordException(
          "the feed's name is longer than limits.name-length, "
              + limits.nameLength()
              + " characters");
    }
    // Half a surrogate pair has no UTF-8, so two such names would share one Kafka key.
    for (int i = 0; i < feed.length(); i += Character.charCount(feed.codePointAt(i))) {
      if (Character.getType(feed.codePointAt(i)) == Character.SURROGATE) {
        throw new BadRecordException("the feed's name is not valid Unicode");
      }
    }
    return feed;
  }
}
