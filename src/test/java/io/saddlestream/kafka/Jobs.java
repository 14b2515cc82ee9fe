package io.saddlestream.kafka;

import io.saddlestream.config.KafkaSettings;
import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.OptionalInt;

/** Configures jobs that share a broker and nothing else. */
final class Jobs {
  private Jobs() {}

  /** The sections kafka, state and metrics, to which a test adds its own. */
  static String yaml(String bootstrap, Path dir, String name) throws IOException {
    return """
        kafka:
          bootstrap: %1$s
          group: %2$s
          topics: {measurements: %2$s-m, noise: %2$s-n, estimates: %2$s-e, health: %2$s-h, rejects: %2$s-r}
        state: {dir: '%3$s', checkpoint-interval: 250ms}
        metrics: {host: 127.0.0.1, port: %4$d}
        """
        .formatted(bootstrap, name, dir.resolve(name), Ports.free(0, "a test"));
  }

  static Settings settings(EmbeddedBroker broker, Path dir, String name, String more)
      throws IOException {
    return SettingsReader.parse(yaml(broker.bootstrap(), dir, name) + more);
  }

  static Settings with(Settings settings, KafkaSettings kafka) {
    return settings.with(kafka);
  }

  /** With one more property for the clients. */
  static Settings with(Settings settings, String property, String value) {
    KafkaSettings kafka = settings.kafka();
    var properties = new HashMap<>(kafka.properties());
    properties.put(property, value);
    return with(
        settings,
        new KafkaSettings(
            kafka.bootstrap(), kafka.topics(), kafka.delivery(), kafka.group(), properties));
  }

  static LocalPipeline start(Settings settings) throws IOException {
    return LocalPipeline.start(settings, OptionalInt.empty());
  }

  static Scrape scrape(Settings settings) throws IOException {
    return Scrape.of(settings.metrics().port());
  }
}
