package io.saddlestream.config;

import io.saddlestream.config.KafkaSettings.Delivery;
import io.saddlestream.config.KafkaSettings.Topics;
import io.saddlestream.format.Limits;
import io.saddlestream.format.Text;
import io.saddlestream.format.Words;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Node;

/** Reads a configuration from YAML, or from JSON, which is YAML too. */
public final class SettingsReader {
  /** The longest configuration, which is room for thousands of entries. */
  static final int MAX_BYTES = 4 << 20;

  private static final String[] KAFKA_KEYS = {
    "bootstrap", "topics", "delivery", "group", "properties"
  };

  private SettingsReader() {}

  /**
   * Reads and validates a file.
   *
   * @throws ConfigException naming the line and the key at fault
   */
  public static Settings read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new ConfigException(file + ": a configuration may take at most 4 MiB");
      }
      return parse(Text.decode(bytes), file.toString());
    } catch (NoSuchFileException e) {
      throw new ConfigException(file + ": there is no such file");
    } catch (IOException e) {
      throw new ConfigException(file + ": cannot be read: " + e.getMessage());
    }
  }

  /**
   * Reads and validates a text.
   *
   * @throws ConfigException naming the line and the key at fault
   */
  public static Settings parse(String yaml) {
    return parse(yaml, "the configuration");
  }

  /** Reads one entry of {@code feeds} that was put together from flags, and so has no lines. */
  static FeedEntry entry(String yaml, Limits limits) {
    return FeedReader.read(new Value("", "", compose(yaml, "--set")), limits);
  }

  private static Settings parse(String yaml, String file) {
    var root =
        new Section(
            new Value(file, "", compose(yaml, file)),
            "kafka",
            "state",
            "metrics",
            "flink",
            "limits",
            "messages",
            "feeds");
    Limits limits = root.get("limits", SettingsReader::limits, Limits.DEFAULT);
    var settings =
        new Settings(
            root.get("kafka", SettingsReader::kafka, KafkaSettings.DEFAULT),
            root.get("state", SettingsReader::state, Settings.State.DEFAULT),
            root.get("metrics", SettingsReader::metrics, Settings.Metrics.DEFAULT),
            root.get("flink", value -> value.options(";"), Map.of()),
            limits,
            feeds(root.require("feeds"), limits),
            root.get("messages", MessageSettings::read, MessageSettings.DEFAULT));
    List<String> topics = settings.kafka().topics().all();
    for (String topic : topics) {
      if (Collections.frequency(topics, topic) > 1) {
        throw new Section(root.require("kafka"), KAFKA_KEYS)
            .require("topics")
            .error(Words.quote(topic) + " is named twice; each topic needs its own name");
      }
    }
    return settings;
  }

  /** Builds nodes only, so no tag in the text can make the parser create an object. */
  private static Node compose(String yaml, String file) {
    var options = new LoaderOptions();
    options.setCodePointLimit(MAX_BYTES);
    options.setNestingDepthLimit(Limits.NESTING);
    options.setMaxAliasesForCollections(10_000);
    options.setMergeOnCompose(true);
    // A line that ends in a no-break space, or is indented by some, was pasted from a web page.
    String plain = yaml.replace('\u00A0', ' ');
    try {
      Node root = new Yaml(options).compose(new StringReader(plain));
      if (root == null) {
        throw new ConfigException(file + ": is empty, and needs at least 'feeds'");
      }
      return root;
    } catch (MarkedYAMLException e) {
      // The parser's own message quotes the line, which may hold a password.
      String line =
          e.getProblemMark() == null ? "" : ", line " + (e.getProblemMark().getLine() + 1);
      throw new ConfigException(file + line + ": invalid YAML: " + explain(e));
    } catch (YAMLException e) {
      throw new ConfigException(file + ": invalid YAML: " + e.getMessage());
    }
  }

  private static String explain(MarkedYAMLException e) {
    String problem = String.valueOf(e.getProblem());
    if (problem.contains("TAB")) {
      return "indent with spaces, not with tabs";
    }
    if (String.valueOf(e.getContext()).contains("alias") || problem.contains("alias")) {
      return "a value that starts with * refers to an anchor; put a pattern in quotes, as \"*\"";
    }
    return Words.printable(problem);
  }

  private static List<FeedEntry> feeds(Value list, Limits limits) {
    var entries = new ArrayList<FeedEntry>();
    for (Value value : list.list()) {
      FeedEntry entry = FeedReader.read(value, limits);
      for (FeedEntry earlier : entries) {
        if (earlier.match().equals("*") || earlier.match().equals(entry.match())) {
          throw value.error(
              "can never apply, because an earlier entry matches "
                  + Words.quote(earlier.match())
                  + "; the first match wins, so put the more specific entry first");
        }
      }
      entries.addAll(entry.byTarget());
    }
    if (entries.isEmpty()) {
      throw list.error("needs at least one entry");
    }
    return entries;
  }

  private static KafkaSettings kafka(Value value) {
    var kafka = new Section(value, KAFKA_KEYS);
    KafkaSettings defaults = KafkaSettings.DEFAULT;
    return new KafkaSettings(
        kafka.get("bootstrap", SettingsReader::bootstrap, defaults.bootstrap()),
        kafka.get("topics", SettingsReader::topics, defaults.topics()),
        kafka.get("delivery", v -> v.oneOf(Delivery.values()), defaults.delivery()),
        kafka.get("group", SettingsReader::kafkaName, defaults.group()),
        kafka.get("properties", v -> v.options(","), Map.of()));
  }

  private static String bootstrap(Value value) {
    List<Value> items = value.isScalar() ? List.of(value) : value.list();
    String addresses = String.join(",", items.stream().map(Value::text).toList()).replace(" ", "");
    for (String address : addresses.split(",", -1)) {
      if (!addresses.contains("${") && !address.matches(".+:\\d{1,5}")) {
        throw value.error("must be host:port, or several of them, not " + Words.quote(address));
      }
    }
    return addresses;
  }

  private static Topics topics(Value value) {
    var section =
        new Section(
            value, "measurements", "noise", "estimates", "health", "rejects", "predictions");
    Topics defaults = KafkaSettings.DEFAULT.topics();
    return new Topics(
        section.get("measurements", SettingsReader::kafkaName, defaults.measurements()),
        section.get("noise", SettingsReader::kafkaName, defaults.noise()),
        section.get("estimates", SettingsReader::kafkaName, defaults.estimates()),
        section.get("health", SettingsReader::kafkaName, defaults.health()),
        section.get("rejects", SettingsReader::kafkaName, defaults.rejects()),
        section.find("predictions").map(SettingsReader::kafkaName).orElse(null));
  }

  private static String kafkaName(Value value) {
    if (!value.text().matches("(?!\\.{1,2}$)[\\w.-]{1,249}")) {
      throw value.error("may have only ASCII letters, digits, '.', '_' and '-', 249 at most");
    }
    return value.text();
  }

  private static Settings.State state(Value value) {
    var state = new Section(value, "dir", "checkpoint-interval", "idle-expiry", "backlog-bytes");
    Settings.State defaults = Settings.State.DEFAULT;
    if (state.find("dir").filter(dir -> dir.text().isBlank()).isPresent()) {
      throw state.require("dir").error("cannot be empty");
    }
    // Flink refuses a shorter interval.
    if (state.find("checkpoint-interval").filter(v -> v.duration().toMillis() < 10).isPresent()) {
      throw state.require("checkpoint-interval").error("must be at least 10ms");
    }
    return new Settings.State(
        state.get("dir", Value::text, defaults.dir()),
        state.get("checkpoint-interval", Value::duration, defaults.checkpointInterval()),
        state
            .find("idle-expiry")
            .filter(expiry -> !expiry.word().equals("never"))
            .map(Value::duration)
            .orElse(null),
        state.get("backlog-bytes", v -> v.bytes(1024, 1L << 40), defaults.backlogBytes()));
  }

  private static Settings.Metrics metrics(Value value) {
    var metrics = new Section(value, "enabled", "host", "port", "max-feeds");
    Settings.Metrics defaults = Settings.Metrics.DEFAULT;
    return new Settings.Metrics(
        metrics.get("enabled", Value::flag, defaults.enabled()),
        metrics.get("port", port -> port.integer(1, 65_535), defaults.port()),
        metrics.get("max-feeds", most -> most.integer(0, Integer.MAX_VALUE), defaults.maxFeeds()),
        metrics.get("host", Value::text, defaults.host()));
  }

  private static Limits limits(Value value) {
    var limits =
        new Section(
            value,
            "record-bytes",
            "name-length",
            "unknowns",
            "horizon-rows",
            "horizon-bytes",
            "feeds",
            "part-bytes",
            "backlog-bytes");
    Limits defaults = Limits.DEFAULT;
    return new Limits(
        limits.get("record-bytes", v -> (int) v.bytes(1024, 1 << 30), defaults.recordBytes()),
        limits.get("name-length", v -> v.integer(1, 10_000), defaults.nameLength()),
        limits.get("unknowns", v -> v.integer(1, 1 << 27), defaults.unknowns()),
        limits.get("horizon-rows", Value::count, defaults.horizonRows()),
        limits.get("horizon-bytes", v -> v.bytes(1024, 1L << 40), defaults.horizonBytes()),
        limits.get("feeds", Value::count, defaults.feeds()),
        limits.get("part-bytes", v -> (int) v.bytes(65_536, 1 << 30), defaults.partBytes()),
        limits.get("backlog-bytes", v -> v.bytes(1024, 1L << 40), defaults.backlogBytes()));
  }
}
