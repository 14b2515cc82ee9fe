package io.saddlestream.kafka;

import static io.saddlestream.job.Traffic.PROBES;
import static io.saddlestream.job.Traffic.names;
import static io.saddlestream.job.Traffic.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Message;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** The shipped job jar on a cluster of separate processes, against a broker that wants a login. */
class ClusterIT {
  private static final Path JAR = Path.of("target/saddlestream-job.jar").toAbsolutePath();
  private static final int FEEDS = 8;

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path dir;

  @Test
  void theJobJarHoldsNeitherFlinksRuntimeNorTheBrokerNorBenchmarks() throws IOException {
    try (var jar = new JarFile(JAR.toFile())) {
      assertThat(jar.stream().map(JarEntry::getName))
          .contains("io/saddlestream/job/FeedOperator.class")
          .noneMatch(
              name ->
                  name.matches(
                      "(org/apache/flink/runtime|org/rocksdb|kafka/server|scala|org/openjdk/jmh"
                          + "|org/apache/logging|io/saddlestream/bench)/.*"));
    }
  }

  @Test
  void aLostWorkerLeavesNoStaleSeriesAndNoSecretShows() throws Exception {
    var lock = new Credentials(dir);
    EmbeddedBroker broker = EmbeddedBroker.start(dir.resolve("broker"), 0, lock.brokerSettings());
    String yaml = Jobs.yaml(broker.bootstrap(), dir, "job") + "feeds: [" + PROBES + "]";
    Path config = Files.writeString(dir.resolve("job.yaml"), lock.addTo(yaml, "${KAFKA_PASSWORD}"));
    Settings settings = SettingsReader.parse(lock.addTo(yaml, Credentials.PASSWORD));
    var environment = Map.of("KAFKA_PASSWORD", Credentials.PASSWORD);
    try (var cluster = new FlinkCluster(dir.resolve("flink"), environment, "");
        var client = new Client(settings.kafka(), 3);
        var load = new Load(client, rows(names(FEEDS), 10_000))) {
      FlinkCluster.Worker doomed = cluster.addWorker();
      cluster.addWorker();
      cluster.awaitWorkers();
      String job = cluster.submit("-p", 2, JAR, "run", "--config", config);
      client.awaitProgress();

      cluster.replace(doomed);
      client.awaitProgress();
      await().atMost(Client.PATIENCE).untilAsserted(() -> assertOneSeriesForEachFeed(cluster));

      assertThat(cluster.rest("/jobs/" + job + "/checkpoints/config").get("state_backend").asText())
          .isEqualTo("EmbeddedRocksDBStateBackend");
      var shown = new StringBuilder();
      for (String page : List.of("", "/config", "/plan", "/exceptions", "/jobmanager/config")) {
        shown.append(cluster.rest("/jobs/" + job + page));
      }

      List<Message> sent = load.end();
      client.assertAsUnbroken(settings, sent);
      String logs = cluster.logs();
      assertThat(logs.contains("solving with the SIMD kernel")).isTrue();
      assertThat((logs + shown).lines().filter(line -> line.contains(Credentials.PASSWORD)))
          .isEmpty();
    } finally {
      broker.close();
    }
  }

  /** The survivor's series from before the restart must be gone. */
  private static void assertOneSeriesForEachFeed(FlinkCluster cluster) throws IOException {
    var series = new ArrayList<String>();
    for (FlinkCluster.Worker worker : cluster.workers) {
      series.addAll(Scrape.of(worker.metricsPort()).series("feed_iterations"));
    }
    series.removeIf(line -> line.contains("canary"));
    assertThat(series.stream().map(line -> FlinkCluster.find("feed=\"([^\"]*)", line)))
        .hasSize(FEEDS)
        .doesNotHaveDuplicates();
    assertThat(series)
        .noneMatch(line -> line.contains("task_attempt_num=\"0\""))
        .allMatch(line -> Scrape.value(line) >= 0);
  }
}
