package io.saddlestream.format.wire;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.saddlestream.feed.Message;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Json;
import io.saddlestream.format.Limits;
import io.saddlestream.format.NamedFields;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Telegraf's JSON: an object of name, tags, fields and timestamp, or a batch of them as metrics.
 *
 * @param own reads a record that is neither
 */
record TelegrafJson(WireFormat format, Limits limits, MessageDecoder own)
    implements MessageDecoder {
  @Override
  public List<Message> decode(byte[] record, @Nullable String feed, long time)
      throws BadRecordException {
    var single = new Metric();
    var batch = new ArrayList<Metric>();
    Json.readObject(
        record,
        (name, json) -> {
          if (!name.equals("metrics") || json.currentToken() != JsonToken.START_ARRAY) {
            single.read(name, json);
            return;
          }
          while (json.nextToken() == JsonToken.START_OBJECT) {
            var metric = new Metric();
            Json.readFields(json, metric);
            batch.add(metric);
          }
          if (json.currentToken() != JsonToken.END_ARRAY) {
            throw new BadRecordException("metrics must be a list of objects");
          }
        });
    if (batch.isEmpty() && single.fields == null) {
      return own.decode(record, feed, time);
    }
    var messages = new ArrayList<Message>();
    for (Metric metric : batch.isEmpty() ? List.of(single) : batch) {
      if (metric.fields == null) {
        throw new BadRecordException("a metric has no fields");
      }
      if (format.reads(metric.name)) {
        messages.add(
            format.point(
                metric.name.isEmpty() ? feed : metric.name,
                metric.tags,
                metric.fields,
                metric.time == null ? time : format.millis(metric.time),
                limits));
      }
    }
    return messages;
  }

  private static final class Metric implements Json.FieldReader {
    final Map<String, String> tags = new HashMap<>();
    String name = "";
    @Nullable NamedFields fields;
    @Nullable String time;

    @Override
    public void read(String key, JsonParser json) throws IOException, BadRecordException {
      boolean object = json.currentToken() == JsonToken.START_OBJECT;
      if (key.equals("fields") && object) {
        fields = new NamedFields();
        Json.readFields(json, fields::read);
      } else if (key.equals("tags") && object) {
        Json.readFields(
            json,
            (tag, value) -> {
              tags.put(tag, value.getValueAsString(""));
              value.skipChildren();
            });
      } else {
        name = key.equals("name") ? json.getValueAsString("") : name;
        time = key.equals("timestamp") ? json.getValueAsString() : time;
        json.skipChildren();
      }
    }
  }
}
