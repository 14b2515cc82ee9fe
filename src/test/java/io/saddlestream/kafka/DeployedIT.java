package io.saddlestream.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.deploy.ApiServer;
import io.saddlestream.job.Traffic;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * The production overlay's job on Flink's distribution, whose folder the property {@code
 * flink.dist} names. Its JobManagers elect their leader through a real API server, as the
 * manifests' own account.
 */
class DeployedIT {
  private static final YAMLMapper YAML = new YAMLMapper();
  private static final String NAMESPACE = "saddlestream";

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path dir;

  @Test
  void theStandbyTakesOverFromAKilledLeaderAndAStopCleansUp() throws Exception {
    String distribution = System.getProperty("flink.dist");
    Assumptions.assumeTrue(
        distribution != null, "-Dflink.dist names no distribution of Flink; .ci/run installs one");
    var lock = new Credentials(dir);
    try (var server = new ApiServer(Files.createDirectories(dir.resolve("kubernetes")));
        var broker = EmbeddedBroker.start(dir.resolve("broker"), 0, lock.brokerSettings())) {
      server.start();
      JsonNode spec = apply(server);
      String yaml =
          Jobs.yaml(broker.bootstrap(), dir, "job").replace("250ms", "2s")
              + "feeds: ["
              + Traffic.PROBES
              + "]";
      Path config =
          Files.writeString(dir.resolve("job.yaml"), lock.addTo(yaml, "${KAFKA_PASSWORD}"));
      Settings settings = SettingsReader.parse(lock.addTo(yaml, Credentials.PASSWORD));
      List<String> arguments =
          spec.at("/job/args")
              .valueStream()
              .map(JsonNode::asText)
              .map(word -> word.startsWith("/etc/") ? config.toString() : word)
              .toList();

      try (var cluster =
              new ApplicationCluster(
                  dir.resolve("flink"),
                  Path.of(distribution),
                  options(spec, server),
                  Map.of("KAFKA_PASSWORD", Credentials.PASSWORD));
          var client = new Client(settings.kafka(), 3)) {
        String entry = spec.at("/job/entryClass").asText();
        ApplicationCluster.Pod leader = cluster.addManager(entry, arguments);
        ApplicationCluster.Pod worker = cluster.addWorker();
        leader.jvm().awaitOutput("Completed checkpoint");
        ApplicationCluster.Pod standby = cluster.addManager(entry, arguments);
        standby.jvm().awaitOutput("Rest endpoint listening");
        try (var load = new Load(client, Traffic.rows(Traffic.names(8), 500))) {
          client.awaitProgress();
          leader.jvm().close();
          standby.jvm().awaitOutput("Restoring job");
          client.awaitProgress();
          client.assertAsUnbroken(settings, load.end());
        }

        assertThat(Scrape.of(worker.port()).series("feed_iterations"))
            .filteredOn(line -> line.contains("feed=\"probe-"))
            .hasSize(8);

        stop(standby);
        assertThat(standby.jvm().success()).contains("FINISHED");
        assertThat(dir.resolve("bucket/saddlestream/savepoints")).isNotEmptyDirectory();
        assertThat(kubectl(server, "", "get", "configmaps", "-oname")).doesNotContain("config-map");
        assertThat(cluster.logs().contains("solving with the SIMD kernel")).isTrue();
        assertThat(
                cluster
                    .logs()
                    .lines()
                    .filter(
                        line ->
                            line.matches(".*(Forbidden|forbidden).*")
                                || line.contains(Credentials.PASSWORD)))
            .isEmpty();
      }
    }
  }

  /** Applies the overlay's namespace, account and role, and returns its FlinkDeployment's spec. */
  private static JsonNode apply(ApiServer server) throws Exception {
    JsonNode spec = null;
    for (JsonNode resource :
        YAML.readerFor(JsonNode.class)
            .<JsonNode>readValues(kubectl(server, "", "kustomize", "k8s/overlays/production"))
            .readAll()) {
      if (resource.get("kind").asText().matches("Namespace|ServiceAccount|Role|RoleBinding")) {
        kubectl(server, resource.toString(), "apply", "-f", "-");
      }
      spec = resource.get("kind").asText().equals("FlinkDeployment") ? resource.get("spec") : spec;
    }
    return spec;
  }

  /**
   * The overlay's, with a folder for its bucket, and those that the operator derives from the spec.
   * Two tasks are enough.
   */
  private Map<String, String> options(JsonNode spec, ApiServer server) throws Exception {
    Map<String, String> options =
        YAML.convertValue(spec.get("flinkConfiguration"), new TypeReference<>() {});
    options.replaceAll(
        (key, value) -> value.replace("s3p://my-bucket", "file:" + dir.resolve("bucket")));
    options.put("parallelism.default", "2");
    options.put("jobmanager.memory.process.size", spec.at("/jobManager/resource/memory").asText());
    options.put(
        "taskmanager.memory.process.size", spec.at("/taskManager/resource/memory").asText());
    options.put("kubernetes.cluster-id", "saddlestream");
    options.put("kubernetes.namespace", NAMESPACE);
    String token =
        kubectl(server, "", "create", "token", spec.get("serviceAccount").asText()).strip();
    options.put("kubernetes.config.file", server.kubeconfig(token).toString());
    return options;
  }

  /** With a savepoint, as the operator does for an upgrade. */
  private static void stop(ApplicationCluster.Pod leader) throws Exception {
    String job = YAML.readTree(Scrape.get(leader.port(), "/jobs")).at("/jobs/0/id").asText();
    var request =
        HttpRequest.newBuilder(
                URI.create("http://127.0.0.1:" + leader.port() + "/jobs/" + job + "/stop"))
            .POST(HttpRequest.BodyPublishers.ofString("{}"))
            .build();
    HttpClient http =
        HttpClient.newBuilder()
            .proxy(HttpClient.Builder.NO_PROXY)
            .version(HttpClient.Version.HTTP_1_1)
            .build();
    String asked =
        YAML.readTree(http.send(request, HttpResponse.BodyHandlers.ofString()).body())
            .get("request-id")
            .asText();
    await()
        .atMost(Client.PATIENCE)
        .until(
            () ->
                Scrape.get(leader.port(), "/jobs/" + job + "/savepoints/" + asked)
                    .contains("location"));
  }

  private static String kubectl(ApiServer server, String input, String... arguments)
      throws Exception {
    ApiServer.Answer answer =
        server.kubectl(
            input,
            Stream.concat(Stream.of(arguments), Stream.of("--namespace=" + NAMESPACE))
                .toArray(String[]::new));
    assertThat(answer.status()).as(answer.text()).isZero();
    return answer.text();
  }
}
