package io.saddlestream.job.connector;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.ThreadSafeSimpleCounter;
import org.apache.flink.util.concurrent.ExecutorThreadFactory;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notices that an output topic was deleted. It has a thread of its own, because the task's then
 * waits inside the producer.
 */
final class OutputWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OutputWatch.class);
  private static final int EVERY_MILLIS = 2_000;

  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(new ExecutorThreadFactory("saddlestream-topics"));
  private final Map<String, Uuid> ids = new ConcurrentHashMap<>();
  private final Set<String> missing = ConcurrentHashMap.newKeySet();
  private final Counter deleted;

  OutputWatch(Admin admin, List<String> topics, MetricGroup metrics) {
    deleted = metrics.counter("deleted_topics", new ThreadSafeSimpleCounter());
    metrics.<Integer, Gauge<Integer>>gauge("missing_topics", missing::size);
    var unused =
        thread.scheduleWithFixedDelay(
            () -> ask(admin, topics), 0, EVERY_MILLIS, TimeUnit.MILLISECONDS);
  }

  private void ask(Admin admin, List<String> topics) {
    admin
        .describeTopics(topics, new DescribeTopicsOptions().timeoutMs(EVERY_MILLIS))
        .topicNameValues()
        .forEach(
            (topic, answer) -> {
              var unused =
                  answer.whenComplete(
                      (description, failure) -> {
                        if (description != null) {
                          found(
                              topic,
                              Objects.requireNonNullElse(description.topicId(), Uuid.ZERO_UUID));
                        } else if (failure instanceof UnknownTopicOrPartitionException) {
                          gone(topic);
                        }
                      });
            });
  }

  private void gone(String topic) {
    if (missing.add(topic)) {
      LOG.error("the topic {} is gone, and all output waits until it is created again", topic);
      deleted.inc();
    }
  }

  private void found(String topic, Uuid id) {
    Uuid before = ids.put(topic, id);
    if (missing.remove(topic)) {
      LOG.warn("the topic {} exists again, without what was written to it before", topic);
    } else if (before != null && !before.equals(id)) {
      LOG.error("the topic {} was made anew, without what was written to it before", topic);
      deleted.inc();
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
