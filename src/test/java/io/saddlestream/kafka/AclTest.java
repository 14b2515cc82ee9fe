package io.saddlestream.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlestream.config.KafkaSettings;
import io.saddlestream.config.Settings;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.Question;
import io.saddlestream.job.Traffic;
import io.saddlestream.operator.Design;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The job with exactly the rights that the manual's table lists. */
@Tag("slow")
class AclTest {
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"%s\""
          + " password=\"secret\"";

  @TempDir Path dir;

  @Test
  void theDocumentedRightsSufficeToRunAndToRecover() throws Exception {
    Map<String, String> guarded =
        Map.of(
            "listener.security.protocol.map", "CLIENT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
            "sasl.enabled.mechanisms", "PLAIN",
            "sasl.mechanism.inter.broker.protocol", "PLAIN",
            "listener.name.client.plain.sasl.jaas.config",
                LOGIN.formatted("admin") + " user_admin=\"secret\" user_job=\"secret\";",
            "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
            "super.users", "User:admin;User:ANONYMOUS");
    try (var broker = EmbeddedBroker.start(dir.resolve("broker"), 0, guarded);
        var log = new Log()) {
      Settings open =
          Jobs.settings(
              broker,
              dir,
              "plant",
              "feeds: [" + Traffic.PROBES.replace("{shape", "{predict: true, shape") + "]");
      KafkaSettings root = as("admin", open).kafka();
      try (var client = new Client(root, 1);
          Admin admin = Admin.create(Brokers.clientProperties(root))) {
        admin.createAcls(documented(root)).all().get();
        List<Message> messages = Traffic.rows(Traffic.names(2), 20);
        client.send(messages.subList(0, 20));
        try (var job = Jobs.start(as("job", open))) {
          client.awaitEstimates(4);
          job.cluster().close();
        }
        client.send(messages.subList(20, 40));
        try (var job = Jobs.start(as("job", open))) {
          var row = (Design.Dense) ((Measurement) messages.get(0)).design();
          client.send(List.of(new Question("probe-0", 20, row)));
          client.assertAsUnbroken(open, messages);
          assertThat(client.predictions).hasSize(1);
          assertThat(Jobs.scrape(open).job("numRestarts")).isZero();
        }
        assertThat(log.lines).noneMatch(line -> line.contains("uthoriz"));
        assertThat(admin.listConsumerGroupOffsets("plant").partitionsToOffsetAndMetadata().get())
            .isNotEmpty();
      }
    }
  }

  private static Settings as(String user, Settings settings) {
    Settings secured = Jobs.with(settings, "security.protocol", "SASL_PLAINTEXT");
    secured = Jobs.with(secured, "sasl.mechanism", "PLAIN");
    return Jobs.with(secured, "sasl.jaas.config", LOGIN.formatted(user) + ";");
  }

  private static List<AclBinding> documented(KafkaSettings kafka) throws IOException {
    List<String> topics = kafka.topics().all();
    Map<String, List<ResourcePattern>> resources =
        Map.of(
            "The input topics: `measurements`, `noise`",
                literal(ResourceType.TOPIC, topics.subList(0, 2)),
            "The output topics: `estimates`, `health`, `rejects` and, if a feed predicts, `predictions`",
                literal(ResourceType.TOPIC, topics.subList(2, topics.size())),
            "The group `kafka.group`", literal(ResourceType.GROUP, List.of(kafka.group())),
            "Transactional ids that start with `kafka.group`",
                List.of(
                    new ResourcePattern(
                        ResourceType.TRANSACTIONAL_ID, kafka.group(), PatternType.PREFIXED)));
    var bindings = new ArrayList<AclBinding>();
    for (String line : Files.readAllLines(Path.of("docs/operations.md"))) {
      String[] cells = line.split(" ?\\| ?", -1);
      if (cells.length == 4 && resources.containsKey(cells[1])) {
        for (String right : cells[2].split(", ", -1)) {
          var entry =
              new AccessControlEntry(
                  "User:job", "*", AclOperation.fromString(right), AclPermissionType.ALLOW);
          resources.get(cells[1]).forEach(on -> bindings.add(new AclBinding(on, entry)));
        }
      }
    }
    return bindings;
  }

  private static List<ResourcePattern> literal(ResourceType type, List<String> names) {
    return names.stream().map(n -> new ResourcePattern(type, n, PatternType.LITERAL)).toList();
  }
}
