package io.saddlestream.format;

import io.saddlestream.feed.Prediction;

/** Writes predictions as JSON. */
public final class PredictionWriter {
  private PredictionWriter() {}

  /** One line, without its line end. */
  public static byte[] write(Prediction prediction) {
    return Json.object(
        160,
        json -> {
          json.writeStringField("feed", prediction.feed());
          json.writeNumberField("time", prediction.time());
          if (!prediction.target().isEmpty()) {
            json.writeStringField("target", prediction.target());
          }
          Json.number(json, "y", prediction.y());
          Json.number(json, "low", prediction.low());
          Json.number(json, "high", prediction.high());
          json.writeNumberField("sequence", prediction.sequence());
          json.writeStringField("status", prediction.status().label());
        });
  }
}
