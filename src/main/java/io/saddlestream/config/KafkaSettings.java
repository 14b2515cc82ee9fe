package io.saddlestream.config;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to reach Kafka. The addresses and properties may hold {@code ${VAR}} and {@code
 * ${file:PATH}}, which stay as they are, and so out of the job's graph, until {@link #resolve}.
 *
 * @param group the consumer group, which also starts the transactional ids
 * @param properties for every Kafka client
 */
public record KafkaSettings(
    String bootstrap,
    Topics topics,
    Delivery delivery,
    String group,
    Map<String, String> properties)
    implements Serializable {
  public static final KafkaSettings DEFAULT =
      new KafkaSettings(
          "127.0.0.1:9092",
          new Topics("measurements", "noise", "estimates", "health", "rejects"),
          Delivery.EXACTLY_ONCE,
          "saddlestream",
          Map.of());

  /**
   * The names of the two topics that the job reads and of those that it writes.
   *
   * @param predictions null unless some feed predicts
   */
  public record Topics(
      String measurements,
      String noise,
      String estimates,
      String health,
      String rejects,
      @Nullable String predictions)
      implements Serializable {
    static final String PREDICTIONS = "predictions";

    public Topics(
        String measurements, String noise, String estimates, String health, String rejects) {
      this(measurements, noise, estimates, health, rejects, null);
    }

    public List<String> all() {
      return Stream.of(measurements, noise, estimates, health, rejects, predictions)
          .filter(Objects::nonNull)
          .toList();
    }

    Topics withPredictions(@Nullable String other) {
      return new Topics(measurements, noise, estimates, health, rejects, other);
    }
  }

  /** What the job promises of its output after a failure. */
  public enum Delivery {
    EXACTLY_ONCE,
    AT_LEAST_ONCE
  }

  public KafkaSettings {
    properties = Map.copyOf(properties);
  }

  /** With a topic for predictions if, and only if, there are any. */
  KafkaSettings predicting(boolean predicts) {
    String topic =
        predicts ? Objects.requireNonNullElse(topics.predictions(), Topics.PREDICTIONS) : null;
    return new KafkaSettings(bootstrap, topics.withPredictions(topic), delivery, group, properties);
  }

  public KafkaSettings withBootstrap(String other) {
    return new KafkaSettings(other, topics, delivery, group, properties);
  }

  /**
   * These settings with this process's variables and files filled in.
   *
   * @throws ConfigException if a variable is not set or a file cannot be read
   */
  public KafkaSettings resolve() {
    return resolve(System::getenv);
  }

  KafkaSettings resolve(Placeholders.Environment environment) {
    var resolved = new HashMap<String, String>();
    properties.forEach(
        (key, value) ->
            resolved.put(key, Placeholders.fill("kafka.properties." + key, value, environment)));
    String addresses = Placeholders.fill("kafka.bootstrap", bootstrap, environment);
    return new KafkaSettings(addresses, topics, delivery, group, resolved);
  }

  /** Leaves out the properties' values, which may be secrets. */
  @Override
  public String toString() {
    return "KafkaSettings[%s, %s, %s, group=%s, properties=%s]"
        .formatted(bootstrap, topics, delivery, group, new TreeSet<>(properties.keySet()));
  }
}
