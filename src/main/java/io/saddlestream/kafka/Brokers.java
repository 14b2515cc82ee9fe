package io.saddlestream.kafka;

import io.saddlestream.config.ConfigException;
import io.saddlestream.config.KafkaSettings;
import io.saddlestream.job.LocalCluster;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.utils.Utils;

/** Reaches the configured Kafka cluster, or says in one line why it cannot. */
public final class Brokers {
  private static final int CONNECT_MILLIS = 3_000;
  private static final int ANSWER_MILLIS = 15_000;

  private Brokers() {}

  /** The properties of any client, with the placeholders filled in. */
  public static Properties clientProperties(KafkaSettings kafka) {
    KafkaSettings resolved = kafka.resolve();
    var properties = new Properties();
    properties.putAll(resolved.properties());
    properties.put("bootstrap.servers", resolved.bootstrap());
    return properties;
  }

  /** Connects and authenticates, and returns the names of the cluster's topics. */
  public static Set<String> check(KafkaSettings kafka) throws IOException {
    Admin admin = connect(kafka);
    try {
      return get(admin.listTopics().names(), kafka, "list its topics");
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  /** Those of the job's topics that the cluster lacks. */
  public static List<String> missingTopics(KafkaSettings kafka) throws IOException {
    var missing = new ArrayList<>(kafka.topics().all());
    missing.removeAll(check(kafka));
    return missing;
  }

  /** Creates those of the job's topics that are missing, with the cluster's defaults. */
  public static void createTopics(KafkaSettings kafka) throws IOException {
    Admin admin = connect(kafka);
    try {
      Set<String> existing = get(admin.listTopics().names(), kafka, "list its topics");
      List<NewTopic> missing =
          kafka.topics().all().stream()
              .filter(topic -> !existing.contains(topic))
              .map(topic -> new NewTopic(topic, Optional.empty(), Optional.empty()))
              .toList();
      for (var created : admin.createTopics(missing).values().entrySet()) {
        try {
          get(created.getValue(), kafka, "create the topic " + created.getKey());
        } catch (IOException e) {
          if (!(e.getCause() instanceof TopicExistsException)) {
            throw e;
          }
        }
      }
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  /** Throws unless some bootstrap address takes a connection. Kafka's clients would only retry. */
  static void reach(KafkaSettings kafka) throws IOException {
    String bootstrap = kafka.resolve().bootstrap();
    String why = "";
    for (String entry : bootstrap.split(",", -1)) {
      String host = Utils.getHost(entry.strip());
      Integer port = Utils.getPort(entry.strip());
      if (host == null || port == null || port > 65_535) {
        throw new ConfigException("kafka.bootstrap must be host:port, not " + entry);
      }
      try (var socket = new Socket()) {
        socket.connect(new InetSocketAddress(host, port), CONNECT_MILLIS);
        return;
      } catch (IOException e) {
        why = e instanceof UnknownHostException ? "unknown host" : String.valueOf(e.getMessage());
      }
    }
    throw new IOException(
        "cannot reach Kafka at %s (%s); see kafka.bootstrap".formatted(bootstrap, why));
  }

  private static Admin connect(KafkaSettings kafka) throws IOException {
    Properties properties = clientProperties(kafka);
    reach(kafka);
    properties.put("default.api.timeout.ms", ANSWER_MILLIS);
    properties.put("request.timeout.ms", ANSWER_MILLIS);
    try {
      return Admin.create(properties);
    } catch (KafkaException e) {
      String why = LocalCluster.describe(e);
      // The parser's messages quote words of the line, and any of them may be the password.
      if (why.contains("JAAS") || why.contains("control flag")) {
        throw new ConfigException(
            "kafka.properties: sasl.jaas.config is missing or malformed; it has the form"
                + " MODULE required username=\"...\" password=\"...\";");
      }
      throw new ConfigException("kafka.properties: " + why);
    }
  }

  private static <T> T get(KafkaFuture<T> answer, KafkaSettings kafka, String task)
      throws IOException {
    try {
      return answer.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    } catch (ExecutionException e) {
      String at = "Kafka at " + kafka.resolve().bootstrap();
      Throwable cause = e.getCause();
      if (cause instanceof TimeoutException) {
        throw new IOException(
            at
                + " takes connections but does not answer; check security.protocol in"
                + " kafka.properties, and the broker's advertised.listeners",
            cause);
      }
      String what = cause instanceof AuthenticationException ? "authenticate" : task;
      throw new IOException(
          "%s: cannot %s: %s".formatted(at, what, LocalCluster.describe(e)), cause);
    }
  }
}
