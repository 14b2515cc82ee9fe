package io.saddlestream.format;

import io.saddlestream.feed.Prediction;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Reads what {@link PredictionWriter} writes. */
public final class PredictionReader {
  private PredictionReader() {}

  public static Prediction read(byte[] record) throws BadRecordException {
    var fields = new HashMap<String, String>();
    Json.readObject(
        record,
        (name, json) -> {
          fields.put(name, json.getText());
          json.skipChildren();
        });
    String status = fields.getOrDefault("status", Prediction.Status.OK.label());
    try {
      return new Prediction(
          fields.getOrDefault("feed", ""),
          Long.parseLong(fields.getOrDefault("time", "")),
          number(fields, "y"),
          number(fields, "low"),
          number(fields, "high"),
          Long.parseLong(fields.getOrDefault("sequence", "")),
          Arrays.stream(Prediction.Status.values())
              .filter(each -> each.label().equals(status))
              .findFirst()
              .orElseThrow(() -> new BadRecordException("a prediction has an unknown status")),
          fields.getOrDefault("target", ""));
    } catch (NumberFormatException e) {
      throw new BadRecordException("a prediction lacks one of its numbers");
    }
  }

  private static double number(Map<String, String> fields, String name) {
    String text = fields.getOrDefault(name, "null");
    return text.equals("null") ? Double.NaN : Double.parseDouble(text);
  }
}
