package io.saddlestream.deploy;

import static io.saddlestream.deploy.Tools.YAML;
import static io.saddlestream.deploy.Tools.strings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.openshift.api.model.monitoring.v1.PodMonitor;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRule;
import io.saddlestream.cli.Main;
import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.kafka.OptionCheck;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.util.EnvironmentInformation;
import org.apache.flink.util.TimeUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What Kustomize builds, against the product, its image and the Prometheus Operator's model. */
@Tag("slow")
class ManifestsTest {

  private static final Map<String, Class<?>> MODELS =
      Map.of(
          "PodMonitor", PodMonitor.class,
          "PrometheusRule", PrometheusRule.class);

  /** The models would put an unknown field aside; this refuses it, as kubectl does. */
  private static final ObjectMapper STRICT =
      new ObjectMapper()
          .setAnnotationIntrospector(
              new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(Annotated member) {
                  return false;
                }
              });

  private static List<JsonNode> build(String folder) throws Exception {
    String yaml = Tools.run("kubectl", "kustomize", "k8s/" + folder);
    return YAML.readerFor(JsonNode.class).<JsonNode>readValues(yaml).readAll();
  }

  private static JsonNode one(List<JsonNode> resources, String kind) {
    return find(YAML.createArrayNode().addAll(resources), "/kind", kind);
  }

  private static JsonNode find(JsonNode items, String pointer, String value) {
    var found =
        items.valueStream().filter(item -> item.at(pointer).asText().equals(value)).toList();
    assertThat(found).as("items whose %s is %s", pointer, value).hasSize(1);
    return found.get(0);
  }

  /** {@link KubernetesTest} has the API server validate the others. */
  private static void validate(JsonNode resource) throws IOException {
    Class<?> model = MODELS.get(resource.get("kind").asText());
    JsonNode blank = STRICT.valueToTree(STRICT.readValue("{}", model));
    assertThat(resource.get("apiVersion")).isEqualTo(blank.get("apiVersion"));
    assertThat(STRICT.treeToValue(resource, model)).isNotNull();
  }

  @Test
  void theMonitoringFitsItsModelAndAMisspeltFieldWouldNot() throws Exception {
    List<JsonNode> resources = build("overlays/production");
    for (String kind : MODELS.keySet()) {
      validate(one(resources, kind));
    }
    JsonNode monitor = one(resources, "PodMonitor");
    ((ObjectNode) monitor.at("/spec/podMetricsEndpoints/0")).put("misspelt", 1);
    assertThatThrownBy(() -> validate(monitor)).hasMessageContaining("misspelt");
  }

  /** The operator drops a savepoint that is beyond either limit, and its files only if told to. */
  @Test
  void productionKeepsAsManySavepointsAsItSaysAndDisposesOfTheRest() throws Exception {
    JsonNode options =
        one(build("overlays/production"), "FlinkDeployment").at("/spec/flinkConfiguration");
    Function<String, String> option = key -> options.get("kubernetes.operator." + key).asText();
    Duration interval = TimeUtils.parseDuration(option.apply("periodic.savepoint.interval"));
    long count = Long.parseLong(option.apply("savepoint.history.max.count"));
    assertThat(TimeUtils.parseDuration(option.apply("savepoint.history.max.age")))
        .isGreaterThan(interval.multipliedBy(count));
    assertThat(option.apply("savepoint.dispose-on-delete")).isEqualTo("true");
  }

  @ParameterizedTest
  @ValueSource(strings = {"base", "overlays/dev", "overlays/production"})
  void theJobFindsAConfigurationThatLoads(String folder) throws Exception {
    List<JsonNode> resources = build(folder);
    JsonNode spec = one(resources, "FlinkDeployment").get("spec");
    JsonNode pod = spec.at("/podTemplate/spec");
    JsonNode container = find(pod.get("containers"), "/name", "flink-main-container");
    Path file =
        ComposeTest.parse(strings(spec.at("/job/args")))
            .matchedOptionValue("--config", Path.of(""));
    JsonNode mount = find(container.get("volumeMounts"), "/mountPath", file.getParent().toString());
    JsonNode volume = find(pod.get("volumes"), "/name", mount.get("name").asText());
    JsonNode configMap =
        find(
            YAML.createArrayNode().addAll(resources),
            "/metadata/name",
            volume.at("/configMap/name").asText());
    String yaml = configMap.at("/data/" + file.getFileName()).asText();
    Settings settings = SettingsReader.parse(yaml);

    assertThat(OptionCheck.warnings(settings)).isEmpty();
    for (var variable : Pattern.compile("\\$\\{(\\w+)}").matcher(yaml).results().toList()) {
      assertThat(
              find(container.get("env"), "/name", variable.group(1)).at("/valueFrom/secretKeyRef"))
          .isNotEmpty();
    }
    Map<String, String> options =
        YAML.convertValue(spec.get("flinkConfiguration"), new TypeReference<>() {});
    FlinkKeys.check(options);
    assertThat(Configuration.fromMap(options).get(CheckpointingOptions.CHECKPOINTING_INTERVAL))
        .isEqualTo(settings.state().checkpointInterval());
  }

  @Test
  void productionFitsTheImageAndIsScraped() throws Exception {
    List<JsonNode> resources = build("overlays/production");
    JsonNode spec = one(resources, "FlinkDeployment").get("spec");
    JsonNode pod = spec.get("podTemplate");
    assertThat(spec.at("/job/entryClass").asText()).isEqualTo(Main.class.getName());
    assertThat(EnvironmentInformation.getVersion())
        .startsWith(spec.get("flinkVersion").asText().substring(1).replace('_', '.') + ".");
    assertThat(Tools.text("docker/Dockerfile"))
        .contains(" " + spec.at("/job/jarURI").asText().replace("local://", "") + "\n")
        .endsWith("USER %1$s:%1$s\n".formatted(pod.at("/spec/securityContext/runAsUser")));

    JsonNode monitor = one(resources, "PodMonitor").get("spec");
    assertThat(monitor.at("/selector/matchLabels")).isEqualTo(pod.at("/metadata/labels"));
    JsonNode port =
        find(
            pod.at("/spec/containers/0/ports"),
            "/name",
            monitor.at("/podMetricsEndpoints/0/port").asText());
    assertThat(port.get("containerPort").asText())
        .isEqualTo(spec.at("/flinkConfiguration/metrics.reporter.prom.port").asText());
    assertThat(one(resources, "PrometheusRule").get("spec"))
        .isEqualTo(Tools.tree("dashboards/alerts.yaml"));
  }
}
