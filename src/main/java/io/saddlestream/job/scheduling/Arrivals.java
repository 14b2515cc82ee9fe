package io.saddlestream.job.scheduling;

import io.saddlestream.feed.Message;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.MessageReader;
import io.saddlestream.format.MessageWriter;
import io.saddlestream.format.Position;
import io.saddlestream.format.Reject;
import io.saddlestream.format.Words;
import io.saddlestream.job.metrics.TaskMetrics;
import io.saddlestream.job.state.Input;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Parses the records that reach a task, and hands each to its feed or rejects it. */
public final class Arrivals {
  private final MessageReader reader;
  private final @Nullable String noiseTopic;
  private final TaskFeeds feeds;
  private final TaskMetrics metrics;
  private final Consumer<Reject> rejects;

  /** The newest record of each busy feed, for the reject of a window. */
  private final Map<String, Input> newest = new HashMap<>();

  private @Nullable Input current;

  public Arrivals(
      MessageReader reader,
      @Nullable String noiseTopic,
      TaskFeeds feeds,
      TaskMetrics metrics,
      Consumer<Reject> rejects) {
    this.reader = reader;
    this.noiseTopic = noiseTopic;
    this.feeds = feeds;
    this.metrics = metrics;
    this.rejects = rejects;
  }

  /** Such a record has no place in the order of its feed's others, and so waits for none. */
  public boolean isFromNoiseTopic(Input input) {
    return input.position() instanceof Position.Topic at && at.topic().equals(noiseTopic);
  }

  public void take(Input input) {
    current = input;
    try {
      if (input instanceof Input.Refused refused) {
        reject(refused.reject());
      } else {
        accept(message(input, reader), input);
      }
    } catch (BadRecordException e) {
      reject(
          Reject.of(e.reason(), input.position(), json(input))
              .with(input instanceof Input.Parsed parsed ? parsed.original() : null));
    }
    current = null;
  }

  private void accept(Message message, Input input) throws BadRecordException {
    feeds.accept(message, message instanceof NoiseLevel && isFromNoiseTopic(input));
    metrics.acceptedMessages.inc();
    if (feeds.isBusy(input.feed())) {
      newest.put(input.feed(), input);
    }
  }

  public void settled(String feed) {
    newest.remove(feed);
  }

  /** Rejects a whole window, with its feed's newest record if that is still at hand. */
  public void refuse(String feed, String reason) {
    String text = "the window of the feed " + Words.quote(feed) + " has no estimate: " + reason;
    Input record = current != null && current.feed().equals(feed) ? current : newest.get(feed);
    metrics.refusedWindows.inc();
    reject(
        record == null
            ? Reject.of(text, new Position.Line("", 0), null)
            : Reject.of(text, record.position(), json(record)));
  }

  /** The message of an input that was not refused. */
  public static Message message(Input input, MessageReader reader) throws BadRecordException {
    if (!(input instanceof Input.Raw raw)) {
      return ((Input.Parsed) input).message();
    }
    Message message = reader.read(raw.json(), raw.feed(), raw.time());
    if (!message.feed().equals(raw.feed())) {
      throw new BadRecordException("the record names two feeds");
    }
    return message;
  }

  /** A program's own message may be too malformed to write, with arrays that do not match. */
  public static byte @Nullable [] json(Input input) {
    try {
      return input instanceof Input.Parsed parsed
          ? MessageWriter.write(parsed.message())
          : input instanceof Input.Raw raw ? raw.json() : null;
    } catch (RuntimeException malformed) {
      return null;
    }
  }

  private void reject(Reject reject) {
    metrics.rejects.inc();
    rejects.accept(reject);
  }
}
