package io.saddlestream.deploy;

import static io.saddlestream.deploy.Tools.YAML;
import static java.time.Duration.ZERO;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The overlays on a real API server, which validates, admits and authorizes as a cluster does. */
@Tag("slow")
class KubernetesTest {
  private static final String FLINK_CRD =
      "target/crds/META-INF/fabric8/flinkdeployments.flink.apache.org-v1.yml";

  /** Without their fields, which {@link ManifestsTest} checks against that operator's model. */
  private static final String MONITORING_CRD =
      """
      apiVersion: apiextensions.k8s.io/v1
      kind: CustomResourceDefinition
      metadata: {name: %2$s.monitoring.coreos.com}
      spec:
        group: monitoring.coreos.com
        scope: Namespaced
        names: {kind: %1$s, plural: %2$s}
        versions:
          - name: v1
            served: true
            storage: true
            schema: {openAPIV3Schema: {type: object, x-kubernetes-preserve-unknown-fields: true}}
      """;

  /**
   * What Flink documents: its high availability creates, edits, deletes and watches ConfigMaps, and
   * its native deployment does so with the TaskManagers' pods, whose owner is the Deployment.
   */
  private static final Map<String, String> NEEDED =
      Map.of(
          "configmaps", "get list watch create update patch delete",
          "pods", "get list watch create delete",
          "deployments.apps", "get delete");

  @TempDir static Path dir;
  private static ApiServer server;

  @BeforeAll
  static void startServer() throws Exception {
    server = new ApiServer(dir);
    server.start();
    JsonNode flink = YAML.readTree(Tools.text(FLINK_CRD));
    // This release of the operator is older than Flink 2.2, which later ones list.
    ((ArrayNode) flink.findValue("flinkVersion").get("enum")).add("v2_2");
    succeed(flink.toString(), "create", "-f", "-");
    succeed(MONITORING_CRD.formatted("PodMonitor", "podmonitors"), "create", "-f", "-");
    succeed(MONITORING_CRD.formatted("PrometheusRule", "prometheusrules"), "create", "-f", "-");
    // kubectl fails, and does not wait, on a definition that has no conditions yet.
    soon("wait", "--for=condition=Established", "--all", "crd");
    soon("get", "flinkdeployments,podmonitors,prometheusrules");
  }

  @AfterAll
  static void stopServer() {
    server.close();
  }

  @ParameterizedTest
  @CsvSource({"dev, saddlestream-dev", "production, saddlestream"})
  void anOverlayAppliesAndItsAccountCanStartOnlyRestrictedPods(String overlay, String namespace)
      throws Exception {
    assertThat(succeed("", "apply", "--validate=strict", "-k", "k8s/overlays/" + overlay))
        .contains("flinkdeployment.flink.apache.org/saddlestream created")
        .doesNotContain("Warning");
    String in = "--namespace=" + namespace;
    JsonNode stored =
        YAML.readTree(succeed("", "get", in, "flinkdeployment/saddlestream", "-ojson"));
    String account = stored.at("/spec/serviceAccount").asText();
    String as = "--as=system:serviceaccount:" + namespace + ":" + account;

    for (var need : NEEDED.entrySet()) {
      for (String verb : need.getValue().split(" ", -1)) {
        soon("auth", "can-i", verb, need.getKey(), in, as);
      }
    }
    for (String denied :
        List.of(
            "get secrets " + in,
            "create pods --subresource=exec " + in,
            "create rolebindings " + in,
            "get configmaps --namespace=default")) {
      String[] question = "auth can-i %s %s".formatted(denied, as).split(" ", -1);
      assertThat(server.kubectl("", question).text()).as(denied).startsWith("no");
    }

    ObjectNode pod = stored.at("/spec/podTemplate").deepCopy();
    pod.put("apiVersion", "v1").put("kind", "Pod").withObject("/metadata").put("name", "worker");
    pod.withObject("/spec").put("serviceAccountName", account);
    pod.withObject("/spec/containers/0").set("image", stored.at("/spec/image"));
    succeed(pod.toString(), "create", "--dry-run=server", in, as, "-f", "-");
    pod.withObject("/spec").remove("securityContext");
    assertThat(server.kubectl(pod.toString(), "create", in, as, "-f", "-").text())
        .contains("violates PodSecurity \"restricted");

    ((ObjectNode) stored.at("/spec/podTemplate/spec/containers/0")).put("misspelt", 1);
    assertThat(server.kubectl(stored.toString(), "replace", "-f", "-").text())
        .contains("unknown field", "misspelt");
  }

  /** The server's controllers and caches follow a change after a moment. */
  private static void soon(String... arguments) {
    await().pollDelay(ZERO).atMost(ofMinutes(1)).untilAsserted(() -> succeed("", arguments));
  }

  private static String succeed(String input, String... arguments) throws Exception {
    ApiServer.Answer answer = server.kubectl(input, arguments);
    assertThat(answer.status()).as("%s: %s", List.of(arguments), answer.text()).isZero();
    return answer.text();
  }
}
