package io.saddlestream.format.file.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlestream.feed.Message;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.MessageReader;
import io.saddlestream.format.MessageWriter;
import io.saddlestream.format.Position;

/** One record of a file. */
public sealed interface Entry {
  Position.Line position();

  /** The record as a message in JSON; of a refused one, its text. */
  byte[] bytes();

  /**
   * The record's message.
   *
   * @param feed for a line of JSON that names none
   * @param time for a line of JSON that has none
   */
  default Message message(MessageReader reader, String feed, long time) throws BadRecordException {
    if (this instanceof Refused refused) {
      throw new BadRecordException(refused.reason());
    }
    return this instanceof Parsed parsed ? parsed.message() : reader.read(bytes(), feed, time);
  }

  /** A message that was made from cells. */
  record Parsed(Message message, Position.Line position) implements Entry {
    @Override
    public byte[] bytes() {
      return MessageWriter.write(message, Encoding.FLOAT64);
    }
  }

  /** A line of JSON Lines in UTF-8, which nothing has checked yet. */
  record Json(byte[] bytes, Position.Line position) implements Entry {}

  /** What could not be made into a message, and why. */
  record Refused(String reason, String text, Position.Line position) implements Entry {
    @Override
    public byte[] bytes() {
      return text.getBytes(UTF_8);
    }
  }
}
