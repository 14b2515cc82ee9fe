package io.saddlestream.format.wire;

import io.saddlestream.feed.Message;
import io.saddlestream.format.BadRecordException;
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
}
