package io.saddlestream.demo;

import io.saddlestream.config.KafkaSettings;
import io.saddlestream.config.Settings;
import io.saddlestream.feed.Message;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.MessageWriter;
import io.saddlestream.kafka.Brokers;
import io.saddlestream.kafka.LocalPipeline;
import io.saddlestream.kafka.Publisher;
import io.saddlestream.live.Board;
import io.saddlestream.live.BoardFollower;
import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Simulated feeds into Kafka, and the job's estimates back onto a board, until it is closed. */
public final class Demo implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Demo.class);

  private final Simulation simulation;
  private final Settings settings;
  private final @Nullable LocalPipeline pipeline;
  private final Board board;
  private final Thread thread = new Thread(this::run, "saddlestream-demo");
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
  private volatile boolean closed;

  private Demo(Simulation simulation, String bootstrap, @Nullable LocalPipeline pipeline) {
    this.simulation = simulation;
    this.settings = simulation.settings().withBootstrap(bootstrap);
    this.pipeline = pipeline;
    this.board = Board.live(simulation, settings::feed);
    thread.setDaemon(true);
  }

  /**
   * Starts a broker, the job and the feeds in this process.
   *
   * @param dir for the broker's log and the job's state
   * @param kafkaPort 0 takes a free one
   */
  public static Demo start(Path dir, int kafkaPort, int metricsPort) throws IOException {
    var simulation = new Simulation();
    Settings usual = simulation.settings();
    var settings =
        new Settings(
            usual.kafka(),
            new Settings.State(dir.toString(), usual.state().checkpointInterval(), null),
            new Settings.Metrics(true, metricsPort, usual.metrics().maxFeeds()),
            usual.flink(),
            usual.limits(),
            usual.feeds());
    LocalPipeline pipeline = LocalPipeline.start(settings, OptionalInt.of(kafkaPort));
    var demo = new Demo(simulation, pipeline.bootstrap(), pipeline);
    demo.thread.start();
    return demo;
  }

  /** Starts the feeds alone, for a job that runs elsewhere with the demo's configuration. */
  public static Demo startFeeds(String bootstrap) throws IOException {
    var demo = new Demo(new Simulation(), bootstrap, null);
    Brokers.createTopics(demo.settings.kafka());
    demo.thread.start();
    return demo;
  }

  public Board board() {
    return board;
  }

  public String bootstrap() {
    return settings.kafka().bootstrap();
  }

  /** Throws if the job or the feeds have failed. */
  public void checkAlive() throws IOException {
    if (pipeline != null) {
      pipeline.checkAlive();
    }
    Exception fault = failure.get();
    if (fault != null) {
      throw new IOException("the simulated feeds stopped: " + fault.getMessage(), fault);
    }
  }

  @Override
  public void close() throws IOException {
    closed = true;
    try {
      thread.join(5000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (pipeline != null) {
      pipeline.discard();
    }
  }

  /** The follower's short wait for estimates is what paces the feeds. */
  private void run() {
    KafkaSettings kafka = settings.kafka();
    try (var publisher = new Publisher(kafka, settings.limits());
        var follower = new BoardFollower(board, settings, 0, feed -> true, LOG::warn)) {
      while (!closed) {
        for (Message message : simulation.until(System.currentTimeMillis())) {
          publisher.send(
              message, MessageWriter.write(message, Encoding.FLOAT32), () -> {}, LOG::warn);
        }
        follower.poll();
      }
    } catch (IOException | RuntimeException e) {
      failure.set(e);
    }
  }
}
