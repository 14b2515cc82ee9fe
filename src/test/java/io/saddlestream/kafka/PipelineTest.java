package io.saddlestream.kafka;

import static io.saddlestream.job.Traffic.PROBES;
import static io.saddlestream.job.Traffic.names;
import static io.saddlestream.job.Traffic.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.Message;
import io.saddlestream.format.MessageWriter;
import io.saddlestream.format.Samples;
import io.saddlestream.job.Traffic;
import io.saddlestream.solver.StopReason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The job in this JVM, against a real broker. */
class PipelineTest {
  @TempDir static Path dir;
  private static EmbeddedBroker broker;

  @BeforeAll
  static void startBroker() throws IOException {
    broker = EmbeddedBroker.start(dir.resolve("broker"), 0);
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @Test
  void fourTasksWithOneActivePartitionRejectBadRecordsAndReportEachFeed() throws Exception {
    Settings settings =
        Jobs.settings(
            broker,
            dir,
            "main",
            "flink: {parallelism.default: 4}\nfeeds: [%s, %s]"
                .formatted(
                    matching("probe*").replace("{match", "{predict: true, match"), matching("=*")));
    List<Message> good = rows(List.of("probe", Samples.AWKWARD_NAME), 20);
    String x = "\"x\":{\"indices\":[1],\"values\":[1]}";
    List<String> bad =
        Arrays.asList(
            null,
            "{\"x\":[1,",
            "{%s,\"y\":NaN}".formatted(x),
            "{%s,\"y\":1e999}".formatted(x),
            "{%s,\"y\":1,\"stddev\":-1}".formatted(x),
            "{%s,\"y\":1,\"feed\":\"stranger\"}".formatted(x),
            "{\"x\":[1,2],\"y\":1}",
            "{\"x\":{\"indices\":[20],\"values\":[1]},\"y\":1}",
            "{\"x\":" + "[".repeat(100_000));
    try (var client = new Client(settings.kafka(), 4);
        var pipeline = Jobs.start(settings)) {
      for (int i = 0; i < good.size(); i++) {
        client.send("main-m", null, new String(MessageWriter.write(good.get(i)), UTF_8));
        if (i < bad.size()) {
          client.send("main-m", "probe", bad.get(i));
        }
      }
      client.awaitEstimates(8);
      client.awaitRejects(bad.size());
      client.catchUp();
      assertThat(Traffic.byFeed(client.estimates)).isEqualTo(Traffic.unbroken(settings, good));
      assertThat(client.health).hasSize(8).noneMatch(record -> record.contains("\"w\""));
      assertThat(client.rejects)
          .hasSameSizeAs(bad)
          .allMatch(reject -> reject.contains("\"topic\":\"main-m\",\"partition\":0,\"offset\":"))
          .allMatch(reject -> reject.length() < 2000);

      Scrape scrape = Jobs.scrape(settings);
      assertThat(scrape.job("numRestarts")).isZero();
      assertThat(scrape.sum("rows")).isEqualTo(40);
      assertThat(scrape.sum("rejects")).isEqualTo(bad.size());
      assertThat(scrape.series("feed_sequence"))
          .hasSize(2)
          .allMatch(series -> Scrape.value(series) == 4)
          .anyMatch(series -> series.contains("feed=\"=\\\"../<script>alert(1)</script>\\\\ зонд"));
      assertDocumented(scrape);
      assertThatThrownBy(() -> Jobs.start(settings)).hasMessageContaining("in use by another run");
    }
  }

  private static void assertDocumented(Scrape scrape) throws IOException {
    String page = Files.readString(Path.of("docs/metrics.md"));
    List<String> served =
        scrape.lines().stream()
            .filter(line -> line.startsWith(Scrape.OURS))
            .map(line -> line.substring(Scrape.OURS.length(), line.indexOf('{')))
            .distinct()
            .toList();
    List<String> listed =
        page.lines()
            .filter(line -> line.startsWith("| `") && !line.startsWith("| `flink_"))
            .map(line -> line.substring(3, line.indexOf('`', 3)))
            // These exist only while a sensor is suspected.
            .filter(name -> !name.startsWith("feed_sensor_"))
            .toList();
    assertThat(served).containsExactlyInAnyOrderElementsOf(listed);
    List<String> statuses = Stream.of(Health.Status.values()).map(Health.Status::label).toList();
    List<String> reasons = Stream.of(StopReason.values()).map(StopReason::label).toList();
    for (List<String> labels : List.of(statuses, reasons)) {
      labels.forEach(label -> assertThat(page).contains(labels.indexOf(label) + " `" + label));
    }
  }

  @Test
  @Tag("slow")
  void aSavepointThatIsStillConfiguredDoesNotTakeALaterRunBack() throws Exception {
    String feeds = "feeds: [" + PROBES + "]\n";
    Settings first = Jobs.settings(broker, dir, "resume", feeds);
    List<Message> messages = rows(names(3), 60);
    try (var client = new Client(first.kafka(), 1)) {
      client.send(messages.subList(0, 50));
      try (var pipeline = Jobs.start(first)) {
        client.awaitEstimates(9);
      }
      Path checkpoints = Path.of(first.state().dir(), "checkpoints");
      Path kept = Files.move(only(checkpoints, "savepoint-"), dir.resolve("kept"));
      Settings later =
          Jobs.settings(
              broker,
              dir,
              "resume",
              feeds + "flink: {execution.state-recovery.path: 'file:" + kept + "'}");
      client.send(messages.subList(50, 110));
      try (var pipeline = Jobs.start(later)) {
        client.awaitEstimates(21);
        pipeline.cluster().close();
      }
      client.send(messages.subList(110, 180));
      try (var pipeline = Jobs.start(later)) {
        client.awaitEstimates(36);
        await()
            .untilAsserted(
                () -> assertThat(only(checkpoints, "")).hasFileName("" + pipeline.cluster().job()));
      }
      client.catchUp();
      assertThat(Traffic.byFeed(client.estimates)).isEqualTo(Traffic.unbroken(first, messages));
      assertThat(kept.resolve("_metadata")).exists();
    }
  }

  @Test
  @Tag("slow")
  void theNoiseTopicAndAQuietFeedsTimerActAtLeastOnceToo() throws Exception {
    String yaml =
        Jobs.yaml(broker.bootstrap(), dir, "timed")
                .replace("  group", "  delivery: at-least-once\n  group")
            + "feeds: [{shape: [1], regularizer: l2, window: {duration: 1s, timeout: 200ms}}]";
    Settings settings = SettingsReader.parse(yaml);
    try (var client = new Client(settings.kafka(), 1);
        var pipeline = Jobs.start(settings)) {
      client.send("timed-n", "a", "{\"stddev\":0.25}");
      await().atMost(Client.PATIENCE).until(() -> Jobs.scrape(settings).sum("feeds") == 1);
      client.send("timed-m", "future", "{\"time\":\"2099-01-01T00:00:00Z\",\"x\":[1],\"y\":5}");
      client.send("timed-m", "a", "{\"x\":[1],\"y\":5}");
      client.awaitEstimates(2);
      assertThat(client.estimates)
          .filteredOn(estimate -> estimate.feed().equals("a"))
          .singleElement()
          .satisfies(a -> assertThat(a.solution().health().delta()).isEqualTo(0.25))
          .satisfies(a -> assertThat(a.time()).as("the record's timestamp").isPositive());
    }
  }

  @Test
  void anUnreachableBrokerOrATakenPortIsOneLine() throws IOException {
    int closed = Ports.free(0, "a test");
    Settings settings = Jobs.settings(broker, dir, "absent", "feeds: [" + PROBES + "]");
    assertThatThrownBy(() -> Jobs.start(settings.withBootstrap("127.0.0.1:" + closed)))
        .hasMessageStartingWith("cannot reach Kafka at 127.0.0.1:" + closed);
    assertThat(Path.of(settings.state().dir())).doesNotExist();
    assertThatThrownBy(() -> EmbeddedBroker.start(dir.resolve("second"), broker.port()))
        .hasMessageStartingWith("port " + broker.port());
  }

  private static String matching(String pattern) {
    return PROBES.replace("{shape", "{match: '" + pattern + "', shape");
  }

  private static Path only(Path folder, String prefix) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      List<Path> found =
          entries.filter(p -> p.getFileName().toString().startsWith(prefix)).toList();
      assertThat(found).hasSize(1);
      return found.get(0);
    }
  }
}
