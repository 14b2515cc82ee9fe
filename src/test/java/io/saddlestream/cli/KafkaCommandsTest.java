package io.saddlestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.saddlestream.config.KafkaSettings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.stream.Slice;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.EstimateWriter;
import io.saddlestream.format.Limits;
import io.saddlestream.format.MessageReader;
import io.saddlestream.format.Samples;
import io.saddlestream.kafka.Brokers;
import io.saddlestream.kafka.EmbeddedBroker;
import io.saddlestream.kafka.Follower;
import io.saddlestream.kafka.Ports;
import io.saddlestream.linalg.Shape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.io.TempDir;

/** {@code send}, {@code tail} and {@code check} against a real broker. */
class KafkaCommandsTest {
  private static EmbeddedBroker broker;

  @TempDir Path dir;

  private Path config;
  private KafkaSettings kafka;

  @BeforeAll
  static void startBroker(@TempDir Path log) throws IOException {
    broker = EmbeddedBroker.start(log, 0);
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @BeforeEach
  void configureTopicsOfItsOwn(TestInfo test) throws IOException {
    String yaml =
        """
        kafka:
          bootstrap: %s
          topics: {measurements: @.m, noise: @.n, estimates: @.e, health: @.h, rejects: @.r}
        feeds: [{match: "probe-*", shape: [2], regularizer: l1}]
        """
            .formatted(broker.bootstrap())
            .replace("@", test.getTestMethod().orElseThrow().getName());
    config = Files.writeString(dir.resolve("job.yaml"), yaml);
    kafka = SettingsReader.parse(yaml).kafka();
  }

  private List<byte[]> stored(String topic) throws IOException {
    var records = new ArrayList<byte[]>();
    try (var follower = new Follower(kafka, topic, Follower.FROM_START)) {
      while (!follower.hasCaughtUp()) {
        records.addAll(follower.poll());
      }
    }
    return records;
  }

  @Test
  void sendSortsMessagesByTopicAndRejectsWhatTheJobWould() throws Exception {
    Path table = Files.writeString(dir.resolve("probe-1.csv"), "a;b;y\n1,5;2;3\n");
    Path lines =
        Files.writeString(
            dir.resolve("more.jsonl"),
            """
            {"feed":"probe-1","time":500,"stddev":0.3}
            {"feed":"probe-1","x":[1,2],"y":4}
            {"feed":"probe-1","x":[1,2,3],"y":5}
            {"feed":"other","x":[1,2],"y":6}
            """);
    Run run = Run.of("send", "--config", config, table, lines);

    assertThat(run.status()).isEqualTo(Exit.REJECTS);
    assertThat(run.err())
        .contains("sent 3 messages", "line 3: a row of x has 3", "line 4: no entry");
    assertThat(stored(kafka.topics().noise())).hasSize(1);
    var read = new ArrayList<String>();
    for (byte[] record : stored(kafka.topics().measurements())) {
      var row = (Measurement) new MessageReader(Limits.DEFAULT).read(record, null, -1);
      read.add(row.feed() + " at " + row.time() + ": " + row.y()[0]);
    }
    assertThat(read).containsExactly("probe-1 at -1: 3.0", "probe-1 at 500: 4.0");
  }

  @Test
  void aMessageThatIsTooLargeForItsTopicIsRejectedAlone() throws Exception {
    try (Admin admin = Admin.create(Brokers.clientProperties(kafka))) {
      var topic = new NewTopic(kafka.topics().measurements(), Optional.empty(), Optional.empty());
      admin
          .createTopics(List.of(topic.configs(Map.of("max.message.bytes", "1000000"))))
          .all()
          .get();
    }
    String row = "{\"feed\":\"probe-1\",\"x\":[1,2],\"y\":4,\"note\":\"%s\"}\n";
    Path lines =
        Files.writeString(
            dir.resolve("rows.jsonl"),
            row.formatted("") + row.formatted("a".repeat(2 << 20)) + row.formatted(""));
    Run run = Run.of("send", "--config", config, lines);

    assertThat(run.status()).isEqualTo(Exit.REJECTS);
    assertThat(run.err()).contains("sent 2 messages", "line 2", "max.message.bytes");
  }

  @Test
  void tailJoinsPartsAndChoosesByFeed() throws Exception {
    Brokers.createTopics(kafka);
    Estimate image = Samples.estimate(Samples.AWKWARD_NAME, 1, Shape.matrix(40, 40));
    var records = new ArrayList<>(EstimateWriter.parts(image, Encoding.FLOAT32, 3000));
    records.add(
        1, EstimateWriter.whole(Samples.estimate("b", 1, Shape.vector(3)), Encoding.SPARSE));
    records.add(2, "not JSON".getBytes(UTF_8));
    var bytes = new ByteArraySerializer();
    try (var producer = new KafkaProducer<>(Brokers.clientProperties(kafka), bytes, bytes)) {
      for (byte[] record : records) {
        producer.send(new ProducerRecord<>(kafka.topics().estimates(), new byte[1], record)).get();
      }
    }

    Run all = Run.of("tail", "--config", config, "--no-follow");
    assertThat(all.json())
        .extracting(estimate -> estimate.get("feed").asText())
        .containsExactly("b", Samples.AWKWARD_NAME);
    assertThat(all.w()).isEqualTo(image.solution().w());
    assertThat(all.err()).contains("skipped a record");
    assertThat(Run.of("tail", "--config", config, "--from-start", "--feed", "=*", "--count", 1).w())
        .isEqualTo(image.solution().w());
  }

  @Test
  void checkFillsInTheDefaultsAndChangesNothing() throws Exception {
    Run run = Run.of("check", "--config", config);
    assertThat(run.status()).isEqualTo(Exit.OK);
    assertThat(run.out()).contains("window of 20 rows", "will create", kafka.topics().noise());
    assertThat(Brokers.check(kafka)).doesNotContainAnyElementsOf(kafka.topics().all());
    assertThat(Run.of("tail", "--config", config).err()).contains("has no topic");
  }

  @Test
  void anUnreachableBrokerGetsOneLine() throws Exception {
    String nobody = "127.0.0.1:" + Ports.free(0, "a test");
    Files.writeString(config, Files.readString(config).replace(broker.bootstrap(), nobody));
    for (Run run :
        List.of(
            Run.of("check", "--config", config),
            Run.of("tail", "--config", config),
            Run.of("send", "--config", config, config),
            Run.of("demo", "--feeds-only", "--bootstrap", nobody))) {
      assertThat(run.status()).isEqualTo(Exit.FAILURE);
      assertThat(run.err()).hasLineCount(1).contains("cannot reach Kafka at " + nobody);
    }
    assertThat(Run.of("check", "--config", config, "--offline").status()).isEqualTo(Exit.OK);
  }

  @Test
  void tailJoinsAVolumesSlicesInWhateverOrderTheyCome() throws Exception {
    Brokers.createTopics(kafka);
    var bytes = new ByteArraySerializer();
    try (var producer = new KafkaProducer<>(Brokers.clientProperties(kafka), bytes, bytes)) {
      for (int[] at : new int[][] {{1, 1}, {1, 2}, {0, 2}, {0, 2}, {0, 3}, {1, 3}}) {
        Estimate slice =
            Samples.estimate(new Slice("scan", at[0], 2).feed(), at[1], Shape.matrix(3, 4));
        slice.solution().w()[0] = 10 + at[0];
        producer
            .send(
                new ProducerRecord<>(
                    kafka.topics().estimates(),
                    new byte[1],
                    EstimateWriter.whole(slice, Encoding.PLAIN)))
            .get();
      }
    }
    Run joined = Run.of("tail", "--config", config, "--no-follow", "--feed", "scan");
    assertThat(joined.json())
        .extracting(
            volume -> volume.get("feed").asText() + volume.get("sequence") + volume.get("shape"))
        .containsExactly("scan2[2,3,4]", "scan3[2,3,4]");
    assertThat(new double[] {joined.w()[0], joined.w()[12]}).containsExactly(10, 11);
    assertThat(Run.of("tail", "--config", config, "--no-follow", "--slices").json()).hasSize(6);
    assertThat(Run.of("tail", "--config", config, "--no-follow", "--feed", "scan#slice-0-*").json())
        .hasSize(3);
  }
}
