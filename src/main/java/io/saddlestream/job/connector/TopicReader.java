package io.saddlestream.job.connector;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.base.source.reader.RecordEmitter;
import org.apache.flink.connector.base.source.reader.SingleThreadMultiplexSourceReaderBase;
import org.apache.flink.connector.base.source.reader.SourceReaderOptions;
import org.apache.flink.connector.kafka.source.metrics.KafkaSourceReaderMetrics;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.metrics.MetricGroup;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One task of a {@link TopicSource}: it emits what was fetched, and checkpoints how far it is. */
final class TopicReader<T>
    extends SingleThreadMultiplexSourceReaderBase<
        Fetched, T, KafkaPartitionSplit, TopicReader.Progress> {
  /** How far one partition has been emitted. */
  static final class Progress {
    private final TopicPartition partition;
    private long next;
    private Uuid topicId;

    private Progress(PartitionPosition at) {
      partition = at.getTopicPartition();
      next = at.getStartingOffset();
      topicId = at.topicId();
    }
  }

  /** What the emitter has seen, and the reader has yet to announce. */
  private static final class Mark {
    boolean due;

    /** Tries again to emit a record that the decoder was not ready for. */
    @Nullable BooleanSupplier held;
  }

  private static final Logger LOG = LoggerFactory.getLogger(TopicReader.class);

  private static final Executor SOON =
      CompletableFuture.delayedExecutor(20, TimeUnit.MILLISECONDS, Runnable::run);

  private final NavigableMap<Long, Map<TopicPartition, OffsetAndMetadata>> uncommitted =
      new TreeMap<>();
  private final AtomicReference<Map<TopicPartition, OffsetAndMetadata>> toCommit;
  private final boolean commits;
  private final Mark mark;
  private boolean started;

  static <T> TopicReader<T> create(
      Subscription options, Subscription.Decoder<T> decoder, SourceReaderContext context) {
    MetricGroup own = context.metricGroup().addGroup("saddlestream");
    return new TopicReader<>(
        options,
        decoder,
        context,
        new ReadCounts(own),
        new Gaps(own, options.resets("none")),
        new Lag(context.metricGroup()),
        new KafkaSourceReaderMetrics(context.metricGroup()),
        new AtomicReference<>(Map.of()),
        new Mark());
  }

  private TopicReader(
      Subscription options,
      Subscription.Decoder<T> decoder,
      SourceReaderContext context,
      ReadCounts read,
      Gaps gaps,
      Lag lag,
      KafkaSourceReaderMetrics metrics,
      AtomicReference<Map<TopicPartition, OffsetAndMetadata>> toCommit,
      Mark mark) {
    super(
        () ->
            new PartitionFetcher(
                options, context.getIndexOfSubtask(), gaps, lag, metrics, toCommit),
        emitter(decoder, read, lag, mark),
        new Configuration().set(SourceReaderOptions.ELEMENT_QUEUE_CAPACITY, 1),
        context);
    this.toCommit = toCommit;
    this.mark = mark;
    mark.due = !options.leading();
    commits =
        Boolean.parseBoolean(
            options.properties().getProperty("commit.offsets.on.checkpoint", "true"));
  }

  private static <T> RecordEmitter<Fetched, T, Progress> emitter(
      Subscription.Decoder<T> decoder, ReadCounts read, Lag lag, Mark mark) {
    return (fetched, output, progress) -> {
      if (fetched instanceof Fetched.Data data) {
        BooleanSupplier emit =
            () -> {
              if (!decoder.isReady(data.record())) {
                return false;
              }
              read.decode(data.record(), decoder, output);
              lag.emitted();
              progress.next = data.record().offset() + 1;
              return true;
            };
        mark.held = emit.getAsBoolean() ? null : emit;
      } else if (fetched instanceof Fetched.Moved moved) {
        progress.next = moved.to().getStartingOffset();
        progress.topicId = moved.to().topicId();
      } else {
        mark.due = true;
      }
    };
  }

  @Override
  public void addSplits(List<KafkaPartitionSplit> splits) {
    for (KafkaPartitionSplit split : splits) {
      if (!started && split.getStartingOffset() == KafkaPartitionSplit.COMMITTED_OFFSET) {
        LOG.info(
            "the state has no offset for {}, of which nothing had been read. It goes on at the"
                + " group's, so it skips what any run since that state has read",
            split.getTopicPartition());
      }
    }
    super.addSplits(splits);
  }

  /** The splits that came before this were restored. */
  @Override
  public void start() {
    started = true;
  }

  @Override
  public InputStatus pollNext(ReaderOutput<T> output) throws Exception {
    if (mark.held != null && !mark.held.getAsBoolean()) {
      return InputStatus.NOTHING_AVAILABLE;
    }
    mark.held = null;
    InputStatus status = super.pollNext(output);
    if (mark.due) {
      mark.due = false;
      output.emitWatermark(new Watermark(Subscription.STARTED));
    }
    return status;
  }

  @Override
  public CompletableFuture<Void> isAvailable() {
    return mark.held == null ? super.isAvailable() : CompletableFuture.runAsync(() -> {}, SOON);
  }

  @Override
  public List<KafkaPartitionSplit> snapshotState(long checkpoint) {
    List<KafkaPartitionSplit> splits = super.snapshotState(checkpoint);
    if (commits) {
      var offsets = new HashMap<TopicPartition, OffsetAndMetadata>();
      for (KafkaPartitionSplit split : splits) {
        if (split.getStartingOffset() >= 0) {
          offsets.put(split.getTopicPartition(), new OffsetAndMetadata(split.getStartingOffset()));
        }
      }
      uncommitted.put(checkpoint, offsets);
    }
    return splits;
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) {
    Map<TopicPartition, OffsetAndMetadata> offsets = uncommitted.get(checkpoint);
    if (offsets != null) {
      toCommit.set(offsets);
    }
    uncommitted.headMap(checkpoint, true).clear();
  }

  @Override
  protected Progress initializedState(KafkaPartitionSplit split) {
    return new Progress(PartitionPosition.of(split));
  }

  @Override
  protected KafkaPartitionSplit toSplitType(String id, Progress progress) {
    return new PartitionPosition(progress.partition, progress.next, progress.topicId);
  }

  @Override
  protected void onSplitFinished(Map<String, Progress> finished) {
    throw new IllegalStateException("a partition has no end");
  }
}
