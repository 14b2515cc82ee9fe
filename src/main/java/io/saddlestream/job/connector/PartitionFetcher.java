package io.saddlestream.job.connector;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.flink.connector.base.source.reader.RecordsBySplits;
import org.apache.flink.connector.base.source.reader.RecordsWithSplitIds;
import org.apache.flink.connector.base.source.reader.splitreader.SplitReader;
import org.apache.flink.connector.base.source.reader.splitreader.SplitsChange;
import org.apache.flink.connector.kafka.source.metrics.KafkaSourceReaderMetrics;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;

/** Polls one task's partitions of a topic. The consumer never moves without this knowing why. */
final class PartitionFetcher implements SplitReader<Fetched, KafkaPartitionSplit> {
  private static final Duration POLL = Duration.ofMillis(500);
  private static final Duration LAST_COMMIT = Duration.ofSeconds(2);

  private final TopicIdentity identity;
  private final BoundedValues values;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final boolean latest;
  private final Gaps gaps;
  private final Lag lag;
  private final KafkaSourceReaderMetrics metrics;
  private final AtomicReference<Map<TopicPartition, OffsetAndMetadata>> toCommit;

  private final Map<TopicPartition, PartitionPosition> positions = new HashMap<>();

  /** Those whose offset was stored without a topic's id, and may be another topic's. */
  private final Set<TopicPartition> unproven = new HashSet<>();

  /** Polled, and held back until the topic is known to be the same. */
  private ConsumerRecords<byte[], byte[]> polled = ConsumerRecords.empty();

  private @Nullable OffsetOutOfRangeException outOfRange;
  private @Nullable Map<TopicPartition, Long> endsAtStart;
  private boolean caughtUp;
  private int partitions;

  PartitionFetcher(
      Subscription options,
      int task,
      Gaps gaps,
      Lag lag,
      KafkaSourceReaderMetrics metrics,
      AtomicReference<Map<TopicPartition, OffsetAndMetadata>> toCommit) {
    this.gaps = gaps;
    this.lag = lag;
    this.metrics = metrics;
    this.toCommit = toCommit;
    latest = options.resets("latest");
    caughtUp = !options.leading();
    var properties = new Properties();
    properties.putAll(options.properties());
    properties.put(
        ConsumerConfig.CLIENT_ID_CONFIG, properties.get("client.id.prefix") + "-" + task);
    properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
    properties.putIfAbsent(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false");
    values = new BoundedValues(options.recordBytes());
    identity = new TopicIdentity(options.topic(), properties);
    consumer = new KafkaConsumer<>(properties, identity.listener(), values);
    lag.watch(
        identity.admin(),
        IsolationLevel.valueOf(
            properties
                .getProperty("isolation.level", "read_uncommitted")
                .toUpperCase(Locale.ROOT)));
    metrics.registerNumBytesIn(consumer);
    if (Boolean.parseBoolean(properties.getProperty("register.consumer.metrics"))) {
      metrics.registerKafkaConsumerMetrics(consumer);
    }
  }

  @Override
  public void handleSplitsChanges(SplitsChange<KafkaPartitionSplit> added) {
    for (KafkaPartitionSplit split : added.splits()) {
      positions.put(split.getTopicPartition(), PartitionPosition.of(split));
      metrics.registerTopicPartition(split.getTopicPartition());
    }
    identity.doubt();
  }

  @Override
  public RecordsWithSplitIds<Fetched> fetch() throws IOException {
    var out = new RecordsBySplits.Builder<Fetched>();
    try {
      if (!identity.inDoubt() && polled.isEmpty() && outOfRange == null) {
        poll();
      }
      if (!identity.inDoubt() || confirm(out)) {
        handOver(out);
        recover(out);
        noteCaughtUp(out);
      }
    } catch (WakeupException | TimeoutException unfinished) {
      identity.doubt();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return out.build();
  }

  private void poll() throws InterruptedException {
    if (consumer.assignment().isEmpty()) {
      Thread.sleep(POLL.toMillis());
      identity.doubt();
      return;
    }
    commit();
    values.startPoll();
    try {
      polled = consumer.poll(caughtUp ? POLL : POLL.dividedBy(10));
    } catch (OffsetOutOfRangeException e) {
      outOfRange = e;
      identity.doubt();
    }
  }

  /** Puts the consumer on those partitions that exist, and returns whether the broker answered. */
  private boolean confirm(RecordsBySplits.Builder<Fetched> out)
      throws IOException, InterruptedException {
    TopicDescription topic = identity.describe();
    if (topic == null) {
      return false;
    }
    partitions = topic.partitions().size();
    Uuid id = Objects.requireNonNullElse(topic.topicId(), PartitionPosition.UNKNOWN);
    var placed = new HashSet<>(consumer.assignment());
    for (PartitionPosition at : List.copyOf(positions.values())) {
      TopicPartition partition = at.getTopicPartition();
      if (at.topicId().equals(PartitionPosition.UNKNOWN)) {
        unproven.add(partition);
      } else if (!at.topicId().equals(id) && !id.equals(PartitionPosition.UNKNOWN)) {
        boolean reading = placed.remove(partition);
        gaps.madeAnew(partition, reading ? consumer.position(partition) : at.getStartingOffset());
        note(new PartitionPosition(partition, 0, id), out);
        polled = ConsumerRecords.empty();
        outOfRange = null;
      }
    }
    consumer.assign(placed);
    var fresh = new HashMap<TopicPartition, Long>();
    for (PartitionPosition at : positions.values()) {
      if (at.getPartition() < partitions && !placed.contains(at.getTopicPartition())) {
        fresh.put(at.getTopicPartition(), start(at));
      }
    }
    placed.addAll(fresh.keySet());
    consumer.assign(placed);
    fresh.forEach((partition, offset) -> seek(new PartitionPosition(partition, offset, id), out));
    return true;
  }

  /** A partition that the job has never read has a mark in place of an offset. */
  private long start(PartitionPosition at) {
    TopicPartition partition = at.getTopicPartition();
    if (at.getStartingOffset() >= 0) {
      return at.getStartingOffset();
    }
    if (at.getStartingOffset() != KafkaPartitionSplit.COMMITTED_OFFSET) {
      return first(partition);
    }
    OffsetAndMetadata committed = consumer.committed(Set.of(partition)).get(partition);
    return committed != null ? committed.offset() : latest ? end(partition) : first(partition);
  }

  private void handOver(RecordsBySplits.Builder<Fetched> out) {
    for (TopicPartition partition : polled.partitions()) {
      var records = polled.records(partition);
      out.addAll(
          KafkaPartitionSplit.toSplitId(partition),
          records.stream().<Fetched>map(Fetched.Data::new).toList());
      unproven.remove(partition);
      metrics.recordCurrentOffset(partition, records.get(records.size() - 1).offset());
      lag.fetched(records.size());
    }
    polled.nextOffsets().forEach((partition, next) -> lag.reached(partition, next.offset()));
    polled = ConsumerRecords.empty();
    metrics.updateNumBytesInCounter();
  }

  /** Goes on from an offset that the topic no longer has, or does not have yet. */
  private void recover(RecordsBySplits.Builder<Fetched> out) {
    OffsetOutOfRangeException fault = outOfRange;
    if (fault == null) {
      return;
    }
    // Should this be cut short, the next poll fails in the same way for what is left.
    outOfRange = null;
    for (var entry : fault.offsetOutOfRangePartitions().entrySet()) {
      TopicPartition partition = entry.getKey();
      long from = entry.getValue();
      long to = first(partition);
      if (from < to) {
        to = latest ? end(partition) : to;
        gaps.removed(partition, from, to);
      } else if (unproven.remove(partition)) {
        gaps.madeAnew(partition, from);
      } else {
        OffsetAndMetadata fork =
            fault instanceof LogTruncationException cut
                ? cut.divergentOffsets().get(partition)
                : null;
        to = fork == null ? end(partition) : fork.offset();
        gaps.truncated(partition, from, to);
      }
      Uuid id = Objects.requireNonNull(positions.get(partition)).topicId();
      seek(new PartitionPosition(partition, to, id), out);
    }
  }

  /** Only a reader of all partitions can tell, which a leading source's one reader is. */
  private void noteCaughtUp(RecordsBySplits.Builder<Fetched> out) {
    Set<TopicPartition> all = consumer.assignment();
    if (caughtUp || all.size() < partitions) {
      return;
    }
    if (endsAtStart == null) {
      endsAtStart = consumer.endOffsets(all);
    }
    for (var end : endsAtStart.entrySet()) {
      if (all.contains(end.getKey()) && consumer.position(end.getKey()) < end.getValue()) {
        return;
      }
    }
    // Records of other partitions in this batch could be emitted after the mark.
    if (out.build().nextSplit() == null) {
      caughtUp = true;
      out.add(KafkaPartitionSplit.toSplitId(all.iterator().next()), new Fetched.CaughtUp());
    }
  }

  private void seek(PartitionPosition to, RecordsBySplits.Builder<Fetched> out) {
    consumer.seek(to.getTopicPartition(), to.getStartingOffset());
    lag.reached(to.getTopicPartition(), to.getStartingOffset());
    note(to, out);
  }

  private void note(PartitionPosition to, RecordsBySplits.Builder<Fetched> out) {
    positions.put(to.getTopicPartition(), to);
    out.add(to.splitId(), new Fetched.Moved(to));
  }

  private long first(TopicPartition partition) {
    return Objects.requireNonNull(consumer.beginningOffsets(List.of(partition)).get(partition));
  }

  private long end(TopicPartition partition) {
    return Objects.requireNonNull(consumer.endOffsets(List.of(partition)).get(partition));
  }

  /** The group's offsets serve monitors of lag, and a job that starts without state. */
  private void commit() {
    var offsets = new HashMap<>(toCommit.getAndSet(Map.of()));
    offsets.keySet().retainAll(consumer.assignment());
    if (!offsets.isEmpty()) {
      consumer.commitAsync(
          offsets,
          (done, failure) -> {
            if (failure == null) {
              metrics.recordSucceededCommit();
              offsets.forEach((at, offset) -> metrics.recordCommittedOffset(at, offset.offset()));
            } else {
              metrics.recordFailedCommit();
            }
          });
    }
  }

  @Override
  public void wakeUp() {
    consumer.wakeup();
  }

  @Override
  public void close() {
    try (identity;
        lag) {
      commit();
    } finally {
      consumer.close(CloseOptions.timeout(LAST_COMMIT));
    }
  }
}
