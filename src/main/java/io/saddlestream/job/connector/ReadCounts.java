package io.saddlestream.job.connector;

import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Counts the records of a topic, and the messages in them. */
record ReadCounts(Counter records, Counter ignored, Counter messages) {
  ReadCounts(MetricGroup group) {
    this(
        group.counter("read_records"),
        group.counter("ignored_records"),
        group.counter("read_messages"));
  }

  <T> void decode(
      ConsumerRecord<byte[], byte[]> record,
      Subscription.Decoder<T> decoder,
      SourceOutput<T> output) {
    long before = messages.getCount();
    records.inc();
    decoder.decode(
        record,
        message -> {
          messages.inc();
          output.collect(message);
        });
    if (messages.getCount() == before) {
      ignored.inc();
    }
  }
}
