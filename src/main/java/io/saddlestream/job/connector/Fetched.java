package io.saddlestream.job.connector;

import org.apache.kafka.clients.consumer.ConsumerRecord;

/** What the consumer's thread hands to the task's, in the order of each partition. */
sealed interface Fetched {
  record Data(ConsumerRecord<byte[], byte[]> record) implements Fetched {}

  /** The consumer has been put here, which the next checkpoint must know. */
  record Moved(PartitionPosition to) implements Fetched {}

  /** Everything that the topic held when this reader started has been handed over. */
  record CaughtUp() implements Fetched {}
}
