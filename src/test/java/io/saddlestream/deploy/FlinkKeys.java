package io.saddlestream.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlestream.kafka.OptionCheck;
import java.util.Map;
import org.apache.flink.metrics.reporter.MetricReporterFactory;

/** Flink ignores an option that it does not know, so a misspelt one must be caught here. */
final class FlinkKeys {

  private FlinkKeys() {}

  /** Each key is known to the Flink that we build against, and its value parses. */
  static void check(Map<String, String> options) throws ReflectiveOperationException {
    assertThat(OptionCheck.flink(options)).isEmpty();
    assertThat(Class.forName(options.get("metrics.reporter.prom.factory.class")))
        .isAssignableTo(MetricReporterFactory.class);
    assertThat(options).containsEntry("metrics.reporter.prom.filterLabelValueCharacters", "false");
  }
}
