package io.saddlestream.job.connector;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.flink.metrics.groups.SourceReaderMetricGroup;
import org.apache.flink.util.concurrent.ExecutorThreadFactory;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/**
 * The records that one task has yet to emit. The consumer's own figure leaves out what it has
 * fetched, and stands still while the task does, which is when the lag matters.
 */
final class Lag implements AutoCloseable {
  private static final int EVERY_MILLIS = 2_000;

  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(new ExecutorThreadFactory("saddlestream-lag"));
  private final Map<TopicPartition, Long> positions = new ConcurrentHashMap<>();
  private final Map<TopicPartition, Long> ends = new ConcurrentHashMap<>();
  private final AtomicLong queued = new AtomicLong();

  Lag(SourceReaderMetricGroup metrics) {
    metrics.setPendingRecordsGauge(this::records);
  }

  void watch(Admin admin, IsolationLevel isolation) {
    var unused =
        thread.scheduleWithFixedDelay(
            () -> ask(admin, isolation), EVERY_MILLIS, EVERY_MILLIS, TimeUnit.MILLISECONDS);
  }

  private void ask(Admin admin, IsolationLevel isolation) {
    var wanted = new HashMap<TopicPartition, OffsetSpec>();
    positions.keySet().forEach(partition -> wanted.put(partition, OffsetSpec.latest()));
    var answer =
        admin.listOffsets(wanted, new ListOffsetsOptions(isolation).timeoutMs(EVERY_MILLIS));
    for (TopicPartition partition : wanted.keySet()) {
      var unused =
          answer.partitionResult(partition).thenApply(end -> ends.put(partition, end.offset()));
    }
  }

  void reached(TopicPartition partition, long offset) {
    positions.put(partition, offset);
  }

  void fetched(int records) {
    queued.addAndGet(records);
  }

  void emitted() {
    queued.decrementAndGet();
  }

  private long records() {
    return queued.get()
        + positions.entrySet().stream()
            .mapToLong(at -> Math.max(0, ends.getOrDefault(at.getKey(), 0L) - at.getValue()))
            .sum();
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
