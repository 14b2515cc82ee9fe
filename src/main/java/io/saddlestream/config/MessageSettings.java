package io.saddlestream.config;

import io.saddlestream.format.Dates;
import io.saddlestream.format.Limits;
import io.saddlestream.format.Text;
import io.saddlestream.format.Words;
import io.saddlestream.format.wire.AvroRecords;
import io.saddlestream.format.wire.Decoders;
import io.saddlestream.format.wire.MessageDecoder;
import io.saddlestream.format.wire.SchemaRegistry;
import io.saddlestream.format.wire.Schemas;
import io.saddlestream.format.wire.WireFormat;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The section {@code messages}: how the input topics' records are read.
 *
 * @param schemas Avro's, as JSON by their ids
 * @param registry where the others come from; or null
 */
public record MessageSettings(
    WireFormat format, Map<Integer, String> schemas, @Nullable Registry registry)
    implements Serializable {
  public static final MessageSettings DEFAULT =
      new MessageSettings(WireFormat.JSON, Map.of(), null);

  /** A schema registry. Each part may hold placeholders, which stay until a decoder is made. */
  public record Registry(String url, String user, String password, Duration patience)
      implements Serializable {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    @Override
    public String toString() {
      return "Registry[" + url + "]";
    }

    private SchemaRegistry connect() {
      return new SchemaRegistry(
          fill("url", url), fill("user", user), fill("password", password), patience);
    }

    private static String fill(String key, String value) {
      return Placeholders.fill("messages.registry." + key, value, System::getenv);
    }
  }

  public MessageSettings {
    schemas = Map.copyOf(schemas);
  }

  /** Throws ConfigException if a placeholder cannot be filled. */
  public MessageDecoder decoder(Limits limits) {
    return Decoders.of(
        format, limits, Schemas.of(schemas, registry == null ? null : registry.connect()));
  }

  static MessageSettings read(Value value) {
    var keys =
        new Section(
            value,
            "format",
            "feed-tag",
            "only",
            "time-field",
            "time-unit",
            "time-zone",
            "dates",
            "schemas",
            "registry");
    WireFormat.Kind kind =
        keys.get("format", v -> v.oneOf(WireFormat.Kind.values()), WireFormat.Kind.JSON);
    if (kind == WireFormat.Kind.JSON) {
      Stream.of("feed-tag", "only")
          .forEach(key -> keys.refuse(key, "belongs to the formats other than json"));
    }
    if (kind != WireFormat.Kind.AVRO && kind != WireFormat.Kind.FLAT) {
      keys.refuse("time-field", "belongs to the formats avro and flat");
    }
    if (kind != WireFormat.Kind.AVRO) {
      Stream.of("schemas", "registry")
          .forEach(key -> keys.refuse(key, "belongs to the format avro"));
    } else if (keys.find("schemas").isEmpty() && keys.find("registry").isEmpty()) {
      throw value.error("avro needs schemas or a registry");
    }
    var dates =
        new Dates(
            keys.find("dates").map(v -> v.oneOf(Dates.DateOrder.values())).orElse(null),
            Dates.TimeUnit.MS,
            keys.get("time-zone", MessageSettings::zone, ZoneOffset.UTC));
    var format =
        new WireFormat(
            kind,
            keys.find("feed-tag").map(Value::text).orElse(null),
            keys.get("only", Value::texts, List.of()),
            keys.find("time-field").map(Value::text).orElse(null),
            keys.find("time-unit").map(v -> v.oneOf(Dates.TimeUnit.values())).orElse(null),
            dates);
    return new MessageSettings(
        format,
        keys.get("schemas", MessageSettings::schemas, Map.of()),
        keys.find("registry").map(MessageSettings::registry).orElse(null));
  }

  private static ZoneId zone(Value value) {
    try {
      return ZoneId.of(value.text());
    } catch (DateTimeException e) {
      throw value.error("must be a zone such as Europe/Rome, or an offset such as -04:00");
    }
  }

  private static Map<Integer, String> schemas(Value value) {
    var schemas = new HashMap<Integer, String>();
    value
        .entries()
        .forEach((id, file) -> schemas.put(id.integer(0, Integer.MAX_VALUE), schema(file)));
    return schemas;
  }

  /** A relative name starts from the configuration's folder. */
  private static String schema(Value file) {
    try (InputStream in = Files.newInputStream(Path.of(file.file()).resolveSibling(file.text()))) {
      String text = Text.decode(in.readNBytes(4 << 20));
      return file.blamedFor(
          () -> {
            AvroRecords.check(text);
            return text;
          });
    } catch (IOException | InvalidPathException e) {
      throw file.error("cannot read the file " + Words.quote(file.text()));
    }
  }

  private static Registry registry(Value value) {
    Section keys =
        value.isScalar() ? null : new Section(value, "url", "user", "password", "patience");
    Value url = keys == null ? value : keys.require("url");
    if (!url.text().startsWith("${") && !url.text().matches("https?://[^\\s@/?#]+(/[^\\s?#]*)?")) {
      throw url.error(
          "must start with http:// or https://, and leave a user and a password to their own keys");
    }
    return keys == null
        ? new Registry(url.text(), "", "", Registry.PATIENCE)
        : new Registry(
            url.text(),
            keys.get("user", Value::text, ""),
            keys.get("password", Value::text, ""),
            keys.get("patience", Value::duration, Registry.PATIENCE));
  }
}
