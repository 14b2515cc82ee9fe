package io.saddlestream.api;

import io.saddlestream.config.FeedEntry;
import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.Position;
import io.saddlestream.job.Estimation;
import io.saddlestream.job.Slicing;
import io.saddlestream.job.state.Input;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;

/**
 * Attaches the solver to a stream in your own Flink job. Supported API.
 *
 * <pre>{@code
 * DataStream<Message> messages = readings.map(this::toMeasurement, StreamSolver.messageType());
 * var settings = new FeedSettings(model, new Extent.Rows(20), new Extent.Rows(200));
 * StreamSolver.of(settings).attach(messages, "probes").estimates().print();
 * }</pre>
 *
 * <p>Feeds keep their state in the job's own state backend and checkpoints. A feed's messages are
 * taken in the order in which they arrive, and need no watermarks. One whose time is {@link
 * Message#NO_TIME} gets its record's timestamp, or else the current time.
 */
public final class StreamSolver {
  private static final Position NOWHERE = new Position.Line("", 0);

  private final Settings settings;

  /** What comes out. The end of a bounded input closes the open windows. */
  public record Results(DataStream<Estimate> estimates, DataStream<Rejected> rejects) {
    /** The answers of the feeds that predict. */
    public DataStream<Prediction> predictions() {
      return new Estimation((SingleOutputStreamOperator<Estimate>) estimates).predictions();
    }
  }

  /**
   * A message that was not used, and changed nothing.
   *
   * @param json the start of the message
   */
  public record Rejected(String reason, String json) {}

  private StreamSolver(Settings settings) {
    this.settings = settings;
  }

  /** With these settings for every feed; throws IllegalArgumentException if they make no sense. */
  public static StreamSolver of(FeedSettings everyFeed) {
    Estimator.check(everyFeed.model());
    return new StreamSolver(Settings.of(List.of(new FeedEntry("*", everyFeed, Encoding.PLAIN))));
  }

  /** With the feeds, limits, idle expiry and number of series of a configuration file. */
  public static StreamSolver configuredBy(Path yaml) {
    return new StreamSolver(SettingsReader.read(yaml));
  }

  /** The type for streams of messages, for which Flink would otherwise turn to Kryo. */
  public static TypeInformation<Message> messageType() {
    return Estimation.messageType();
  }

  /**
   * Adds the solver to the stream's job.
   *
   * @param uid by which savepoints find the feeds' state: unique in the job, and never changed
   */
  public Results attach(DataStream<? extends Message> messages, String uid) {
    var options = messages.getExecutionEnvironment().getConfiguration();
    if (options.get(ExecutionOptions.RUNTIME_MODE) != RuntimeExecutionMode.STREAMING) {
      throw new IllegalArgumentException(
          "the solver needs execution.runtime-mode STREAMING, which keeps a feed's order");
    }
    var estimation =
        Estimation.of(
            Slicing.of(inputs(messages, uid), settings, uid),
            settings,
            Estimation.SOLVER,
            Estimation.Source.LIVE);
    DataStream<Rejected> rejects =
        estimation
            .rejects()
            .map(
                reject ->
                    new Rejected(reject.reason(), Objects.requireNonNullElse(reject.record(), "")),
                Types.POJO(Rejected.class))
            .name("rejects")
            .uid(uid + "-rejects");
    return new Results(estimation.estimates().uid(uid), rejects);
  }

  /** At the stream's own parallelism, since a rebalancing would shuffle a feed's messages. */
  private static <M extends Message> DataStream<Input> inputs(DataStream<M> messages, String uid) {
    return messages
        .process(new Dating<M>(), Estimation.inputType())
        .setParallelism(messages.getParallelism())
        .name("messages")
        .uid(uid + "-messages");
  }

  private static final class Dating<M extends Message> extends ProcessFunction<M, Input> {
    private static final long serialVersionUID = 1;

    @Override
    public void processElement(M message, Context context, Collector<Input> inputs) {
      Long stamp = context.timestamp();
      boolean stamped = stamp != null && stamp != Message.NO_TIME;
      long time = stamped ? stamp : context.timerService().currentProcessingTime();
      inputs.collect(Input.Parsed.dated(message, time, NOWHERE));
    }
  }
}
