package io.saddlestream.job;

import io.saddlestream.config.KafkaSettings;
import io.saddlestream.config.Settings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.configuration.Configuration;

/** Flink's options for the job. The configuration's {@code flink} section has the last word. */
public final class FlinkOptions {
  public static final String JOB_NAME = "saddlestream";

  private static final String LOOPBACK = "127.0.0.1";
  private static final String INTERVAL = "execution.checkpointing.interval";
  private static final String BUFFER_TIMEOUT = "execution.buffer-timeout.interval";
  private static final int MOST_LOCAL_TASKS = 8;

  private static final Map<String, String> GRAPH =
      Map.of(
          "state.backend.type",
          "rocksdb",
          // Measured numbers hardly compress, and trying took more time than solving.
          "state.backend.rocksdb.compression.per.level",
          "NO_COMPRESSION",
          // Levels would rewrite, and so checkpoint, every horizon at each compaction.
          "state.backend.rocksdb.compaction.style",
          "UNIVERSAL",
          // An evicted feed's blocks are looked up one by one, and each is in one file of several.
          "state.backend.rocksdb.use-bloom-filter",
          "true",
          "pipeline.generic-types",
          "false",
          // Stored in every savepoint, and divisible by most numbers of tasks.
          "pipeline.max-parallelism",
          "360",
          BUFFER_TIMEOUT,
          "10 ms");

  private static final Map<String, String> CHECKPOINTS =
      Map.of(
          "execution.checkpointing.incremental", "true",
          "state.backend.rocksdb.options-factory", "io.saddlestream.job.RocksDbTuning",
          "execution.checkpointing.externalized-checkpoint-retention", "RETAIN_ON_CANCELLATION",
          // Behind a busy solver, a barrier stops waiting and overtakes the records before it.
          "execution.checkpointing.unaligned.enabled", "true",
          "execution.checkpointing.aligned-checkpoint-timeout", "5 s",
          "execution.checkpointing.tolerable-failed-checkpoints", "3",
          "restart-strategy.type", "exponential-delay",
          "restart-strategy.exponential-delay.max-backoff", "30 s");

  private static final Map<String, String> IN_PROCESS =
      Map.of(
          "rest.address", LOOPBACK,
          "rest.bind-address", LOOPBACK,
          "rest.bind-port", "0",
          "jobmanager.bind-host", LOOPBACK,
          "taskmanager.bind-host", LOOPBACK,
          "taskmanager.host", LOOPBACK,
          // Within one process, a missed heartbeat only means that the machine was busy or asleep.
          "heartbeat.timeout", "86400000",
          "pekko.ask.timeout", "5 min",
          "taskmanager.memory.managed.size", "256m");

  private FlinkOptions() {}

  /** For a cluster, whose own options prevail over the job's defaults. */
  public static Configuration forCluster(Settings settings, Map<String, String> cluster) {
    Map<String, String> options = durable(settings);
    options.keySet().removeAll(cluster.keySet());
    if (!settings
        .state()
        .checkpointInterval()
        .equals(Settings.State.DEFAULT.checkpointInterval())) {
      options.put(INTERVAL, interval(settings));
    }
    if (cluster.containsKey("state.checkpoints.dir")) {
      options.remove("execution.checkpointing.dir");
    }
    return withUsers(options, settings);
  }

  /** For the job against Kafka, in this JVM. */
  public static Configuration forRun(Settings settings) {
    Map<String, String> options = durable(settings);
    options.putAll(IN_PROCESS);
    // Half of the processors are left to the sources, the sink and perhaps a broker.
    options.put("parallelism.default", tasks(Runtime.getRuntime().availableProcessors() / 2));
    if (settings.metrics().enabled()) {
      String reporter = "metrics.reporter.prom.";
      options.put(reporter + "factory.class", BoundReporter.Factory.class.getName());
      options.put(reporter + "host", settings.metrics().host());
      options.put(reporter + "port", Integer.toString(settings.metrics().port()));
      options.put(reporter + "filterLabelValueCharacters", "false");
    }
    return withUsers(options, settings);
  }

  /** For the job over files, which has nothing to resume. */
  static Configuration forReplay(Settings settings) {
    var options = new HashMap<>(GRAPH);
    options.putAll(IN_PROCESS);
    options.put("parallelism.default", tasks(Runtime.getRuntime().availableProcessors()));
    Configuration all = withUsers(options, settings);
    // The section may be written for the live job.
    all.removeKey(INTERVAL);
    all.removeKey("execution.state-recovery.path");
    all.setString("restart-strategy.type", "none");
    return all;
  }

  private static Map<String, String> durable(Settings settings) {
    var options = new HashMap<>(GRAPH);
    options.putAll(CHECKPOINTS);
    options.put(INTERVAL, interval(settings));
    if (settings.kafka().delivery() == KafkaSettings.Delivery.AT_LEAST_ONCE) {
      // Nothing else makes an estimate wait, so each record is passed on as it comes.
      options.put(BUFFER_TIMEOUT, "0 ms");
    }
    String dir = settings.state().dir();
    options.put(
        "execution.checkpointing.dir",
        dir.contains("://")
            ? dir + "/checkpoints"
            : "file:" + Path.of(dir, "checkpoints").toAbsolutePath().normalize());
    return options;
  }

  private static String interval(Settings settings) {
    return settings.state().checkpointInterval().toMillis() + " ms";
  }

  private static String tasks(int processors) {
    return Integer.toString(Math.max(1, Math.min(processors, MOST_LOCAL_TASKS)));
  }

  private static Configuration withUsers(Map<String, String> options, Settings settings) {
    options.putAll(settings.flink());
    return Configuration.fromMap(options);
  }
}
