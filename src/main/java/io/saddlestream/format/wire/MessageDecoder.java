package io.saddlestream.format.wire;

import io.saddlestream.feed.Message;
import io.saddlestream.format.BadRecordException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes messages of the records of one wire format. Another format is one more of these. */
public interface MessageDecoder {
  /**
   * The messages in one record, which may be none.
   *
   * @param feed for messages that name none; or null
   * @param time for messages that have none
   */
  List<Message> decode(byte[] record, @Nullable String feed, long time) throws BadRecordException;

  /** Whether the record can be decoded now. If not, ask again later. It never waits. */
  default boolean isReady(byte[] record) {
    return true;
  }

  /** Likewise for a record's key. */
  default boolean isKeyReady(byte[] key) {
    return true;
  }

  /**
   * The feed that a key names. Null unless it is UTF-8, since decoding would give different keys
   * the same name.
   */
  default @Nullable String key(byte[] key) throws BadRecordException {
    var text = new String(key, StandardCharsets.UTF_8);
    return text.indexOf('\uFFFD') < 0 || Arrays.equals(text.getBytes(StandardCharsets.UTF_8), key)
        ? text
        : null;
  }
}
