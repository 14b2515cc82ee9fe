package io.saddlestream.job.connector;

import java.io.Serializable;
import java.util.Properties;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * What a {@link TopicSource} reads.
 *
 * @param recordBytes of a longer value only the head is kept, and {@link
 *     ConsumerRecord#serializedValueSize} tells its length
 * @param leading whether {@link #STARTED} waits for all that the topic holds at the reader's start;
 *     such a source must have one task
 */
public record Subscription(String topic, Properties properties, int recordBytes, boolean leading)
    implements Serializable {
  /** The only watermark that a reader emits. It stands for no time. */
  public static final long STARTED = 0;

  /** Makes the elements of each record, and never fails. */
  public interface Decoder<T> extends Serializable {
    void decode(ConsumerRecord<byte[], byte[]> record, Consumer<T> elements);

    /** If not, the reader offers the record again later, and reads nothing meanwhile. */
    boolean isReady(ConsumerRecord<byte[], byte[]> record);
  }

  boolean resets(String strategy) {
    return strategy.equalsIgnoreCase(
        properties.getProperty(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG));
  }
}
