package io.saddlestream.live;

import com.fasterxml.jackson.core.JsonGenerator;
import io.saddlestream.feed.Annotation;
import io.saddlestream.feed.Health;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.Json;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** What the page asks of the board. These records are the page's own, and no public format. */
final class BoardJson {
  private static final int SPARK_POINTS = 60;

  private BoardJson() {}

  static byte[] feeds(Board board) {
    return Json.object(
        4096,
        json -> {
          json.writeBooleanField("partial", board.isPartial());
          json.writeArrayFieldStart("feeds");
          for (List<Board.View> slices : board.listed()) {
            Board.View view =
                Collections.max(
                    slices,
                    Comparator.comparingInt(
                            (Board.View each) -> each.newest().health().status().severity())
                        .thenComparingLong(each -> each.receivedNanos));
            json.writeStartObject();
            writeHeading(json, view);
            writeSeries(json, "spark", view, SPARK_POINTS, point -> point.health().delta());
            json.writeEndObject();
          }
          json.writeEndArray();
        });
  }

  static byte[] feed(Board.View view, Optional<Simulator.Feed> simulated) {
    return Json.object(
        1 << 16,
        json -> {
          writeHeading(json, view);
          Health health = view.newest().health();
          json.writeBooleanField("rolling", view.rolling);
          json.writeNumberField("rows", health.rows());
          json.writeNumberField("memory", health.memory());
          json.writeNumberField("outliers", health.outliers());
          json.writeBooleanField("deltaReported", health.deltaReported());
          json.writeStringField("stopReason", health.stopReason().label());
          Json.number(json, "solveSeconds", health.solveSeconds());
          json.writeNumberField("height", view.w.height());
          json.writeNumberField("width", view.w.width());
          writePicture(json, "w", view.w);
          if (view.truth != null) {
            writePicture(json, "truth", view.truth);
          }
          writeNames(json, view);
          writeHistory(json, view);
          if (simulated.isPresent()) {
            json.writeStringField("description", simulated.get().description());
            Json.number(json, "noise", simulated.get().noise());
            json.writeBooleanField("sweeps", simulated.get().sweeps());
          }
        });
  }

  private static void writeHeading(JsonGenerator json, Board.View view) throws IOException {
    json.writeStringField("name", view.title());
    if (view.slice != null) {
      json.writeNumberField("slice", view.slice.index());
      json.writeNumberField("slices", view.slice.count());
    }
    json.writeNumberField("sequence", view.newest().sequence());
    json.writeStringField("status", view.newest().health().status().label());
    json.writeNumberField("age", (System.nanoTime() - view.receivedNanos) / 1e9);
    json.writeArrayFieldStart("shape");
    for (int side : view.shape.dimensions()) {
      json.writeNumber(side);
    }
    json.writeEndArray();
  }

  private static void writeHistory(JsonGenerator json, Board.View view) throws IOException {
    int all = Board.HISTORY;
    json.writeObjectFieldStart("history");
    writeSeries(json, "sequence", view, all, point -> (double) point.sequence());
    writeSeries(json, "rows", view, all, point -> point.health().rows());
    writeSeries(json, "delta", view, all, point -> point.health().delta());
    writeSeries(json, "residual", view, all, point -> point.health().residual());
    writeSeries(json, "iterations", view, all, point -> point.health().iterations());
    writeSeries(json, "stoppingTime", view, all, point -> stoppingTime(point.health()));
    writeSeries(json, "predictionRmse", view, all, point -> point.health().predictionRmse());
    writeSeries(json, "error", view, all, Board.Point::error);
    json.writeEndObject();
  }

  /** For δ = 0 it has no bound, and no place on a chart. */
  private static double stoppingTime(Health health) {
    return health.stoppingTime() > Integer.MAX_VALUE ? Double.NaN : (double) health.stoppingTime();
  }

  private static void writeSeries(
      JsonGenerator json,
      String field,
      Board.View view,
      int most,
      ToDoubleFunction<Board.Point> value)
      throws IOException {
    double[] values = view.history.stream().mapToDouble(value).toArray();
    json.writeFieldName(field);
    Encoding.PLAIN.write(json, values, Math.max(0, values.length - most), values.length);
  }

  private static void writePicture(JsonGenerator json, String field, Picture picture)
      throws IOException {
    json.writeFieldName(field);
    Encoding.FLOAT32.write(json, picture.values(), 0, picture.values().length);
  }

  private static void writeNames(JsonGenerator json, Board.View view) throws IOException {
    Annotation annotation = view.annotation;
    json.writeArrayFieldStart("names");
    for (String name : annotation.names()) {
      json.writeString(name);
    }
    json.writeEndArray();
    json.writeStringField("target", annotation.target());
    Json.number(json, "intercept", view.intercept);
    Json.number(json, "margin", annotation.margin());
    json.writeFieldName("standardErrors");
    Encoding.PLAIN.write(json, annotation.standardErrors(), 0, annotation.standardErrors().length);
  }
}
