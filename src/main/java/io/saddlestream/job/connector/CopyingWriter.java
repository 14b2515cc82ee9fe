package io.saddlestream.job.connector;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.flink.api.common.JobInfo;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.api.common.operators.ProcessingTimeService;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink.PrecommittingStatefulSinkWriter;
import org.apache.flink.metrics.groups.SinkWriterMetricGroup;
import org.apache.flink.util.UserCodeClassLoader;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The connector's writer, whose transactions carry a copy of their records. */
final class CopyingWriter<T>
    implements PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> {
  /** A checkpoint needs the copy several times over, and a process has several writers. */
  private static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 32;

  private static final int RECORD_OVERHEAD_BYTES = 128;

  private final PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> connector;
  private final Function<T, ProducerRecord<byte[], byte[]>> toRecord;
  private final List<ProducerRecord<byte[], byte[]>> copy = new ArrayList<>();
  private long bytes;

  /** Set by the producer's thread. */
  private volatile @Nullable RecordMetadata acknowledged;

  CopyingWriter(
      TwoPhaseCommittingStatefulSink<T, KafkaWriterState, KafkaCommittable> sink,
      Function<T, ProducerRecord<byte[], byte[]>> toRecord,
      WriterInitContext context,
      Collection<KafkaWriterState> state)
      throws IOException {
    this.toRecord = toRecord;
    connector =
        sink.restoreWriter(new Listening(context, metadata -> acknowledged = metadata), state);
  }

  @Override
  public void write(T element, Context context) throws IOException, InterruptedException {
    connector.write(element, context);
    ProducerRecord<byte[], byte[]> record = toRecord.apply(element);
    bytes += record.value().length + RECORD_OVERHEAD_BYTES;
    if (bytes > MOST_BYTES) {
      copy.clear();
    } else {
      copy.add(record);
    }
  }

  @Override
  public void flush(boolean endOfInput) throws IOException, InterruptedException {
    connector.flush(endOfInput);
  }

  /** It follows a flush, so the last acknowledgement is of this transaction. */
  @Override
  public Collection<KafkaCommittable> prepareCommit() throws IOException, InterruptedException {
    var transactions = new ArrayList<KafkaCommittable>();
    for (KafkaCommittable open : connector.prepareCommit()) {
      RecordMetadata last = Objects.requireNonNull(acknowledged);
      var receipt =
          new Transaction.Receipt(
              new TopicPartition(last.topic(), last.partition()), last.offset(), last.timestamp());
      transactions.add(new Transaction(open, receipt, List.copyOf(copy)));
    }
    copy.clear();
    bytes = 0;
    return transactions;
  }

  @Override
  public List<KafkaWriterState> snapshotState(long checkpoint) throws IOException {
    return connector.snapshotState(checkpoint);
  }

  @Override
  public void close() throws Exception {
    connector.close();
  }

  /** The connector tells its context of each record that the broker has acknowledged. */
  private record Listening(WriterInitContext task, Consumer<RecordMetadata> listener)
      implements WriterInitContext {
    @Override
    @SuppressWarnings("unchecked") // Kafka's writer asks for this type.
    public <M> Optional<Consumer<M>> metadataConsumer() {
      return Optional.of((Consumer<M>) listener);
    }

    @Override
    public UserCodeClassLoader getUserCodeClassLoader() {
      return task.getUserCodeClassLoader();
    }

    @Override
    public MailboxExecutor getMailboxExecutor() {
      return task.getMailboxExecutor();
    }

    @Override
    public ProcessingTimeService getProcessingTimeService() {
      return task.getProcessingTimeService();
    }

    @Override
    public SinkWriterMetricGroup metricGroup() {
      return task.metricGroup();
    }

    @Override
    public SerializationSchema.InitializationContext asSerializationSchemaInitializationContext() {
      return task.asSerializationSchemaInitializationContext();
    }

    @Override
    public boolean isObjectReuseEnabled() {
      return task.isObjectReuseEnabled();
    }

    @Override
    public <I> TypeSerializer<I> createInputSerializer() {
      return task.createInputSerializer();
    }

    @Override
    public OptionalLong getRestoredCheckpointId() {
      return task.getRestoredCheckpointId();
    }

    @Override
    public JobInfo getJobInfo() {
      return task.getJobInfo();
    }

    @Override
    public TaskInfo getTaskInfo() {
      return task.getTaskInfo();
    }
  }
}
