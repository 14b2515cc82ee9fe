package io.saddlestream.kafka;

import io.saddlestream.job.LocalCluster;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Exit;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.slf4j.LoggerFactory;

/** A real Kafka broker in this JVM, on loopback. Its log outlasts it, a crash included. */
public final class EmbeddedBroker implements AutoCloseable {
  /** So long may the job be down with a transaction that a checkpoint has promised. */
  static final Duration LONGEST_TRANSACTION = Duration.ofDays(7);

  private static final String CONTROLLER = "CONTROLLER";

  private final KafkaRaftServer server;
  private final int port;

  private EmbeddedBroker(KafkaRaftServer server, int port) {
    this.server = server;
    this.port = port;
  }

  /** Starts it with its log in {@code dir}; port 0 is any free one. */
  public static EmbeddedBroker start(Path dir, int port) throws IOException {
    return start(dir, port, Map.of());
  }

  /** With further settings of the broker. Its listener is named CLIENT. */
  public static EmbeddedBroker start(Path dir, int port, Map<String, String> overrides)
      throws IOException {
    int bound = Ports.free(port, "the embedded broker");
    String log = Files.createDirectories(dir).toAbsolutePath().toString();
    Map<String, String> settings = settings(log, bound);
    settings.putAll(overrides);
    Exit.setHaltProcedure((status, message) -> halt(dir));
    try {
      if (!Files.exists(dir.resolve("meta.properties"))) {
        format(log);
      }
      var server = new KafkaRaftServer(new KafkaConfig(settings, false), Time.SYSTEM);
      var broker = new EmbeddedBroker(server, bound);
      try {
        server.startup();
      } catch (RuntimeException e) {
        broker.close();
        throw e;
      }
      return broker;
    } catch (Exception e) {
      throw new IOException("the embedded broker did not start: " + LocalCluster.describe(e), e);
    }
  }

  /** The broker ends its JVM when it cannot write, and tells only its own log, which is off. */
  private static void halt(Path dir) {
    LoggerFactory.getLogger(EmbeddedBroker.class)
        .error(
            "the embedded broker has failed{}. The next run goes on from the last checkpoint",
            StateDirectory.fullDisk(dir)
                .map(full -> ", because " + full)
                .orElse(" on its log in " + dir + "; SADDLESTREAM_LOG=warn shows why"));
    Runtime.getRuntime().halt(1);
  }

  public String bootstrap() {
    return Ports.LOOPBACK + ":" + port;
  }

  public int port() {
    return port;
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }

  private static void format(String log) throws Exception {
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream()))
        .setNodeId(1)
        .setClusterId(Uuid.randomUuid().toString())
        .addDirectory(log)
        .setMetadataLogDirectory(log)
        .setControllerListenerName(CONTROLLER)
        .run();
  }

  private static Map<String, String> settings(String log, int port) throws IOException {
    String controller = Ports.LOOPBACK + ":" + Ports.free(0, "the embedded broker");
    var settings = new HashMap<String, String>();
    settings.put("node.id", "1");
    settings.put("process.roles", "broker,controller");
    settings.put("log.dirs", log);
    settings.put(
        "listeners", "CLIENT://%s:%d,CONTROLLER://%s".formatted(Ports.LOOPBACK, port, controller));
    settings.put("listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT");
    settings.put("inter.broker.listener.name", "CLIENT");
    settings.put("controller.listener.names", CONTROLLER);
    settings.put("controller.quorum.voters", "1@" + controller);
    for (String topic : new String[] {"offsets.topic", "transaction.state.log"}) {
      settings.put(topic + ".replication.factor", "1");
      settings.put(topic + ".num.partitions", "1");
    }
    settings.put("transaction.state.log.min.isr", "1");
    settings.put("transaction.max.timeout.ms", Long.toString(LONGEST_TRANSACTION.toMillis()));
    // A resumed job commits its last transaction again, which fails if the id has been forgotten.
    settings.put("transactional.id.expiration.ms", Integer.toString(Integer.MAX_VALUE));
    settings.put("group.initial.rebalance.delay.ms", "0");
    // After a crash, the broker waits for its own old session to end.
    settings.put("broker.session.timeout.ms", "4000");
    settings.put("broker.heartbeat.interval.ms", "500");
    // Whole frames, and a little more than the job accepts, so that it can say why it refuses.
    settings.put("message.max.bytes", Integer.toString(64 << 20));
    // The disk is the user's own, and a feed can fill it in hours.
    settings.put("log.retention.bytes", Long.toString(4L << 30));
    settings.put("log.segment.bytes", Integer.toString(256 << 20));
    // The default takes 128 MB of the heap that the solver needs.
    settings.put("log.cleaner.dedupe.buffer.size", Integer.toString(4 << 20));
    settings.put("num.network.threads", "2");
    settings.put("num.io.threads", "4");
    return settings;
  }
}
