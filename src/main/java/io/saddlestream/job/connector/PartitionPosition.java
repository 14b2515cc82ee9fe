package io.saddlestream.job.connector;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplitSerializer;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;

/** An offset, with the id of the topic in which it counts. A topic made anew has another id. */
final class PartitionPosition extends KafkaPartitionSplit {
  /** The id of a topic that has not been asked, or whose broker is older than Kafka 2.8. */
  static final Uuid UNKNOWN = Uuid.ZERO_UUID;

  private final Uuid topicId;

  PartitionPosition(TopicPartition partition, long offset, Uuid topicId) {
    super(partition, offset);
    this.topicId = topicId;
  }

  static PartitionPosition of(KafkaPartitionSplit split) {
    return split instanceof PartitionPosition position
        ? position
        : new PartitionPosition(split.getTopicPartition(), split.getStartingOffset(), UNKNOWN);
  }

  Uuid topicId() {
    return topicId;
  }

  /** Version 0 is the connector's own format, and version 1 appends the topic's id to it. */
  static final class Serializer implements SimpleVersionedSerializer<KafkaPartitionSplit> {
    private static final int ID_BYTES = 2 * Long.BYTES;

    private final KafkaPartitionSplitSerializer connector = new KafkaPartitionSplitSerializer();

    @Override
    public int getVersion() {
      return 1;
    }

    @Override
    public byte[] serialize(KafkaPartitionSplit split) throws IOException {
      byte[] plain = connector.serialize(split);
      Uuid id = of(split).topicId;
      return ByteBuffer.allocate(plain.length + ID_BYTES)
          .put(plain)
          .putLong(id.getMostSignificantBits())
          .putLong(id.getLeastSignificantBits())
          .array();
    }

    @Override
    public KafkaPartitionSplit deserialize(int version, byte[] bytes) throws IOException {
      if (version > getVersion()) {
        throw new IOException(
            "the state's Kafka offsets have format " + version + ", from a later release");
      }
      KafkaPartitionSplit split = connector.deserialize(0, bytes);
      if (version == 0) {
        return split;
      }
      ByteBuffer id = ByteBuffer.wrap(bytes, bytes.length - ID_BYTES, ID_BYTES);
      return new PartitionPosition(
          split.getTopicPartition(),
          split.getStartingOffset(),
          new Uuid(id.getLong(), id.getLong()));
    }
  }
}
