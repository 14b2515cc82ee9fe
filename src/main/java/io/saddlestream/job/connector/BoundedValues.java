package io.saddlestream.job.connector;

import java.nio.ByteBuffer;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the memory of one poll. Kafka's own limits count compressed bytes, so a megabyte of fetch
 * can become gigabytes of records.
 */
final class BoundedValues implements Deserializer<byte[]> {
  /** Kafka's default for a whole fetch, so that only compressed records reach it. */
  private static final long POLL_BYTES = 50 << 20;

  /** What is kept of a value that is too long: enough to show the user whose it is. */
  private static final int HEAD_BYTES = 4096;

  private final int longest;
  private long polled;

  BoundedValues(int longest) {
    this.longest = longest;
  }

  void startPoll() {
    polled = 0;
  }

  @Override
  public byte @Nullable [] deserialize(String topic, Headers headers, @Nullable ByteBuffer value) {
    if (value == null) {
      return null;
    }
    if (polled > POLL_BYTES) {
      // The consumer returns the records before this one, and offers it again in the next poll.
      throw new SerializationException("this poll is full; the record comes with the next");
    }
    int length = value.remaining();
    polled += length;
    var bytes = new byte[length > longest ? Math.min(longest, HEAD_BYTES) : length];
    value.get(value.position(), bytes);
    return bytes;
  }

  @Override
  public byte @Nullable [] deserialize(String topic, byte @Nullable [] value) {
    return value;
  }
}
