package io.saddlestream.job.connector;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * Finds out what became of a restored transaction that the broker will not commit, and sends an
 * aborted one again.
 */
final class Recovery implements AutoCloseable {
  enum Fate {
    COMMITTED,
    ABORTED,
    UNKNOWN
  }

  /**
   * An older transaction that is still open hides a record. It may be this task's to abort, later.
   */
  private static final Duration HIDDEN_PATIENCE = Duration.ofSeconds(10);

  private static final Duration READ_PATIENCE = Duration.ofMinutes(1);
  private static final Duration POLL = Duration.ofMillis(100);
  private static final int RESEND_TIMEOUT_MILLIS = 60_000;

  private final Properties properties;
  private final String group;
  private final Admin admin;

  /** The ids of its own transactions start with {@code group}. */
  Recovery(Properties properties, String group) {
    this.properties = properties;
    this.group = group;
    admin = Admin.create(properties);
  }

  /**
   * The topic tells for as long as it keeps the records, and the coordinator for as long as it
   * keeps the id.
   */
  Fate fate(KafkaCommittable transaction) throws IOException, InterruptedException {
    Fate shown = transaction instanceof Transaction own ? inTopic(own.receipt()) : Fate.UNKNOWN;
    return shown == Fate.UNKNOWN ? remembered(transaction) : shown;
  }

  /**
   * An aborted record is there for a reader of everything, and skipped for one of what is
   * committed.
   */
  private Fate inTopic(Transaction.Receipt receipt) {
    ConsumerRecord<byte[], byte[]> written =
        read(receipt, "read_uncommitted", READ_PATIENCE).record();
    if (written == null || written.timestamp() != receipt.timestamp()) {
      return Fate.UNKNOWN;
    }
    Sighting seen = read(receipt, "read_committed", HIDDEN_PATIENCE);
    return seen.record() != null ? Fate.COMMITTED : seen.passed() ? Fate.ABORTED : Fate.UNKNOWN;
  }

  /** The record at an offset, if there is one, and whether the reader got beyond that offset. */
  private record Sighting(@Nullable ConsumerRecord<byte[], byte[]> record, boolean passed) {}

  private Sighting read(Transaction.Receipt receipt, String isolation, Duration patience) {
    var options = new Properties();
    options.putAll(properties);
    options.remove("group.id");
    options.putAll(
        Map.of(
            "isolation.level",
            isolation,
            "auto.offset.reset",
            "none",
            "enable.auto.commit",
            "false",
            "allow.auto.create.topics",
            "false",
            "max.poll.records",
            "1",
            "fetch.max.wait.ms",
            "100"));
    TopicPartition partition = receipt.partition();
    try (var consumer =
        new KafkaConsumer<>(options, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      if (consumer.partitionsFor(partition.topic()).size() <= partition.partition()) {
        return new Sighting(null, false);
      }
      consumer.assign(List.of(partition));
      consumer.seek(partition, receipt.offset());
      for (long start = System.nanoTime(); System.nanoTime() - start < patience.toNanos(); ) {
        List<ConsumerRecord<byte[], byte[]>> records = consumer.poll(POLL).records(partition);
        if (consumer.position(partition) > receipt.offset()) {
          return new Sighting(
              records.isEmpty() || records.get(0).offset() != receipt.offset()
                  ? null
                  : records.get(0),
              true);
        }
      }
      return new Sighting(null, false);
    } catch (OffsetOutOfRangeException removed) {
      return new Sighting(null, false);
    }
  }

  /**
   * The abort of this very transaction raises the epoch once, and any later use of its id does
   * again.
   */
  private Fate remembered(KafkaCommittable transaction) throws IOException, InterruptedException {
    TransactionDescription now = describe(transaction.getTransactionalId());
    if (now == null || now.producerId() != transaction.getProducerId()) {
      return Fate.UNKNOWN;
    }
    boolean aborted =
        now.state() == TransactionState.COMPLETE_ABORT
            || now.state() == TransactionState.PREPARE_ABORT;
    long age = System.currentTimeMillis() - now.transactionStartTimeMs().orElse(0);
    return aborted
            && now.producerEpoch() <= transaction.getEpoch() + 1
            && age >= now.transactionTimeoutMs()
        ? Fate.ABORTED
        : Fate.COMMITTED;
  }

  /**
   * Sends the records in a transaction that is named after the aborted one, so that a job which
   * crashes again can tell that it has. Returns whether that was still to do.
   */
  boolean resend(Transaction aborted) throws IOException, InterruptedException {
    String id = "%s.resent.%d.%d".formatted(group, aborted.getProducerId(), aborted.getEpoch());
    TransactionState earlier = state(id);
    // The commit of an attempt that has died may still be on its way.
    while (earlier == TransactionState.ONGOING) {
      Thread.sleep(POLL.toMillis());
      earlier = state(id);
    }
    if (earlier == TransactionState.PREPARE_COMMIT || earlier == TransactionState.COMPLETE_COMMIT) {
      return false;
    }
    var options = new Properties();
    options.putAll(properties);
    options.put("transactional.id", id);
    options.merge(
        "transaction.timeout.ms",
        RESEND_TIMEOUT_MILLIS,
        (own, most) -> Math.min(Integer.parseInt(own.toString()), RESEND_TIMEOUT_MILLIS));
    var producer =
        new KafkaProducer<>(options, new ByteArraySerializer(), new ByteArraySerializer());
    try {
      producer.initTransactions();
      producer.beginTransaction();
      for (ProducerRecord<byte[], byte[]> record : aborted.records()) {
        // The commit fails if a record does.
        var unused = producer.send(record);
      }
      producer.commitTransaction();
    } finally {
      producer.close(Duration.ZERO);
    }
    return true;
  }

  private TransactionState state(String id) throws IOException, InterruptedException {
    TransactionDescription description = describe(id);
    return description == null ? TransactionState.EMPTY : description.state();
  }

  private @Nullable TransactionDescription describe(String id)
      throws IOException, InterruptedException {
    try {
      return admin.describeTransactions(List.of(id)).description(id).get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof TransactionalIdNotFoundException) {
        return null;
      }
      throw new IOException("the transaction " + id + " cannot be looked up", e.getCause());
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
