package io.saddlestream.live;

import com.fasterxml.jackson.core.JsonGenerator;
import io.saddlestream.feed.Annotation;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.PlantModel;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.Suspect;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.Json;
import java.io.IOException;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** What the page asks of the board. These records are the page's own, and no public format. */
final class BoardJson {
  private static final int SPARK_POINTS = 60;

  private BoardJson() {}

  static byte[] feeds(Board board, int most) {
    Collection<List<Board.View>> listed = board.listed();
    return Json.object(
        4096,
        json -> {
          json.writeBooleanField("partial", board.isPartial() || listed.size() > most);
          json.writeBooleanField("connected", board.isConnected());
          json.writeStringField("opening", board.simulator().opening().orElse(null));
          json.writeArrayFieldStart("feeds");
          for (List<Board.View> slices : listed.stream().limit(most).toList()) {
            Board.View view =
                Collections.max(
                    slices,
                    Comparator.comparingInt(
                            (Board.View each) -> each.newest().health().status().severity())
                        .thenComparingLong(each -> each.receivedNanos));
            json.writeStartObject();
            writeHeading(json, view);
            // Changes with any slice, and is never the same for another run's window.
            json.writeStringField(
                "revision",
                slices.stream().mapToLong(each -> each.receivedNanos).max().orElse(0)
                    + "/"
                    + board.traceRevision(view));
            writeSeries(json, "spark", view, SPARK_POINTS, point -> noise(point.health()));
            json.writeEndObject();
          }
          json.writeEndArray();
        });
  }

  static byte[] feed(
      Board board, Board.View view, Trace trace, Optional<Simulator.Feed> simulated) {
    return Json.object(
        1 << 16,
        json -> {
          writeHeading(json, view);
          Health health = view.newest().health();
          json.writeBooleanField("rolling", view.firstColumn.isPresent());
          json.writeBooleanField("fitted", board.isFitted());
          json.writeStringField("engine", health.engine());
          json.writeNumberField("rows", health.rows());
          json.writeNumberField("memory", health.memory());
          json.writeNumberField("outliers", health.outliers());
          json.writeBooleanField("deltaReported", health.deltaReported());
          json.writeStringField("stopReason", health.stopReason().label());
          Json.number(json, "solveSeconds", health.solveSeconds());
          json.writeNumberField("height", view.w.height());
          json.writeNumberField("width", view.w.width());
          writeFloats(json, "w", view.w.values());
          DoubleSummaryStatistics range = board.range(view);
          writeNumbers(json, "range", range.getMin(), range.getMax());
          writeFloats(json, "low", view.band.low());
          writeFloats(json, "high", view.band.high());
          writeSuspects(json, health);
          writePlant(json, view.annotation.plant());
          writeTrace(json, view, trace);
          if (view.truth != null) {
            writeFloats(json, "truth", view.truth.values());
          }
          writeNames(json, view);
          writeHistory(json, view);
          if (simulated.isPresent()) {
            json.writeStringField("description", simulated.get().description());
            Json.number(json, "noise", simulated.get().noise());
            json.writeBooleanField("sweeps", simulated.get().sweeps());
            json.writeNumberField("broken", simulated.get().brokenSensor());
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
    json.writeNumberField(
        "age", Math.max(0, System.currentTimeMillis() - view.writtenMillis) / 1e3);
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
    writeSeries(json, "noise", view, all, point -> noise(point.health()));
    writeSeries(json, "residual", view, all, point -> point.health().residual());
    writeSeries(json, "iterations", view, all, point -> point.health().iterations());
    writeSeries(json, "stoppingTime", view, all, point -> stoppingTime(point.health()));
    writeSeries(json, "predictionRmse", view, all, point -> point.health().predictionRmse());
    writeSeries(json, "error", view, all, Board.Point::error);
    json.writeEndObject();
  }

  /** Of one reading. δ is that of all together, and so grows with their number. */
  private static double noise(Health health) {
    return health.delta() / Math.sqrt(Math.max(1, health.rows()));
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

  private static void writeFloats(JsonGenerator json, String field, double[] values)
      throws IOException {
    json.writeFieldName(field);
    Encoding.FLOAT32.write(json, values, 0, values.length);
  }

  private static void writeNumbers(JsonGenerator json, String field, double... values)
      throws IOException {
    json.writeFieldName(field);
    Encoding.PLAIN.write(json, values, 0, values.length);
  }

  private static void writeSuspects(JsonGenerator json, Health health) throws IOException {
    json.writeArrayFieldStart("suspects");
    for (Suspect suspect : health.suspects()) {
      json.writeStartObject();
      json.writeNumberField("index", suspect.index());
      json.writeStringField("name", suspect.name());
      json.writeStringField("fault", suspect.fault().label());
      json.writeNumberField("since", suspect.since());
      Json.number(json, "size", suspect.size());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void writePlant(JsonGenerator json, @Nullable PlantModel plant)
      throws IOException {
    json.writeArrayFieldStart("effects");
    for (PlantModel.Effect effect :
        plant == null ? List.<PlantModel.Effect>of() : plant.effects()) {
      json.writeStartObject();
      json.writeStringField("column", effect.column());
      Json.number(json, "size", effect.size());
      json.writeNumberField("lag", effect.lag());
      json.writeNumberField("delay", effect.delay());
      writeNumbers(json, "x", effect.x());
      writeNumbers(json, "y", effect.y());
      json.writeEndObject();
    }
    json.writeEndArray();
    PlantModel.TrackRecord record = plant == null ? null : plant.record();
    if (record != null) {
      json.writeObjectFieldStart("record");
      json.writeNumberField("targets", record.targets());
      Json.number(json, "rmse", record.rmse());
      Json.number(json, "coverage", record.coverage());
      Json.number(json, "lastValueRmse", record.lastValueRmse());
      json.writeEndObject();
    }
  }

  private static void writeTrace(JsonGenerator json, Board.View view, Trace trace)
      throws IOException {
    List<Prediction> answers = trace.predictions();
    json.writeObjectFieldStart("predictions");
    writeNumbers(
        json, "time", answers.stream().mapToDouble(each -> (double) each.time()).toArray());
    writeNumbers(json, "y", answers.stream().mapToDouble(Prediction::y).toArray());
    writeNumbers(json, "low", answers.stream().mapToDouble(Prediction::low).toArray());
    writeNumbers(json, "high", answers.stream().mapToDouble(Prediction::high).toArray());
    json.writeEndObject();
    Map<Long, Double> targets = trace.targets();
    json.writeObjectFieldStart("targets");
    writeNumbers(json, "time", targets.keySet().stream().mapToDouble(Long::doubleValue).toArray());
    writeNumbers(json, "y", targets.values().stream().mapToDouble(y -> y).toArray());
    json.writeEndObject();
    long first = view.firstColumn.orElse(0);
    boolean whole = view.w.values().length == view.shape.size();
    writeFloats(json, "readings", whole ? trace.readings(view.shape, first) : new double[0]);
    writeNumbers(json, "times", whole ? trace.times(first, view.shape.width()) : new double[0]);
    writeFloats(json, "input", trace.frame());
    Picture sinogram = trace.sinogram();
    writeFloats(json, "sinogram", sinogram.values());
    json.writeNumberField("bins", sinogram.width());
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
    writeNumbers(json, "standardErrors", annotation.standardErrors());
  }
}
