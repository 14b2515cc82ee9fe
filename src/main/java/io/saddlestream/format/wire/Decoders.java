package io.saddlestream.format.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlestream.format.Limits;
import io.saddlestream.format.MessageReader;
import java.util.List;
import java.util.regex.Pattern;

/** Makes the decoder of a wire format. */
public final class Decoders {
  private static final Pattern POINT =
      Pattern.compile(
          "\\s*+(?:\\\\.|[^\\s,;\"#\\\\])++(,(?:\\\\.|[^ =\\\\])++=(?:\\\\.|[^ ,\\\\])++)*+ ++(?:\\\\.|[^ =,\\\\])++=[-\\d.\"tTfF]");
  private static final Pattern OWN = Pattern.compile("\"(x|y|values)\"\\s*:\\s*[\\[{]");
  private static final Pattern FIELDS = Pattern.compile("\"fields\"\\s*:\\s*\\{");

  private Decoders() {}

  /** With the schemas that Avro needs; the other formats never ask for one. */
  public static MessageDecoder of(WireFormat format, Limits limits, Schemas schemas) {
    MessageReader own = format.reader(limits);
    MessageDecoder json = (record, feed, time) -> List.of(own.read(record, feed, time));
    return switch (format.kind()) {
      case JSON -> json;
      case FLAT -> new FlatJson(format, limits, json);
      case TELEGRAF -> new TelegrafJson(format, limits, json);
      case INFLUX -> new LineProtocol(format, limits, json);
      case AVRO -> new AvroRecords(format, limits, schemas, json);
    };
  }

  /** The format that a line of a file shows, or else the product's own. */
  public static WireFormat.Kind recognise(String line) {
    if (!line.stripLeading().startsWith("{")) {
      return POINT.matcher(line).lookingAt() ? WireFormat.Kind.INFLUX : WireFormat.Kind.JSON;
    }
    if (OWN.matcher(line).find()) {
      return WireFormat.Kind.JSON;
    }
    if (FIELDS.matcher(line).find() && line.contains("\"name\"")) {
      return WireFormat.Kind.TELEGRAF;
    }
    return FlatJson.recognises(line.getBytes(UTF_8)) ? WireFormat.Kind.FLAT : WireFormat.Kind.JSON;
  }
}
