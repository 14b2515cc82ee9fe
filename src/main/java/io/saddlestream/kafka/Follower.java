package io.saddlestream.kafka;

import io.saddlestream.config.KafkaSettings;
import io.saddlestream.job.LocalCluster;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.StreamSupport;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Reads the committed records of some topics. It joins no group, and so disturbs no other reader.
 */
public final class Follower implements AutoCloseable {
  /** A look back that reaches the topic's oldest record. */
  public static final long FROM_START = Long.MAX_VALUE;

  /** How soon a new partition is noticed. */
  private static final int METADATA_MILLIS = 2_000;

  private static final Duration WAIT = Duration.ofMillis(100);
  private static final Duration ANSWER = Duration.ofSeconds(5);
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final List<String> topics;
  private final Map<TopicPartition, Long> endsAtStart;

  public Follower(KafkaSettings kafka, String topic, long lookBack) throws IOException {
    this(kafka, List.of(topic), lookBack);
  }

  /**
   * Starts near the end of topics that exist.
   *
   * @param lookBack how many of each partition's existing records to begin with
   */
  public Follower(KafkaSettings kafka, List<String> topics, long lookBack) throws IOException {
    this.topics = List.copyOf(topics);
    Properties properties = Brokers.clientProperties(kafka);
    properties.putIfAbsent(ConsumerConfig.METADATA_MAX_AGE_CONFIG, METADATA_MILLIS);
    properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
    properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    properties.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    properties.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    try {
      consumer =
          new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    } catch (KafkaException e) {
      throw new IOException("cannot connect to Kafka: " + LocalCluster.describe(e), e);
    }
    try {
      for (String topic : topics) {
        if (consumer.partitionsFor(topic).isEmpty()) {
          close();
          throw new IOException(
              "Kafka has no topic " + topic + "; the job creates it when it starts");
        }
      }
      List<TopicPartition> partitions = partitions(PATIENCE);
      consumer.assign(partitions);
      Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions);
      endsAtStart = consumer.endOffsets(partitions);
      endsAtStart.forEach(
          (at, end) -> consumer.seek(at, Math.max(starts.getOrDefault(at, 0L), end - lookBack)));
    } catch (KafkaException e) {
      close();
      throw new IOException(
          "cannot read the topic " + String.join(" or ", topics) + ": " + LocalCluster.describe(e),
          e);
    }
  }

  /** The values that have come, after a short wait if there are none. */
  public List<byte[]> poll() throws IOException {
    try {
      return fetch(PATIENCE).stream().map(ConsumerRecord::value).toList();
    } catch (KafkaException e) {
      throw unreadable(e);
    }
  }

  /** Likewise the whole records. While the brokers are away there are none. */
  public List<ConsumerRecord<byte[], byte[]>> records() throws IOException {
    try {
      return fetch(ANSWER);
    } catch (TimeoutException e) {
      return List.of();
    } catch (KafkaException e) {
      throw unreadable(e);
    }
  }

  private List<ConsumerRecord<byte[], byte[]>> fetch(Duration patience) {
    // A partition without a position is read from its start.
    List<TopicPartition> partitions = partitions(patience);
    if (partitions.size() > consumer.assignment().size()) {
      consumer.assign(partitions);
    }
    return StreamSupport.stream(consumer.poll(WAIT).spliterator(), false)
        .filter(record -> record.value() != null)
        .toList();
  }

  private static IOException unreadable(KafkaException e) {
    return new IOException("cannot read from Kafka: " + LocalCluster.describe(e), e);
  }

  /** Whether the brokers answer now. */
  public boolean isAnswered() {
    try {
      consumer.endOffsets(consumer.assignment(), ANSWER);
      return true;
    } catch (KafkaException e) {
      return false;
    }
  }

  private List<TopicPartition> partitions(Duration patience) {
    return topics.stream()
        .flatMap(topic -> consumer.partitionsFor(topic, patience).stream())
        .map(each -> new TopicPartition(each.topic(), each.partition()))
        .toList();
  }

  /** Whether all that was committed when this started has been read. */
  public boolean hasCaughtUp() {
    return endsAtStart.entrySet().stream()
        .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
