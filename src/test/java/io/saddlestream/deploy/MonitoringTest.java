package io.saddlestream.deploy;

import static io.saddlestream.deploy.Tools.strings;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.saddlestream.demo.Demo;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every query of the dashboards and alerts, against a Prometheus that scrapes the demo. */
@Tag("slow")
class MonitoringTest {
  private static final String OURS = "flink_taskmanager_job_task_operator_saddlestream_";
  private static final String ODD_FEED = "probe \"<b>\\ (é|.*)";

  @TempDir static Path folder;

  private static Demo demo;
  private static Prometheus prometheus;

  @BeforeAll
  static void scrapeTheDemo() throws Exception {
    int port = Prometheus.freePort();
    demo = Demo.start(folder.resolve("demo"), 0, port);
    prometheus = new Prometheus(folder, port);
    sendOneWindowAndOneBadRecord();
    // A rate needs two samples, and a prediction error two estimates.
    prometheus.awaitSeries("count(changes(" + OURS + "feed_sequence[1m]) >= 2) >= 6");
    prometheus.awaitSeries("count(" + OURS + "feed_sequence) == 7");
    prometheus.awaitSeries("changes(flink_jobmanager_job_numberOfCompletedCheckpoints[1m]) >= 2");
    prometheus.awaitSeries(OURS + "rejects == 1");
    prometheus.awaitSeries("count(" + OURS + "feed_coverage >= 0) == 3");
    prometheus.awaitSeries(OURS + "feed_sensor_fault{feed='sensor-network'}");
    demo.checkAlive();
  }

  private static void sendOneWindowAndOneBadRecord() throws Exception {
    Map<String, Object> settings = Map.of("bootstrap.servers", demo.bootstrap());
    try (var producer =
        new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
      for (int row = 0; row < 20; row++) {
        String json = "{\"x\":{\"indices\":[%d],\"values\":[1]},\"y\":%d,\"stddev\":0.1}";
        producer
            .send(new ProducerRecord<>("measurements", ODD_FEED, json.formatted(row, row / 19)))
            .get();
      }
      producer.send(new ProducerRecord<>("measurements", ODD_FEED, "{")).get();
    }
  }

  @AfterAll
  static void stop() throws Exception {
    try (var first = demo;
        var second = prometheus) {}
  }

  /** As Grafana fills in its variables, with "All" for the namespace. */
  private static String filled(String query, String feedPattern) {
    return query
        .replace("$__rate_interval", "1m")
        .replace("$__range", "30m")
        .replace("$namespace", ".*")
        .replace("${feed:regex}", feedPattern);
  }

  /** A sensor's series last only as long as its fault, which in the demo comes and goes. */
  private static String ofAnyTime(String query) {
    return query.replaceAll(OURS + "feed_sensor_\\w+(\\{[^}]*})?", "last_over_time($0[30m])");
  }

  /** Grafana's format "regex". */
  private static String escaped(String name) {
    return name.replaceAll("[\\\\^$*+?.()|\\[\\]{}/]", "\\\\$0");
  }

  private static JsonNode dashboard(String name) {
    return Tools.tree("dashboards/" + name + ".json");
  }

  private static List<String> queries(String name) {
    return dashboard(name).findValuesAsText("expr");
  }

  @Test
  void everyMetricThatIsNamedExists() throws Exception {
    List<String> named =
        Stream.of("fleet.json", "feed.json", "alerts.yaml")
            .flatMap(
                file ->
                    Pattern.compile("flink_\\w+")
                        .matcher(Tools.text("dashboards/" + file))
                        .results())
            .map(MatchResult::group)
            .distinct()
            .toList();
    assertThat(named).hasSizeGreaterThan(30);
    assertThat(named).isSubsetOf(strings(prometheus.api("label/__name__/values")));
  }

  @Test
  void everyPanelOfTheFleetHasData() throws Exception {
    assertNumbers(queries("fleet"), ".+");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"probe", "probe-unrated", "plant", "ct-scanner", "sensor-network", "vibration"})
  void everyPanelOfAFeedHasData(String feed) throws Exception {
    // Of the demo's feeds, only the probes and the plant predict.
    assertNumbers(
        queries("feed").stream()
            .filter(
                query ->
                    feed.matches("probe.*|plant")
                        || !query.matches(".*feed_(coverage|prediction_error).*"))
            .filter(query -> feed.equals("sensor-network") || !query.contains("feed_sensor_"))
            .toList(),
        escaped(feed));
  }

  private static void assertNumbers(List<String> queries, String feedPattern) throws Exception {
    assertThat(queries).isNotEmpty();
    for (String query : queries) {
      JsonNode series = prometheus.query(ofAnyTime(filled(query, feedPattern)));
      assertThat(series)
          .as(query)
          .isNotEmpty()
          .noneMatch(each -> each.at("/value/1").asText().equals("NaN"));
    }
  }

  @Test
  void theVariableOffersEveryFeedAndAnOddNameSelectsOnlyItself() throws Exception {
    String query = dashboard("feed").at("/templating/list/2/query").asText();
    String selector = query.replaceFirst("label_values\\((.*), feed\\)", "$1");
    JsonNode names =
        prometheus.api(
            "label/feed/values?match[]=" + URLEncoder.encode(filled(selector, ""), UTF_8));
    assertThat(strings(names)).hasSize(7).contains("probe-unrated", ODD_FEED);

    String sequence =
        queries("feed").stream().filter(q -> q.contains("sequence")).findFirst().orElseThrow();
    assertThat(prometheus.query(filled(sequence, escaped(ODD_FEED))).at("/0/value/1").asText())
        .isEqualTo("1");
  }

  /** A label that is misspelt selects nothing, and its alert would stay silent for ever. */
  @Test
  void everyAlertSelectsSeriesAndNoneFires() throws Exception {
    for (JsonNode alert : DashboardsTest.alerts()) {
      String query = alert.get("expr").asText();
      assertThat(prometheus.query(query).isArray()).isTrue();
      for (var selector :
          Pattern.compile("flink_\\w+(\\{[^}]*})?").matcher(query).results().toList()) {
        assertThat(prometheus.query(ofAnyTime(selector.group()))).as(selector.group()).isNotEmpty();
      }
    }
    JsonNode rules = prometheus.api("rules");
    assertThat(rules.findValuesAsText("health"))
        .hasSameSizeAs(DashboardsTest.alerts())
        .containsOnly("ok");
    assertThat(rules.findValuesAsText("state")).doesNotContain("firing");
  }
}
