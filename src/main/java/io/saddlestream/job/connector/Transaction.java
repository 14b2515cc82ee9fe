package io.saddlestream.job.connector;

import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * A transaction that a checkpoint has promised, with what it takes to send it again. It stays in
 * the state until it is committed.
 */
final class Transaction extends KafkaCommittable {
  /** Where the broker put one of its records, and that record's timestamp. */
  record Receipt(TopicPartition partition, long offset, long timestamp) {}

  private final Receipt receipt;
  private final List<ProducerRecord<byte[], byte[]>> records;

  Transaction(
      KafkaCommittable open, Receipt receipt, List<ProducerRecord<byte[], byte[]>> records) {
    super(
        open.getProducerId(),
        open.getEpoch(),
        open.getTransactionalId(),
        open.getProducer().orElse(null));
    this.receipt = receipt;
    this.records = records;
  }

  Receipt receipt() {
    return receipt;
  }

  /** Empty if they were too many to keep. */
  List<ProducerRecord<byte[], byte[]>> records() {
    return records;
  }

  /**
   * Version 1 is the connector's own format. Version 2 holds that, and then any receipt and
   * records.
   */
  record Serializer(SimpleVersionedSerializer<KafkaCommittable> connector)
      implements SimpleVersionedSerializer<KafkaCommittable> {
    @Override
    public int getVersion() {
      return 2;
    }

    @Override
    public byte[] serialize(KafkaCommittable committable) throws IOException {
      var out = new DataOutputSerializer(1 << 12);
      Binary.write(connector.serialize(committable), out);
      Binary.writeOptional(
          committable instanceof Transaction own ? own : null, Serializer::write, out);
      return out.getCopyOfBuffer();
    }

    private static void write(Transaction transaction, DataOutput out) throws IOException {
      Receipt receipt = transaction.receipt;
      Binary.write(receipt.partition().topic(), out);
      out.writeInt(receipt.partition().partition());
      out.writeLong(receipt.offset());
      out.writeLong(receipt.timestamp());
      Binary.writeList(transaction.records, Serializer::write, out);
    }

    private static void write(ProducerRecord<byte[], byte[]> record, DataOutput out)
        throws IOException {
      Binary.write(record.topic(), out);
      Binary.writeOptional(record.key(), Binary::write, out);
      Binary.write(record.value(), out);
    }

    @Override
    public KafkaCommittable deserialize(int version, byte[] bytes) throws IOException {
      if (version > getVersion()) {
        throw new IOException(
            "the state's transactions have format " + version + ", from a later release");
      }
      if (version == 1) {
        return connector.deserialize(1, bytes);
      }
      var in = new DataInputDeserializer(bytes);
      KafkaCommittable plain = connector.deserialize(1, Binary.bytes(in));
      return in.readBoolean()
          ? new Transaction(
              plain,
              new Receipt(
                  new TopicPartition(Binary.text(in), in.readInt()), in.readLong(), in.readLong()),
              Binary.list(Serializer::readRecord, in))
          : plain;
    }

    private static ProducerRecord<byte[], byte[]> readRecord(DataInput in) throws IOException {
      return new ProducerRecord<>(
          Binary.text(in), Binary.optional(Binary::bytes, in), Binary.bytes(in));
    }
  }
}
