package io.saddlestream.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlestream.config.ConfigException;
import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.job.FlinkOptions;
import io.saddlestream.job.Traffic;
import java.util.List;
import org.junit.jupiter.api.Test;

class OptionCheckTest {
  @Test
  void aMisspeltNameGetsAWarningWithTheNearest() {
    assertThat(
            check("kafka: {properties: {securty.protocol: SSL}}, flink: {paralelism.default: 2}"))
        .satisfiesExactly(
            kafka -> assertThat(kafka).endsWith("did you mean 'security.protocol'?"),
            flink -> assertThat(flink).endsWith("did you mean 'parallelism.default'?"));
  }

  @Test
  void aBadValueIsAnError() {
    assertThatThrownBy(() -> check("kafka: {properties: {isolation.level: read_comitted}}"))
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll("isolation.level", "read_committed");
    assertThatThrownBy(() -> check("flink: {parallelism.default: many}"))
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll("parallelism.default", "many");
  }

  @Test
  void placeholdersPlugInsAndTheJobsOwnOptionsPass() {
    assertThat(
            check(
                "kafka: {properties: {linger.ms: '${LINGER}', client.id.prefix: a, sasl.login.class:"
                    + " org.example.Login}}, flink: {s3.endpoint: x, state.checkpoints.dir: /x}"))
        .isEmpty();
    assertThat(OptionCheck.flink(FlinkOptions.forRun(Settings.of(List.of())).toMap())).isEmpty();
  }

  private static List<String> check(String sections) {
    return OptionCheck.warnings(
        SettingsReader.parse("{%s, feeds: [%s]}".formatted(sections, Traffic.PROBES)));
  }
}
