package io.saddlestream.job.connector;

import io.saddlestream.job.state.Outgoing;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Properties;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.StatefulSinkWriter;
import org.apache.flink.api.connector.sink2.SupportsCommitter;
import org.apache.flink.api.connector.sink2.SupportsWriterState;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.connector.sink2.CommittableMessage;
import org.apache.flink.streaming.api.connector.sink2.SupportsPostCommitTopology;
import org.apache.flink.streaming.api.datastream.DataStream;

/**
 * The connector's sink, which also keeps its output until the commit is confirmed, and so loses
 * none to a long outage.
 */
public final class TopicSink<T>
    implements Sink<T>,
        SupportsWriterState<T, KafkaWriterState>,
        SupportsCommitter<KafkaCommittable>,
        SupportsPostCommitTopology<KafkaCommittable> {
  private static final long serialVersionUID = 1;

  private final KafkaSink<T> connector;
  private final Outgoing.Schema<T> records;
  private final Properties properties;
  private final String group;
  private final boolean transactional;

  /**
   * Wraps a sink that writes these records with these properties, and whose transactional ids start
   * with {@code group}.
   */
  public TopicSink(
      KafkaSink<T> connector,
      Outgoing.Schema<T> records,
      Properties properties,
      String group,
      boolean transactional) {
    this.connector = connector;
    this.records = records;
    this.properties = properties;
    this.group = group;
    this.transactional = transactional;
  }

  @Override
  public SinkWriter<T> createWriter(WriterInitContext context) throws IOException {
    return restoreWriter(context, List.of());
  }

  @Override
  public StatefulSinkWriter<T, KafkaWriterState> restoreWriter(
      WriterInitContext context, Collection<KafkaWriterState> state) throws IOException {
    // The connector's own method returns a class that is not public.
    TwoPhaseCommittingStatefulSink<T, KafkaWriterState, KafkaCommittable> sink = connector;
    return transactional
        ? new CopyingWriter<>(sink, records.records()::of, context, state)
        : sink.restoreWriter(context, state);
  }

  @Override
  public Committer<KafkaCommittable> createCommitter(CommitterInitContext context) {
    boolean first = context.getTaskInfo().getIndexOfThisSubtask() == 0;
    return new ReportingCommitter(
        connector.createCommitter(context),
        properties,
        group,
        first ? records.topics() : List.of(),
        context.metricGroup().addGroup("saddlestream"));
  }

  @Override
  public SimpleVersionedSerializer<KafkaWriterState> getWriterStateSerializer() {
    return connector.getWriterStateSerializer();
  }

  @Override
  public SimpleVersionedSerializer<KafkaCommittable> getCommittableSerializer() {
    return new Transaction.Serializer(connector.getCommittableSerializer());
  }

  @Override
  public void addPostCommitTopology(DataStream<CommittableMessage<KafkaCommittable>> committed) {
    connector.addPostCommitTopology(committed);
  }
}
