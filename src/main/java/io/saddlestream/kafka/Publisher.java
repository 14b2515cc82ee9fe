package io.saddlestream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlestream.config.KafkaSettings;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.format.Limits;
import io.saddlestream.job.LocalCluster;
import java.io.IOException;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Publishes messages to the job's topics, keyed by feed so that each feed's order is kept. */
public final class Publisher implements AutoCloseable {
  private static final int PATIENCE_MILLIS = 30_000;
  private static final int HEADROOM_BYTES = 1 << 16;

  private final KafkaSettings.Topics topics;
  private final KafkaProducer<byte[], byte[]> producer;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

  public Publisher(KafkaSettings kafka, Limits limits) throws IOException {
    topics = kafka.topics();
    Properties properties = Brokers.clientProperties(kafka);
    int longest = limits.recordBytes() + HEADROOM_BYTES;
    properties.putIfAbsent(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, longest);
    properties.putIfAbsent(ProducerConfig.BUFFER_MEMORY_CONFIG, Math.max(32L << 20, 2L * longest));
    properties.putIfAbsent(ProducerConfig.MAX_BLOCK_MS_CONFIG, PATIENCE_MILLIS);
    properties.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, 1 << 17);
    // A new partition may refuse the first request and take the second, which loses the first
    // (KAFKA-15591).
    properties.putIfAbsent(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1);
    try {
      producer =
          new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
    } catch (KafkaException e) {
      throw new IOException("cannot connect to Kafka: " + LocalCluster.describe(e), e);
    }
  }

  /**
   * Queues a message for its topic.
   *
   * @param json the message as it is to be sent
   * @param stored runs, on another thread, when Kafka has the message
   * @param tooLarge hears, likewise, if Kafka refuses it for its size
   * @throws IOException if an earlier message failed for any other reason
   */
  public void send(Message message, byte[] json, Runnable stored, Consumer<String> tooLarge)
      throws IOException {
    throwIfFailed();
    boolean level = message instanceof NoiseLevel;
    String topic = level ? topics.noise() : topics.measurements();
    try {
      var unused =
          producer.send(
              new ProducerRecord<>(topic, message.feed().getBytes(UTF_8), json),
              (sent, fault) -> {
                if (fault == null) {
                  stored.run();
                } else if (fault instanceof RecordTooLargeException) {
                  tooLarge.accept(
                      "its %d bytes exceed max.message.bytes of the topic %s"
                          .formatted(json.length, topic));
                } else {
                  failure.compareAndSet(null, fault);
                }
              });
    } catch (KafkaException e) {
      throw new IOException("cannot send to Kafka: " + LocalCluster.describe(e), e);
    }
    if (level) {
      // Kafka keeps no order between topics, but this gives a level a head start on its rows.
      flush();
    }
  }

  /** Returns when Kafka has stored all that was queued. */
  public void flush() throws IOException {
    producer.flush();
    throwIfFailed();
  }

  /** Gives up what {@link #flush} has not waited for. */
  @Override
  public void close() {
    producer.close(Duration.ofSeconds(1));
  }

  private void throwIfFailed() throws IOException {
    Exception fault = failure.get();
    if (fault != null) {
      throw new IOException("cannot send to Kafka: " + LocalCluster.describe(fault), fault);
    }
  }
}
