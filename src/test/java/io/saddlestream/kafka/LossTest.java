package io.saddlestream.kafka;

import static io.saddlestream.job.Traffic.PROBES;
import static io.saddlestream.job.Traffic.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.saddlestream.config.Settings;
import io.saddlestream.feed.Message;
import io.saddlestream.job.Estimation;
import io.saddlestream.job.FlinkOptions;
import io.saddlestream.job.KafkaJob;
import io.saddlestream.job.Traffic;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What ordinary operations do to the job's topics, on a real broker. */
class LossTest {
  private static final String FEEDS = "feeds: [" + PROBES + "]\n";

  @TempDir static Path dir;
  private static EmbeddedBroker broker;
  private static Admin admin;

  @BeforeAll
  static void startBroker() throws IOException {
    broker =
        EmbeddedBroker.start(
            dir.resolve("broker"), 0, Map.of("auto.create.topics.enable", "false"));
    admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrap()));
  }

  @AfterAll
  static void stopBroker() {
    admin.close();
    broker.close();
  }

  @Test
  void recordsThatRetentionRemovedAreCountedOrStopTheJob() throws Exception {
    Settings settings = Jobs.settings(broker, dir, "kept", FEEDS);
    List<Message> messages = rows(List.of("a"), 110);
    try (var log = new Log();
        var client = new Client(settings.kafka(), 1)) {
      client.send(messages.subList(0, 10));
      try (var job = Jobs.start(settings)) {
        client.awaitEstimates(2);
      }
      client.send(messages.subList(10, 110));
      var partition = new TopicPartition("kept-m", 0);
      admin.deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(90))).all().get();

      try (var job = Jobs.start(Jobs.with(settings, "auto.offset.reset", "none"))) {
        assertThatThrownBy(job.cluster()::await).hasMessageContaining("80 records of kept-m-0");
      }
      try (var job = Jobs.start(settings)) {
        client.awaitEstimates(6);
        log.awaitLine("80 records of kept-m-0 are lost");
        Scrape scrape = Jobs.scrape(settings);
        assertThat(scrape.sum("lost_records")).isEqualTo(80);
        assertThat(scrape.sum("read_records")).isEqualTo(20);
        assertThat(List.of("read_messages", "accepted_messages", "used_rows"))
            .allMatch(name -> scrape.sum(name) == 20);
      }
      assertThat(admin.listConsumerGroupOffsets("kept").partitionsToOffsetAndMetadata().get())
          .hasEntrySatisfying(partition, at -> assertThat(at.offset()).isEqualTo(110));
    }
  }

  @Test
  @Tag("slow")
  void aTopicThatIsMadeAnewIsReadFromItsStartWhetherTheJobIsDownOrUp() throws Exception {
    Settings settings = Jobs.settings(broker, dir, "anew", FEEDS);
    try (var log = new Log();
        var client = new Client(settings.kafka(), 3)) {
      client.send(rows(Traffic.names(6), 5));
      try (var job = Jobs.start(settings)) {
        client.awaitEstimates(6);
      }
      makeAnew(settings, rows(List.of("down"), 100));
      try (var job = Jobs.start(settings)) {
        client.awaitEstimates(26);
        log.awaitLine("anew-m-0 was made anew");
        assertThat(Jobs.scrape(settings).sum("partition_resets")).isEqualTo(3);
        makeAnew(settings, rows(List.of("up"), 300));
        client.awaitEstimates(86);
      }
      client.catchUp();
      assertThat(Traffic.byFeed(client.estimates))
          .containsAllEntriesOf(Traffic.unbroken(settings, rows(List.of("down"), 100)))
          .containsAllEntriesOf(Traffic.unbroken(settings, rows(List.of("up"), 300)));
    }
  }

  /**
   * A savepoint commits nothing, so a job that ends after one is like a job that crashes between a
   * checkpoint and its commit.
   */
  @Test
  @Tag("slow")
  void outputThatTheBrokerAbortedWhileTheJobWasDownComesOnce() throws Exception {
    Settings settings = Jobs.settings(broker, dir, "down", FEEDS);
    List<Message> messages = rows(Traffic.names(3), 20);
    try (var client = new Client(settings.kafka(), 1)) {
      client.send(messages);
      var env =
          new StreamExecutionEnvironment(
              FlinkOptions.forRun(settings)
                  .set(DeploymentOptions.TARGET, "local")
                  .set(DeploymentOptions.ATTACHED, true)
                  .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofDays(1))
                  .set(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS, Duration.ofDays(1)));
      KafkaJob.build(env, settings, Estimation.SOLVER);
      JobClient crashing = env.executeAsync();
      await()
          .atMost(Client.PATIENCE)
          .ignoreExceptions()
          .until(() -> Jobs.scrape(settings).sum("used_rows") == 60);
      crashing
          .triggerSavepoint(
              dir.resolve("down/checkpoints").toUri().toString(), SavepointFormatType.NATIVE)
          .get();
      crashing.cancel().get();
      await()
          .atMost(Client.PATIENCE)
          .ignoreExceptions()
          .until(() -> Ports.free(settings.metrics().port(), "a test") > 0);
      admin
          .fenceProducers(
              admin.listTransactions().all().get().stream()
                  .map(TransactionListing::transactionalId)
                  .filter(id -> id.startsWith("down-"))
                  .toList())
          .all()
          .get();
      client.catchUp();
      assertThat(client.estimates).isEmpty();

      try (var job = Jobs.start(settings)) {
        client.assertAsUnbroken(settings, messages);
        assertThat(Jobs.scrape(settings).sum("resent_transactions")).isPositive();
      }
    }
  }

  /** With one partition, and more records than the old topic had. */
  private static void makeAnew(Settings settings, List<Message> messages) throws Exception {
    String topic = settings.kafka().topics().measurements();
    admin.deleteTopics(List.of(topic)).all().get();
    await()
        .ignoreExceptionsMatching(e -> e.getCause() instanceof TopicExistsException)
        .untilAsserted(
            () -> admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1))).all().get());
    try (var sender = new Client(settings.kafka(), 1)) {
      sender.send(messages);
    }
  }

  @Test
  void oddRecordsAreRejectedOrDatedAndADeletedOutputIsReported() throws Exception {
    Settings settings =
        Jobs.settings(
            broker,
            dir,
            "odd",
            "limits: {record-bytes: 1MiB}\n"
                + "feeds: [{shape: [1], regularizer: l2, window: {rows: 1}}]");
    byte[] row = "{\"x\":[1],\"y\":5,\"stddev\":1}".getBytes(UTF_8);
    long start = System.currentTimeMillis();
    try (var log = new Log();
        var client = new Client(settings.kafka(), 1);
        var producer = compressing()) {
      for (int key : new int[] {200, 201}) {
        byte[] bytes = ByteBuffer.allocate(4).putInt(key).array();
        producer.send(new ProducerRecord<>("odd-m", bytes, row)).get();
      }
      // They come in one fetch, and are more than one poll may hold.
      for (int i = 0; i < 40; i++) {
        producer.send(new ProducerRecord<>("odd-m", new byte[2 << 20])).get();
      }
      producer.send(undated("odd-m", "undated".getBytes(UTF_8), row)).get();
      var job = Jobs.start(settings);
      try {
        client.awaitEstimates(1);
        client.awaitRejects(42);
        assertThat(client.rejects.get(0)).contains("its key, 0x000000c8, is not UTF-8");
        assertThat(client.rejects.get(1)).contains("its key, 0x000000c9, is not UTF-8");
        assertThat(client.rejects.subList(2, 42))
            .allMatch(r -> r.contains("limits.record-bytes") && r.contains("\"truncated\":true"));
        assertThat(client.estimates.get(0).time()).isBetween(start, System.currentTimeMillis());

        admin.deleteTopics(List.of("odd-h")).all().get();
        producer.send(undated("odd-m", "undated".getBytes(UTF_8), row)).get();
        log.awaitLine("the topic odd-h is gone");
        assertThat(Jobs.scrape(settings).sum("missing_topics")).isEqualTo(1);
      } finally {
        assertThatThrownBy(job::close).hasMessageContainingAll("without a savepoint", "odd-h");
      }
    }
  }

  /** Java's producer puts the time in place of none, unless the record insists. */
  private static ProducerRecord<byte[], byte[]> undated(String topic, byte[] key, byte[] value) {
    return new ProducerRecord<>(topic, key, value) {
      @Override
      public Long timestamp() {
        return -1L;
      }
    };
  }

  private static KafkaProducer<byte[], byte[]> compressing() {
    return new KafkaProducer<>(
        Map.of(
            "bootstrap.servers",
            broker.bootstrap(),
            "compression.type",
            "zstd",
            "max.request.size",
            4 << 20),
        new ByteArraySerializer(),
        new ByteArraySerializer());
  }

  @Test
  void aFollowerReadsAPartitionThatIsAddedFromItsStart() throws Exception {
    Settings settings = Jobs.settings(broker, dir, "grown", FEEDS);
    Brokers.createTopics(settings.kafka());
    try (var follower = new Follower(settings.kafka(), "grown-e", 0)) {
      admin.createPartitions(Map.of("grown-e", NewPartitions.increaseTo(2))).all().get();
      try (var producer = compressing()) {
        producer.send(new ProducerRecord<>("grown-e", 1, null, new byte[] {7})).get();
      }
      assertThat(
              await()
                  .pollInSameThread()
                  .atMost(Client.PATIENCE)
                  .until(follower::poll, values -> !values.isEmpty()))
          .containsExactly(new byte[] {7});
    }
  }
}
