package io.saddlestream.job.connector;

import java.io.IOException;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.ThreadSafeSimpleCounter;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs and counts the input that Kafka no longer has, or ends the job if the user wants that. */
final class Gaps {
  private static final Logger LOG = LoggerFactory.getLogger(Gaps.class);

  private final boolean fatal;
  private final Counter lostRecords;
  private final Counter resets;

  Gaps(MetricGroup metrics, boolean fatal) {
    this.fatal = fatal;
    lostRecords = metrics.counter("lost_records", new ThreadSafeSimpleCounter());
    resets = metrics.counter("partition_resets", new ThreadSafeSimpleCounter());
  }

  void removed(TopicPartition partition, long from, long to) {
    report(
        "%d records of %s are lost: Kafka removed offset %d before the job had read it"
            .formatted(to - from, partition, from),
        to);
    lostRecords.inc(to - from);
  }

  void madeAnew(TopicPartition partition, long from) {
    report(
        "%s was made anew; whatever the old one held from offset %d on is lost"
            .formatted(partition, from),
        0);
    resets.inc();
  }

  void truncated(TopicPartition partition, long from, long to) {
    report("%s has lost its end, and no longer reaches offset %d".formatted(partition, from), to);
    resets.inc();
  }

  private void report(String gap, long resumeAt) {
    if (fatal) {
      throw new SuppressRestartsException(
          new IOException(gap + "; to go on all the same, remove auto.offset.reset: none"));
    }
    LOG.error("{}; reading goes on at offset {}", gap, resumeAt);
  }
}
