package io.saddlestream.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.format.Encoding;
import io.saddlestream.kafka.Brokers;
import io.saddlestream.kafka.EmbeddedBroker;
import io.saddlestream.kafka.LocalPipeline;
import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.Properties;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** An embedded broker, and jobs of one task with the default settings that read from it. */
final class Testbed implements AutoCloseable {
  static final int ROWS = 200_000;

  final Probes probes = new Probes();
  private final Path dir;
  private final EmbeddedBroker broker;
  private final KafkaProducer<byte[], byte[]> producer;
  private int jobs;

  Testbed(Path dir) throws IOException {
    this.dir = dir;
    broker = EmbeddedBroker.start(dir.resolve("broker"), 0);
    var properties = new Properties();
    properties.put("bootstrap.servers", broker.bootstrap());
    properties.put("batch.size", 512 << 10);
    properties.put("linger.ms", 0);
    producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** A job that has read nothing yet. */
  Settings job(String topic, String delivery) throws IOException {
    return job(topic, delivery, probes.yaml(), "");
  }

  /**
   * @param flink further options of Flink, as entries of a YAML mapping in braces
   */
  Settings job(String topic, String delivery, String feeds, String flink) throws IOException {
    String yaml =
        """
        kafka: {bootstrap: '%s', delivery: %s, group: %s, topics: {measurements: %s, estimates: %3$s}}
        state: {dir: '%s'}
        metrics: {enabled: false}
        flink: {parallelism.default: 1, %s}
        """
            .formatted(
                broker.bootstrap(),
                delivery,
                "job-" + ++jobs,
                topic,
                dir.resolve("job-" + jobs),
                flink);
    Settings settings = SettingsReader.parse(yaml + feeds);
    Brokers.createTopics(settings.kafka());
    return settings;
  }

  /** Puts {@link #ROWS} rows into the topic that is named after their encoding. */
  void fill(Encoding encoding) throws IOException {
    String topic = job(encoding.label(), "exactly-once").kafka().topics().measurements();
    Probes.Lines lines = probes.lines(encoding);
    for (int number = 0; number < ROWS; number++) {
      send(topic, number, lines.json(number, number));
    }
    producer.flush();
  }

  void send(String topic, int number, byte[] json) {
    send(topic, probes.feed(number), json);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The job would then not finish its windows.
  void send(String topic, String feed, byte[] json) {
    producer.send(new ProducerRecord<>(topic, feed.getBytes(UTF_8), json));
  }

  /** The pace at which a new job works through a filled topic. */
  double rowsPerSecond(Encoding encoding, boolean solves) throws IOException, InterruptedException {
    Settings settings = job(encoding.label(), "exactly-once");
    try (var job = LocalPipeline.start(settings, OptionalInt.empty(), Meter.start(solves))) {
      return Meter.rowsPerSecond(ROWS);
    }
  }

  static String pace(double rowsPerSecond) {
    return Row.format("%,.0f rows/s", rowsPerSecond);
  }

  @Override
  public void close() {
    producer.close();
    broker.close();
  }
}
