package io.saddlestream.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.saddlestream.Docs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The example configurations, the schema, the docs and the reader agree. */
class ExamplesTest {
  static List<Path> examples() throws IOException {
    try (Stream<Path> feeds = Files.list(Path.of("examples/feeds"))) {
      return Stream.concat(feeds.sorted(), Stream.of(Path.of("examples/demo.yaml"))).toList();
    }
  }

  private static void assertLoadsAndIsValid(String yaml) {
    assertThat(SettingsReader.parse(yaml).feeds()).isNotEmpty();
    assertThat(Docs.violations("configuration", yaml)).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("examples")
  void anExampleLoads(Path example) throws IOException {
    assertLoadsAndIsValid(Files.readString(example));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "configuration.md",
        "files.md",
        "soft-sensor.md",
        "gap-filling.md",
        "live-ct.md",
        "volumes.md",
        "mri.md"
      })
  void theDocsExamplesLoad(String page) {
    assertThat(Docs.blocks(page, "yaml"))
        .isNotEmpty()
        .allSatisfy(ExamplesTest::assertLoadsAndIsValid);
  }

  /** The reader lists a section's keys when it meets one that is like none of them. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{%s}|",
        "{kafka: {%s}}|/properties/kafka",
        "{kafka: {topics: {%s}}}|/properties/kafka/properties/topics",
        "{state: {%s}}|/properties/state",
        "{metrics: {%s}}|/properties/metrics",
        "{limits: {%s}}|/properties/limits",
        "{feeds: [{%s}]}|/$defs/feed",
        "{feeds: [{shape: 1, regularizer: l1, window: {%s}}]}|/$defs/feed/properties/window",
        "{feeds: [{shape: 1, regularizer: l1, stop: {%s}}]}|/$defs/feed/properties/stop/anyOf/1",
        "{feeds: [{shape: 1, regularizer: l1, geometry: {%s}}]}|/$defs/feed/properties/geometry"
      })
  void theSchemaAndTheDocsHaveTheReadersKeys(String section, String pointer) throws IOException {
    String yaml = section.formatted("zzzzzzzz: 1");
    String refusal = catchThrowable(() -> SettingsReader.parse(yaml)).getMessage();
    List<String> known = List.of(refusal.replaceFirst(".*the choices are ", "").split(", ", -1));

    JsonNode schema = new ObjectMapper().readTree(Docs.text("schemas/configuration.schema.json"));
    var listed = new ArrayList<String>();
    schema
        .at((pointer == null ? "" : pointer) + "/properties")
        .fieldNames()
        .forEachRemaining(listed::add);
    assertThat(listed).containsExactlyInAnyOrderElementsOf(known);
    assertThat(Docs.violations("configuration", yaml)).anyMatch(each -> each.contains("zzzzzzzz"));
    for (String key : known) {
      assertThat(Docs.text("configuration.md")).containsPattern("[`. {]" + key + "[`.:]");
    }
  }
}
