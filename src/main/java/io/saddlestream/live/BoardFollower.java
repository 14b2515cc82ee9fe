package io.saddlestream.live;

import io.saddlestream.config.KafkaSettings;
import io.saddlestream.config.Settings;
import io.saddlestream.feed.Prediction;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.EstimateReader;
import io.saddlestream.format.MessageReader;
import io.saddlestream.format.PredictionReader;
import io.saddlestream.job.Incoming;
import io.saddlestream.kafka.Follower;
import java.io.IOException;
import java.util.ArrayList;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Keeps a board up to date from a job's topics. */
public final class BoardFollower implements AutoCloseable {
  private static final long PROBE_NANOS = 2_000_000_000L;

  private final Board board;
  private final KafkaSettings.Topics topics;
  private final Predicate<String> wanted;
  private final Consumer<String> notes;
  private final EstimateReader estimates;
  private final MessageReader messages;
  private final Incoming incoming;
  private final Follower follower;
  private long probed = System.nanoTime();

  /**
   * Follows the estimates, and the predictions and measurements if some feed's page draws them.
   *
   * @param lookBack how many of each partition's existing records to begin with
   * @param wanted tells by its name whether a feed is shown
   * @param notes hears of records that cannot be read
   */
  public BoardFollower(
      Board board,
      Settings settings,
      long lookBack,
      Predicate<String> wanted,
      Consumer<String> notes)
      throws IOException {
    this.board = board;
    this.wanted = wanted;
    this.notes = notes;
    topics = settings.kafka().topics();
    estimates = new EstimateReader(settings.limits());
    messages = settings.messages().format().reader(settings.limits());
    incoming = new Incoming(settings.messages(), settings.limits());
    var names = new ArrayList<String>();
    names.add(topics.estimates());
    if (topics.predictions() != null) {
      names.add(topics.predictions());
    }
    if (settings.feeds().stream().anyMatch(entry -> Board.isOverTime(entry.settings()))) {
      names.add(topics.measurements());
    }
    follower = new Follower(settings.kafka(), names, lookBack);
  }

  /** Takes what has come, after a short wait if that is nothing. */
  public void poll() throws IOException {
    if (System.nanoTime() - probed > PROBE_NANOS) {
      board.setConnected(follower.isAnswered());
      probed = System.nanoTime();
    }
    for (ConsumerRecord<byte[], byte[]> record : follower.records()) {
      try {
        take(record);
      } catch (BadRecordException e) {
        notes.accept("skipped a record: " + e.reason());
      }
    }
  }

  private void take(ConsumerRecord<byte[], byte[]> record) throws BadRecordException {
    if (record.topic().equals(topics.estimates())) {
      estimates
          .read(record.value())
          .filter(estimate -> wanted.test(estimate.feed()))
          .ifPresent(estimate -> board.add(estimate, record.timestamp()));
    } else if (record.topic().equals(topics.predictions())) {
      Prediction prediction = PredictionReader.read(record.value());
      if (wanted.test(prediction.feed())) {
        board.add(prediction);
      }
    } else if (incoming.isReady(record)) {
      incoming.decode(
          record,
          input -> {
            if (wanted.test(input.feed()) && board.isOverTime(input.feed())) {
              input.message(messages).ifPresent(board::add);
            }
          });
    }
  }

  @Override
  public void close() {
    follower.close();
  }
}
