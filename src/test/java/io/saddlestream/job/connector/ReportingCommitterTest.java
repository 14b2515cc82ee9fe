package io.saddlestream.job.connector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.saddlestream.kafka.EmbeddedBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.api.connector.sink2.mocks.MockCommitRequest;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.internal.FlinkKafkaInternalProducer;
import org.apache.flink.connector.kafka.sink.internal.KafkaCommitter;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.FeatureUpdate;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.admin.UpdateFeaturesOptions;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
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
  void onlyAnAbortedTransactionIsLostAndNoneFailsTheJob(short protocol) throws Exception {
    Map<String, String> impatient =
        Map.of(
            "transaction.abort.timed.out.transaction.cleanup.interval.ms", "200",
            "transaction.remove.expired.transaction.cleanup.interval.ms", "200",
            "transactional.id.expiration.ms", "8000");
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

      assertThat(restore(write("open", false))).containsExactly(0L, 0L);
      KafkaCommittable done = write("done", true);
      assertThat(restore(done)).containsExactly(0L, 0L);

      KafkaCommittable reused = write("reused", true);
      write("reused", false);
      KafkaCommittable late = write("late", false);
      for (String id : List.of("reused", "late")) {
        await()
            .atMost(Duration.ofMinutes(1))
            .until(
                () -> admin.describeTransactions(List.of(id)).description(id).get().state(),
                TransactionState.COMPLETE_ABORT::equals);
      }
      assertThat(restore(reused)).containsExactly(0L, 0L);
      assertThat(restore(late)).containsExactly(1L, 0L);

      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  admin.listTransactions().all().get().stream()
                      .noneMatch(each -> each.transactionalId().equals("done")));
      assertThat(restore(done)).as("forgotten").containsExactly(0L, 1L);
      // As when the epoch rolls over, the id now belongs to another producer.
      write("done", true);
      assertThat(restore(done)).as("of another producer").containsExactly(0L, 1L);
    }
  }

  private KafkaCommittable write(String id, boolean commit) throws Exception {
    try (var producer = new FlinkKafkaInternalProducer<byte[], byte[]>(properties, id)) {
      producer.initTransactions();
      producer.beginTransaction();
      producer.send(new ProducerRecord<>("estimates", new byte[1])).get();
      var state = new KafkaCommittable(producer.getProducerId(), producer.getEpoch(), id, null);
      if (commit) {
        producer.commitTransaction();
      }
      return state;
    }
  }

  /** Commits it as a restored job does, and returns the counts of lost and unknown ones. */
  private List<Long> restore(KafkaCommittable transaction) throws Exception {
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
    try (var committer = new ReportingCommitter(connector, properties, List.of(), metrics)) {
      var request = new MockCommitRequest<>(transaction);
      committer.commit(List.of(request));
      assertThat(request.getFailedWithUnknownReason()).isNull();
    }
    return List.of(
        counters.get("lost_transactions").getCount(),
        counters.get("unknown_transactions").getCount());
  }
}
