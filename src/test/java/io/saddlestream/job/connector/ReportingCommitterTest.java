package io.saddlestream.job.connector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.saddlestream.kafka.EmbeddedBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.api.connector.sink2.mocks.MockCommitRequest;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.internal.FlinkKafkaInternalProducer;
import org.apache.flink.connector.kafka.sink.internal.KafkaCommitter;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.FeatureUpdate;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.admin.UpdateFeaturesOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The transaction that a restored job finds in its state, after each fate that it can have had. */
class ReportingCommitterTest {
  private static final int TIMEOUT_MILLIS = 3_000;

  private final Properties properties = new Properties();
  private final Map<String, Counter> counters = new HashMap<>();

  @TempDir Path dir;

  /** In version 2 of the protocol, which is Kafka 4's, a commit raises the epoch too. */
  @ParameterizedTest
  @ValueSource(shorts = {2, 0})
  @Tag("slow")
  void onlyAnAbortedTransactionIsSentAgainAndOnlyOnce(short protocol) throws Exception {
    Map<String, String> impatient =
        Map.of(
            "transaction.abort.timed.out.transaction.cleanup.interval.ms", "200",
            "transaction.remove.expired.transaction.cleanup.interval.ms", "200",
            "transactional.id.expiration.ms", "12000");
    try (var broker = EmbeddedBroker.start(dir, 0, impatient);
        Admin admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrap()))) {
      var version = new FeatureUpdate(protocol, FeatureUpdate.UpgradeType.SAFE_DOWNGRADE);
      admin
          .updateFeatures(Map.of("transaction.version", version), new UpdateFeaturesOptions())
          .all()
          .get();
      properties.put("bootstrap.servers", broker.bootstrap());
      properties.put("key.serializer", ByteArraySerializer.class.getName());
      properties.put("value.serializer", ByteArraySerializer.class.getName());
      properties.put("transaction.timeout.ms", "" + TIMEOUT_MILLIS);

      assertThat(restore(write("open", false))).isEmpty();
      KafkaCommittable done = write("done", true);
      assertThat(restore(done)).isEmpty();
      KafkaCommittable reused = write("reused", true);
      write("reused", false);
      KafkaCommittable late = write("late", false);
      KafkaCommittable forgotten = write("forgotten", false);
      KafkaCommittable removed = write("removed", false);
      for (String id : List.of("reused", "late", "forgotten", "removed")) {
        await()
            .atMost(Duration.ofMinutes(1))
            .until(
                () -> admin.describeTransactions(List.of(id)).description(id).get().state(),
                TransactionState.COMPLETE_ABORT::equals);
      }
      assertThat(restore(reused)).isEmpty();
      assertThat(restore(withoutCopy(late)))
          .as("of an earlier release")
          .containsExactly("lost_transactions");
      assertThat(restore(late)).containsExactly("resent_transactions");
      assertThat(restore(late)).as("after a second crash").isEmpty();
      admin
          .deleteRecords(Map.of(new TopicPartition("removed", 0), RecordsToDelete.beforeOffset(-1)))
          .all()
          .get();
      assertThat(restore(removed))
          .as("past the topic's retention")
          .containsExactly("resent_transactions");

      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  admin.listTransactions().all().get().stream()
                      .noneMatch(
                          each -> List.of("done", "forgotten").contains(each.transactionalId())));
      assertThat(restore(done)).isEmpty();
      assertThat(restore(forgotten)).containsExactly("resent_transactions");
      assertThat(restore(withoutCopy(done))).containsExactly("unknown_transactions");
      assertThat(committed())
          .containsExactlyInAnyOrder("open", "done", "reused", "late", "forgotten", "removed");
    }
  }

  private KafkaCommittable write(String id, boolean commit) throws Exception {
    try (var producer = new FlinkKafkaInternalProducer<byte[], byte[]>(properties, id)) {
      producer.initTransactions();
      producer.beginTransaction();
      var record =
          new ProducerRecord<byte[], byte[]>(
              id.equals("removed") ? id : "estimates", id.getBytes(UTF_8));
      RecordMetadata at = producer.send(record).get();
      var state =
          new Transaction(
              KafkaCommittable.of(producer),
              new Transaction.Receipt(
                  new TopicPartition(at.topic(), at.partition()), at.offset(), at.timestamp()),
              List.of(record));
      if (commit) {
        producer.commitTransaction();
      }
      var serializer =
          new Transaction.Serializer(
              KafkaSink.<String>builder()
                  .setBootstrapServers("127.0.0.1:1")
                  .setRecordSerializer((value, context, time) -> record)
                  .build()
                  .getCommittableSerializer());
      return serializer.deserialize(serializer.getVersion(), serializer.serialize(state));
    }
  }

  private static KafkaCommittable withoutCopy(KafkaCommittable transaction) {
    return new KafkaCommittable(
        transaction.getProducerId(),
        transaction.getEpoch(),
        transaction.getTransactionalId(),
        null);
  }

  private List<String> committed() {
    var values = new ArrayList<String>();
    try (var consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                properties.get("bootstrap.servers"),
                "isolation.level",
                "read_committed",
                "auto.offset.reset",
                "earliest"),
            new StringDeserializer(),
            new StringDeserializer())) {
      consumer.assign(
          List.of(new TopicPartition("estimates", 0), new TopicPartition("removed", 0)));
      await()
          .pollInSameThread()
          .until(
              () -> {
                consumer.poll(Duration.ofMillis(500)).forEach(record -> values.add(record.value()));
                return values.size() >= 6;
              });
      consumer.poll(Duration.ofMillis(500)).forEach(record -> values.add(record.value()));
    }
    return values;
  }

  /** Commits it as a restored job does, and returns the counters that rose. */
  private List<String> restore(KafkaCommittable transaction) throws Exception {
    var metrics =
        new UnregisteredMetricsGroup() {
          @Override
          public Counter counter(String name) {
            counters.put(name, super.counter(name));
            return counters.get(name);
          }
        };
    var connector =
        new KafkaCommitter(properties, "test", 0, 0, true, FlinkKafkaInternalProducer::new);
    try (var committer =
        new ReportingCommitter(connector, properties, "test", List.of(), metrics)) {
      var request = new MockCommitRequest<>(transaction);
      committer.commit(List.of(request));
      assertThat(request.getFailedWithUnknownReason()).isNull();
    }
    return counters.keySet().stream().filter(name -> counters.get(name).getCount() > 0).toList();
  }
}
