package io.saddlestream.kafka;

import io.saddlestream.config.KafkaSettings;
import io.saddlestream.config.Settings;
import io.saddlestream.feed.window.WarmUp;
import io.saddlestream.feed.window.WindowSolver;
import io.saddlestream.job.Estimation;
import io.saddlestream.job.FlinkOptions;
import io.saddlestream.job.KafkaJob;
import io.saddlestream.job.LocalCluster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The Kafka job in this JVM, resumed from the newest checkpoint, and perhaps its broker. */
public final class LocalPipeline implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LocalPipeline.class);

  private final Settings settings;
  private final StateDirectory directory;
  private final @Nullable EmbeddedBroker broker;
  private final LocalCluster cluster;
  private final Supervisor supervisor;
  private boolean closed;

  private LocalPipeline(
      Settings settings,
      StateDirectory directory,
      @Nullable EmbeddedBroker broker,
      LocalCluster cluster) {
    this.settings = settings;
    this.directory = directory;
    this.broker = broker;
    this.cluster = cluster;
    supervisor = new Supervisor(cluster, directory, settings.kafka());
  }

  /**
   * Starts the job.
   *
   * @param embeddedPort if present, a broker is started too, on this port or for 0 on any
   */
  public static LocalPipeline start(Settings settings, OptionalInt embeddedPort)
      throws IOException {
    return start(settings, embeddedPort, Estimation.SOLVER);
  }

  /** With another solver, for benchmarks and tests. */
  public static LocalPipeline start(
      Settings configured, OptionalInt embeddedPort, WindowSolver.Factory solvers)
      throws IOException {
    if (embeddedPort.isEmpty()) {
      Brokers.reach(configured.kafka());
    }
    OptionCheck.warnings(configured).forEach(warning -> LOG.warn("{}", warning));
    WarmUp.start(configured.models());
    StateDirectory directory = StateDirectory.open(configured.state().dir());
    EmbeddedBroker broker = null;
    try {
      if (configured.metrics().enabled()) {
        String host = configured.metrics().host();
        Ports.free(host, configured.metrics().port(), "metrics.port on " + host);
      }
      if (embeddedPort.isPresent()) {
        broker = EmbeddedBroker.start(directory.brokerLog(), embeddedPort.getAsInt());
      }
      Settings settings = broker == null ? configured : against(broker, configured);
      Brokers.createTopics(settings.kafka());
      LocalCluster cluster =
          LocalCluster.start(
              options(settings, directory), env -> KafkaJob.build(env, settings, solvers));
      return new LocalPipeline(settings, directory, broker, cluster);
    } catch (IOException | RuntimeException e) {
      IOUtils.closeAllQuietly(broker, directory);
      throw e;
    }
  }

  /** The configured credentials are for another cluster, and the embedded broker asks for none. */
  private static Settings against(EmbeddedBroker broker, Settings settings) {
    KafkaSettings kafka = settings.kafka();
    var properties = new HashMap<>(kafka.properties());
    properties.keySet().removeIf(key -> key.matches("(security|sasl|ssl)\\..*"));
    properties.putIfAbsent(
        "transaction.timeout.ms", Long.toString(EmbeddedBroker.LONGEST_TRANSACTION.toMillis()));
    return settings.with(
        new KafkaSettings(
            broker.bootstrap(), kafka.topics(), kafka.delivery(), kafka.group(), properties));
  }

  private static Configuration options(Settings settings, StateDirectory directory)
      throws IOException {
    Configuration options = FlinkOptions.forRun(settings);
    options.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, "file:" + directory.checkpoints());
    options.set(CheckpointingOptions.CREATE_CHECKPOINT_SUB_DIR, true);
    options.set(StateRecoveryOptions.RESTORE_MODE, RecoveryClaimMode.NO_CLAIM);
    if (!options.contains(CoreOptions.TMP_DIRS)) {
      options.set(CoreOptions.TMP_DIRS, directory.scratch().toString());
    }
    // A savepoint that is still configured must not take a later run back in time.
    Optional<Path> newest = directory.newest();
    newest.ifPresent(path -> options.set(StateRecoveryOptions.SAVEPOINT_PATH, "file:" + path));
    options
        .getOptional(StateRecoveryOptions.SAVEPOINT_PATH)
        .ifPresent(path -> LOG.info("resuming from {}", path));
    return options;
  }

  /** The address of the broker in use. */
  public String bootstrap() {
    return settings.kafka().resolve().bootstrap();
  }

  /** The settings in force, which name the embedded broker if there is one. */
  public Settings settings() {
    return settings;
  }

  public LocalCluster cluster() {
    return cluster;
  }

  /** Throws if the job has failed for good. */
  public void checkAlive() throws IOException {
    supervisor.check();
  }

  /** Stops at once and without a savepoint, for a job whose state is thrown away. */
  public void discard() throws IOException {
    stop(false);
  }

  /**
   * Stops with a savepoint, which commits all output and is what the next run resumes from.
   *
   * @throws IOException if it had to stop without one
   */
  @Override
  public void close() throws IOException {
    stop(true);
  }

  private void stop(boolean saving) throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    supervisor.close();
    try {
      if (saving && !supervisor.failed()) {
        supervisor.checkStoppable();
        LOG.info(
            "stopped at {}", cluster.stop(directory.checkpoints(), SavepointFormatType.NATIVE));
      }
    } catch (IOException e) {
      throw new IOException(
          "stopped without a savepoint, so the output since the last checkpoint is missing until the next run makes it again: "
              + e.getMessage(),
          e);
    } finally {
      cluster.close();
      if (broker != null) {
        broker.close();
      }
      directory.close();
    }
  }
}
