package io.saddlestream.format.wire;

import com.fasterxml.jackson.core.JsonParser;
import io.saddlestream.feed.Message;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Cells;
import io.saddlestream.format.Json;
import io.saddlestream.format.Limits;
import io.saddlestream.format.NamedFields;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An object whose own fields are the readings, as pandas and most gateways write it.
 *
 * @param own reads a record in the product's own form
 */
record FlatJson(WireFormat format, Limits limits, MessageDecoder own) implements MessageDecoder {
  private static final Set<String> OWN_LISTS =
      Set.of("values", "x", "y", "cell", "fourier", "counts", "dark", "flat");
  private static final Set<String> LEVEL = Set.of("feed", "time", "stddev", "delta");
  private static final Set<String> FORMS = Set.of("x", "frame", "angle", "hadamard", "operator");

  /** Whether the record has two numbers or more, and could not be meant in the product's form. */
  static boolean recognises(byte[] record) {
    try {
      Fields fields = Fields.of(record, WireFormat.JSON);
      return !fields.isOwn()
          && fields.numbers >= 2
          && fields.texts.keySet().stream()
              .noneMatch(name -> FORMS.contains(name.toLowerCase(Locale.ROOT)));
    } catch (BadRecordException e) {
      return false;
    }
  }

  @Override
  public List<Message> decode(byte[] record, @Nullable String feed, long time)
      throws BadRecordException {
    Fields fields = Fields.of(record, format);
    if (fields.isOwn()) {
      return own.decode(record, feed, time);
    }
    return List.of(
        fields
            .readings
            .judged(Map.of())
            .toMessage(
                format.feed(fields.texts, fields.texts.getOrDefault("feed", feed), limits),
                fields.time == null ? time : format.millis(fields.time),
                Double.NaN));
  }

  private static final class Fields {
    final NamedFields readings = new NamedFields();
    final Map<String, String> texts = new HashMap<>();
    @Nullable String time;
    int numbers;
    boolean structured;
    boolean onlyLevel = true;

    static Fields of(byte[] record, WireFormat format) throws BadRecordException {
      var fields = new Fields();
      Json.readObject(record, (name, json) -> fields.read(name, json, format));
      return fields;
    }

    private void read(String name, JsonParser json, WireFormat format)
        throws IOException, BadRecordException {
      String key = name.toLowerCase(Locale.ROOT);
      onlyLevel &= LEVEL.contains(key);
      if (json.currentToken().isStructStart()) {
        structured |= OWN_LISTS.contains(key);
        json.skipChildren();
      } else if (format.isTime(name)) {
        time = json.getValueAsString();
      } else {
        texts.put(name, json.getText());
        if (!key.equals("feed") && !name.equals(format.feedTag())) {
          numbers += Cells.isNumber(json.getText()) && !LEVEL.contains(key) ? 1 : 0;
          readings.read(name, json);
        }
      }
    }

    boolean isOwn() {
      return structured || onlyLevel;
    }
  }
}
