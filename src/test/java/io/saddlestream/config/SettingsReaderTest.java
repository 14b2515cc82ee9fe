package io.saddlestream.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlestream.feed.Extent;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Model;
import io.saddlestream.format.Encoding;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Geometry;
import io.saddlestream.regularizer.Bias;
import io.saddlestream.solver.Iterate;
import io.saddlestream.solver.Precision;
import io.saddlestream.solver.Steps;
import io.saddlestream.solver.Stop;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsReaderTest {
  private static final String FEEDS = "feeds: [{shape: [5], regularizer: l1}]\n";

  @TempDir Path folder;

  private static FeedSettings feed(String keys) {
    return SettingsReader.parse("feeds: [{" + keys + "}]").feed("any").orElseThrow();
  }

  @Test
  void shapeAndRegularizerAreEnough() {
    Settings settings = SettingsReader.parse(FEEDS);
    assertThat(settings.kafka()).isEqualTo(KafkaSettings.DEFAULT);
    assertThat(settings.feed("any"))
        .contains(
            new FeedSettings(
                Model.builder(Shape.vector(5), Bias.of("l1")).build(),
                new Extent.Rows(20),
                new Extent.Rows(200)));
  }

  @Test
  void readsAFeedsKeys() {
    FeedSettings feed =
        feed(
            """
            shape: [4, 6], regularizer: TV, nonnegative: yes, anisotropic: true,
            window: {duration: 1.5s, timeout: 2min}, horizon: {messages: 1_000},
            stop: {rule: fixed, iterations: 1e2}, iterate: last, precision: double,
            steps: {tau: 2e-2, sigma: .5}, max_iterations: 500,
            geometry: {beam: fan, centre: 3, source-to-axis: 30, source-to-detector: 90}
            """);
    Model model =
        Model.builder(
                Shape.matrix(4, 6), new Bias("tv", true, "none", Map.of("anisotropic", "true")))
            .stop(new Stop.Fixed(100))
            .iterate(Iterate.LAST)
            .precision(Precision.DOUBLE)
            .steps(new Steps(0.02, 0.5))
            .maxIterations(500)
            .geometry(new Geometry.Fan(3, 1, 30, 90))
            .build();
    assertThat(feed)
        .isEqualTo(
            new FeedSettings(
                model,
                new Extent.Duration(1500),
                new Extent.Messages(1000),
                Duration.ofMinutes(2)));
  }

  @Test
  void defaultWindowsSuitTheInstrument() {
    assertThat(feed("shape: [7, 9], regularizer: nuclear, rolling: true"))
        .extracting(FeedSettings::window, FeedSettings::horizon)
        .containsExactly(new Extent.Rows(7), new Extent.Unbounded());
    assertThat(feed("shape: [9, 9], regularizer: tv, geometry: {beam: parallel}"))
        .extracting(FeedSettings::window, FeedSettings::horizon)
        .containsExactly(new Extent.Messages(10), new Extent.Messages(180));
    assertThat(feed("shape: [9], regularizer: l1, horizon: {rows: 5}").window())
        .isEqualTo(new Extent.Rows(5));
  }

  @Test
  void theFirstMatchingEntryAppliesAndEntriesCanShareKeys() {
    Settings settings =
        SettingsReader.parse(
            """
            feeds:
              - &probe {match: "probe-?", shape: [5], regularizer: l1}
              - {<<: *probe, match: "probe-*.raw", encoding: float32}
              - {<<: *probe, match: no, shape: 3}
            """);
    assertThat(settings.encoding("probe-😀")).isEqualTo(Encoding.PLAIN);
    assertThat(settings.encoding("probe-1.raw.raw")).isEqualTo(Encoding.FLOAT32);
    assertThat(settings.feed("no").orElseThrow().model().shape().size()).isEqualTo(3);
    assertThat(settings.feed("probe-1xraw")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          regulariser: l2                      | unknown key 'regulariser'; did you mean 'regularizer'?
          shape: [6]                           | 'shape' is given twice
          window: 20                           | feeds[0].window: needs its unit
          window: {rows: 0}                    | window.rows: must be a whole number from 1 on
          window: {rows: 2, messages: 1}       | cannot go with rows
          window: {duration: 5}                | must be a time with its unit
          window: {rows: 9}, horizon: {rows: 3}| the horizon is shorter than the window
          horizon: {rows: 99999999}            | limits.horizon-rows
          stop: fixed                          | needs its count
          stop: {rule: holdout, c: 3}          | belongs to the rule a-priori
          stop: {rule: discrepency}            | did you mean 'discrepancy'?
          steps: {tau: 0,5, sigma: 1}          | write numbers with a decimal point
          steps: {tau: .nan, sigma: 1}         | steps.tau: must be a number
          intercept: maybe                     | must be true or false
          rolling: true                        | rolling needs a shape of [height, width]
          blur: {kernel: [1, 1]}               | must have odd sides
          l1-ratio: 0.5                        | does not take l1-ratio
          match: “probe-*”                     | curly quotes
          match: *                             | put a pattern in quotes
          """)
  void aBadFeedIsRefusedWithItsLineAndCause(String keys, String cause) {
    String yaml = "feeds:\n  - {shape: [5], regularizer: l1, " + keys + "}";
    assertThatThrownBy(() -> SettingsReader.parse(yaml))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("line 2")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          kafka: {bootstrap: localhost}           | must be host:port
          kafka: {topics: {noise: measurements}}  | is named twice
          kafka: {topics: {noise: a/b}}           | may have only ASCII letters
          kafka: {delivery: once}                 | kafka.delivery
          metrics: {port: 70000}                  | from 1 to 65535
          state: {checkpoint-interval: 1ms}       | at least 10ms
          limits: {record-bytes: 5 apples}        | must be a size
          limits: {unknowns: 4}                   | limits.unknowns, 4
          metric: {}                              | did you mean 'metrics'?
          flink: !!java.net.URL [a]               | invalid YAML
          """)
  void aBadSectionIsRefused(String section, String cause) {
    assertThatThrownBy(() -> SettingsReader.parse(section + "\n" + FEEDS))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void anEntryThatCanNeverApplyIsRefused() {
    String yaml = "feeds: [&a {shape: 1, regularizer: l1}, {<<: *a, match: b}]";
    assertThatThrownBy(() -> SettingsReader.parse(yaml)).hasMessageContaining("can never apply");
  }

  @Test
  void sizeNestingAndAliasesAreBounded() throws Exception {
    Path huge = Files.write(folder.resolve("huge.yaml"), new byte[SettingsReader.MAX_BYTES + 1]);
    assertThatThrownBy(() -> SettingsReader.read(huge)).hasMessageContaining("at most 4 MiB");
    assertThatThrownBy(() -> SettingsReader.parse("flink: " + "[".repeat(10_000)))
        .isInstanceOf(ConfigException.class);
    var doubling = new StringBuilder(FEEDS + "flink:\n  k0: &k0 {}\n");
    for (int i = 1; i < 60; i++) {
      doubling.append("  k%d: &k%d {a: *k%d, b: *k%d}\n".formatted(i, i, i - 1, i - 1));
    }
    assertThatThrownBy(() -> SettingsReader.parse(doubling.toString()))
        .isInstanceOf(ConfigException.class);
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,false", "windows-1252,false"})
  void readsTheFileAsWindowsEditorsSaveIt(String charset, boolean marked) throws Exception {
    String yaml = "feeds:\r\n  - match: sonde-é\r\n    shape: [5]\r\n    regularizer: l1\r\n";
    byte[] saved = ((marked ? "\uFEFF" : "") + yaml).getBytes(Charset.forName(charset));
    Path file = Files.write(folder.resolve("job.yaml"), saved);
    assertThat(SettingsReader.read(file).feed("sonde-é")).isPresent();
  }

  @Test
  void secretsAreFilledInLateAndNeverShown() throws Exception {
    Path secret = Files.writeString(folder.resolve("secret"), "s3$cret\n");
    KafkaSettings kafka =
        SettingsReader.parse(
                FEEDS
                    + "kafka: {properties: {a: '${USER_NAME}:${file:%s}', b: {c: '${UNSET:-x}'}}}"
                        .formatted(secret))
            .kafka();
    KafkaSettings resolved = kafka.resolve(Map.of("USER_NAME", "me")::get);
    assertThat(resolved.properties()).isEqualTo(Map.of("a", "me:s3$cret", "b.c", "x"));
    assertThat(resolved.toString()).doesNotContain("s3$cret");
    assertThatThrownBy(() -> kafka.resolve(name -> null))
        .hasMessage("kafka.properties.a: the environment variable USER_NAME is not set");
    assertThatThrownBy(() -> SettingsReader.parse("kafka: {properties: {password: \"hunter2}}"))
        .message()
        .doesNotContain("hunter2");
  }
}
