package io.saddlestream.job.state;

import io.saddlestream.feed.Message;
import io.saddlestream.feed.rows.Messages;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.MessageReader;
import io.saddlestream.format.Position;
import io.saddlestream.format.Reject;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One record on its way from a source to its feed's task. */
public sealed interface Input {
  /** The key by which it is routed. */
  String feed();

  Position position();

  /** Its message; empty if the job would reject it. */
  default Optional<Message> message(MessageReader reader) {
    if (this instanceof Raw raw) {
      try {
        return Optional.of(reader.read(raw.json(), raw.feed(), raw.time()));
      } catch (BadRecordException e) {
        return Optional.empty();
      }
    }
    return this instanceof Parsed parsed ? Optional.of(parsed.message()) : Optional.empty();
  }

  /** JSON whose numbers the feed's task will parse, so that one reader can keep many tasks busy. */
  record Raw(String feed, long time, byte[] json, Position position) implements Input {}

  /** A message that was never JSON, with the binary record that it came in, if any. */
  record Parsed(Message message, Position position, Reject.@Nullable Original original)
      implements Input {
    public Parsed(Message message, Position position) {
      this(message, position, null);
    }

    /** The message, with this time if it has none of its own. */
    public static Parsed dated(Message message, long time, Position position) {
      return new Parsed(Messages.dated(message, time), position);
    }

    @Override
    public String feed() {
      return message.feed();
    }
  }

  /** A record that belongs to no feed. */
  record Refused(Reject reject) implements Input {
    @Override
    public String feed() {
      return "";
    }

    @Override
    public Position position() {
      return reject.position();
    }
  }

  /** Reads only as much of a record as tells its feed and time. */
  public static Input of(
      MessageReader reader,
      byte @Nullable [] json,
      @Nullable String defaultFeed,
      long defaultTime,
      Position position) {
    MessageReader.Heading heading = reader.heading(json, defaultFeed, defaultTime);
    if (json != null && !heading.feed().isEmpty()) {
      return new Raw(heading.feed(), heading.time(), json, position);
    }
    try {
      return new Parsed(reader.read(json, defaultFeed, defaultTime), position);
    } catch (BadRecordException e) {
      return new Refused(Reject.of(e.reason(), position, json));
    }
  }
}
