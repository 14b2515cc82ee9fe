package io.saddlestream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.saddlestream.config.KafkaSettings;
import io.saddlestream.config.Settings;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Message;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.EstimateReader;
import io.saddlestream.format.MessageWriter;
import io.saddlestream.job.Traffic;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** A user of the job: it sends messages, and reads what has been committed. */
final class Client implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofMinutes(3);

  final List<Estimate> estimates = new ArrayList<>();
  final List<String> health = new ArrayList<>();
  final List<String> rejects = new ArrayList<>();
  final List<String> predictions = new ArrayList<>();
  int estimateRecords;

  private final KafkaSettings.Topics topics;
  private final KafkaProducer<byte[], byte[]> producer;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final EstimateReader joiner = new EstimateReader();
  private int canaries;

  /** Creates the topics, with so many partitions of measurements. */
  Client(KafkaSettings kafka, int partitions)
      throws IOException, InterruptedException, ExecutionException {
    topics = kafka.topics();
    Properties properties = Brokers.clientProperties(kafka);
    if (partitions > 1) {
      try (Admin admin = Admin.create(properties)) {
        var topic = new NewTopic(topics.measurements(), partitions, (short) 1);
        admin.createTopics(List.of(topic)).all().get();
      }
    }
    Brokers.createTopics(kafka);
    properties.put("max.request.size", 32 << 20);
    properties.put("delivery.timeout.ms", Integer.MAX_VALUE);
    // A new partition may refuse the first batch and take the second, after which the first is
    // out of order for ever.
    properties.put("max.in.flight.requests.per.connection", 1);
    properties.put("max.block.ms", PATIENCE.toMillis());
    properties.put("isolation.level", "read_committed");
    properties.put("auto.offset.reset", "earliest");
    producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
    consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    consumer.assign(
        topics.all().stream().skip(2).map(topic -> new TopicPartition(topic, 0)).toList());
  }

  /** To the measurements' topic, keyed by feed. */
  void send(List<? extends Message> messages) {
    send(topics.measurements(), messages);
  }

  void send(String topic, List<? extends Message> messages) {
    for (Message message : messages) {
      byte[] key = message.feed().getBytes(UTF_8);
      post(new ProducerRecord<>(topic, key, MessageWriter.write(message)));
    }
    producer.flush();
  }

  /** To the first partition of a topic. */
  void send(String topic, String key, String value) {
    post(new ProducerRecord<>(topic, 0, bytes(key), bytes(value)));
  }

  void awaitEstimates(int count) {
    await("estimate " + count)
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(1))
        .atMost(PATIENCE)
        .until(() -> poll().estimates.size() >= count);
  }

  /** Waits for the estimate of a row that is sent now, which shows that the job is at work. */
  void awaitProgress() {
    String feed = "canary-" + canaries++;
    send(Traffic.rows(List.of(feed), Traffic.WINDOW));
    await(feed)
        .pollInSameThread()
        .atMost(PATIENCE)
        .until(() -> poll().estimates.stream().anyMatch(estimate -> estimate.feed().equals(feed)));
    estimates.removeIf(estimate -> estimate.feed().equals(feed));
  }

  /** Asserts that each estimate of an unbroken run over these messages has come once. */
  void assertAsUnbroken(Settings settings, List<Message> sent) throws Exception {
    var expected = Traffic.unbroken(settings, sent);
    awaitEstimates(expected.values().stream().mapToInt(List::size).sum());
    awaitProgress();
    catchUp();
    assertThat(Traffic.byFeed(estimates)).isEqualTo(expected);
    assertThat(health).hasSize(estimates.size() + canaries);
    assertThat(rejects).isEmpty();
  }

  void awaitRejects(int count) {
    await().pollInSameThread().atMost(PATIENCE).until(() -> poll().rejects.size() >= count);
  }

  /** Reads all that is committed by now, so that a repeat cannot go unseen. */
  void catchUp() throws BadRecordException {
    for (var end : consumer.endOffsets(consumer.assignment()).entrySet()) {
      while (consumer.position(end.getKey()) < end.getValue()) {
        poll();
      }
    }
  }

  Client poll() throws BadRecordException {
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(50))) {
      if (record.topic().equals(topics.estimates())) {
        estimateRecords++;
        joiner.read(record.value()).ifPresent(estimates::add);
      } else {
        (record.topic().equals(topics.health())
                ? health
                : record.topic().equals(topics.rejects()) ? rejects : predictions)
            .add(new String(record.value(), UTF_8));
      }
    }
    return this;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A lost record shows as a missing estimate.
  private void post(ProducerRecord<byte[], byte[]> record) {
    producer.send(record);
  }

  private static byte[] bytes(String text) {
    return text == null ? null : text.getBytes(UTF_8);
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
    consumer.close();
  }
}
