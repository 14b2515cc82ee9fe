package io.saddlestream.job;

import io.saddlestream.config.KafkaSettings;
import io.saddlestream.config.MessageSettings;
import io.saddlestream.config.Settings;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.feed.window.WindowSolver;
import io.saddlestream.format.Reject;
import io.saddlestream.job.state.Codec;
import io.saddlestream.job.state.CodecType;
import io.saddlestream.job.state.Input;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.jspecify.annotations.Nullable;

/** The heart of every graph, whatever its sources and sinks: records keyed by feed, and solved. */
public record Estimation(SingleOutputStreamOperator<Estimate> estimates) {
  /** The product's solver. Benchmarks and tests put others in its place. */
  public static final WindowSolver.Factory SOLVER = Estimator::new;

  /** Savepoints find the feeds' state by this. */
  public static final String UID = "saddlestream-feeds";

  /** Where the records come from. */
  public enum Source {
    /** As they happen, so that a feed's silence closes its window. */
    LIVE,
    /** From files: only rows and the end of input close windows. */
    RECORDED
  }

  public static Estimation of(
      DataStream<Input> inputs, Settings settings, WindowSolver.Factory solvers, Source source) {
    return of(inputs, settings, solvers, source, null);
  }

  /** With a topic of noise levels, whose source sends a watermark when it has caught up. */
  static Estimation of(
      DataStream<Input> inputs,
      Settings settings,
      WindowSolver.Factory solvers,
      Source source,
      @Nullable String noiseTopic) {
    // The clients' and Flink's options may hold secrets, and the feeds need neither.
    var forFeeds =
        new Settings(
            KafkaSettings.DEFAULT,
            settings.state(),
            settings.metrics(),
            Map.of(),
            settings.limits(),
            settings.feeds(),
            new MessageSettings(settings.messages().format(), Map.of(), null));
    var operator = new FeedOperator(forFeeds, solvers, source == Source.LIVE, noiseTopic);
    return new Estimation(
        inputs
            .keyBy(Input::feed, Types.STRING)
            .transform("feeds", new CodecType<>(Codec.ESTIMATE), operator)
            .uid(UID));
  }

  public static TypeInformation<Input> inputType() {
    return new CodecType<>(Codec.INPUT);
  }

  public static TypeInformation<Message> messageType() {
    return new CodecType<>(Codec.MESSAGE);
  }

  public DataStream<Prediction> predictions() {
    return estimates.getSideOutput(FeedOperator.PREDICTIONS);
  }

  public DataStream<Reject> rejects() {
    return estimates.getSideOutput(FeedOperator.REJECTS);
  }
}
