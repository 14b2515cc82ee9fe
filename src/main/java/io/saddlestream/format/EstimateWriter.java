package io.saddlestream.format;

import com.fasterxml.jackson.core.JsonGenerator;
import io.saddlestream.feed.Annotation;
import io.saddlestream.feed.Band;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.PlantModel;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.Suspect;
import io.saddlestream.feed.stream.Volume;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Writes estimates as JSON, each record on one line and without its line end. */
public final class EstimateWriter {
  /** The most undetermined rows, and columns, that a health record lists. */
  public static final int LISTED_IN_HEALTH = 10_000;

  /** More than all fields take together, but for w, the lists and the feed's name. */
  private static final int HEADER_BYTES = 1024;

  private static final int INDEX_BYTES = 11;
  private static final int NUMBER_BYTES = 25;
  private static final int SUSPECT_BYTES = 128;

  private EstimateWriter() {}

  /** The estimate in one record, however long. */
  public static byte[] whole(Estimate estimate, Encoding encoding) {
    double[] w = estimate.solution().w();
    return Json.object(
        HEADER_BYTES + 4 * Math.min(w.length, 1 << 20),
        json -> {
          writeHead(json, estimate);
          writeAnnotation(json, estimate.annotation());
          writeEntries(json, estimate.solution(), encoding, 0, w.length);
          writeTail(json, estimate, 0, Integer.MAX_VALUE);
        });
  }

  /**
   * A volume in one record, whose shape has the slices first. Of slices that were read without w,
   * it has none.
   */
  public static byte[] whole(Volume volume) {
    Estimate first = volume.slices().get(0);
    Solution solution = volume.solution();
    var joined =
        new Estimate(
            volume.feed(),
            first.sequence(),
            first.time(),
            first.shape(),
            solution,
            first.firstColumn(),
            first.lateRows(),
            first.expiredRows(),
            first.restarted(),
            Annotation.NONE,
            first.lateLevels());
    return Json.object(
        HEADER_BYTES + 4 * Math.min(solution.w().length, 1 << 20),
        json -> {
          writeHead(json, joined, volume.slices().size());
          if (solution.w().length > 0) {
            json.writeFieldName("w");
            Encoding.PLAIN.write(json, solution.w(), 0, solution.w().length);
          }
          writeTail(json, joined, 0, 0);
        });
  }

  /** The estimate without w. */
  public static byte[] health(Estimate estimate) {
    return Json.object(HEADER_BYTES, json -> writeWithoutW(json, estimate));
  }

  /** Writes the fields of {@link #health} into an object that the caller has begun. */
  public static void writeWithoutW(JsonGenerator json, Estimate estimate) throws IOException {
    writeHead(json, estimate);
    writeTail(json, estimate, 0, LISTED_IN_HEALTH);
  }

  /**
   * The estimate in records of at most {@code maxBytes}: the whole one if that fits, or else parts
   * that each hold a stretch of w and of the undetermined rows and columns.
   */
  public static List<byte[]> parts(Estimate estimate, Encoding encoding, int maxBytes) {
    Solution solution = estimate.solution();
    int listed =
        Math.max(solution.undeterminedRows().length, solution.undeterminedColumns().length);
    // A character takes at most six bytes, as an escape.
    int room =
        Math.max(
            1024,
            maxBytes
                - HEADER_BYTES
                - 6 * estimate.feed().length()
                - bytes(estimate.annotation())
                - solution.health().suspects().stream()
                    .mapToInt(suspect -> SUSPECT_BYTES + bytes(suspect.name()))
                    .sum());
    int listedPerPart = Math.max(1, Math.min(listed, room / 4 / INDEX_BYTES));
    List<Integer> cuts = cut(solution, encoding, room - 2 * INDEX_BYTES * listedPerPart);
    while ((long) (cuts.size() - 1) * listedPerPart < listed) {
      cuts.add(solution.w().length);
    }
    int parts = cuts.size() - 1;
    // The cuts allow for the longest numbers, so an estimate of a few parts may yet fit in one.
    if (parts <= 8) {
      byte[] whole = whole(estimate, encoding);
      if (whole.length <= maxBytes) {
        return List.of(whole);
      }
    }
    var records = new ArrayList<byte[]>(parts);
    for (int i = 0; i < parts; i++) {
      int part = i;
      records.add(
          Json.object(
              Math.min(room, 1 << 20),
              json -> {
                writeHead(json, estimate);
                json.writeNumberField("part", part);
                json.writeNumberField("parts", parts);
                json.writeNumberField("offset", cuts.get(part));
                writeAnnotation(json, part == 0 ? estimate.annotation() : Annotation.NONE);
                writeEntries(json, solution, encoding, cuts.get(part), cuts.get(part + 1));
                writeTail(json, estimate, (long) part * listedPerPart, listedPerPart);
              }));
    }
    return records;
  }

  private static void writeEntries(
      JsonGenerator json, Solution solution, Encoding encoding, int from, int to)
      throws IOException {
    json.writeFieldName("w");
    encoding.write(json, solution.w(), from, to);
    if (!solution.band().isEmpty()) {
      json.writeFieldName("low");
      encoding.write(json, solution.band().low(), from, to);
      json.writeFieldName("high");
      encoding.write(json, solution.band().high(), from, to);
    }
  }

  /** Where each stretch of w starts, and then where the last one ends. */
  private static List<Integer> cut(Solution solution, Encoding encoding, int room) {
    double[] w = solution.w();
    Band band = solution.band();
    var cuts = new ArrayList<>(List.of(0));
    double used = 0;
    for (int i = 0; i < w.length; i++) {
      double bytes =
          encoding.bytes(w[i])
              + (band.isEmpty()
                  ? 0
                  : encoding.bytes(band.low()[i]) + encoding.bytes(band.high()[i]));
      if (used + bytes > room) {
        cuts.add(i);
        used = 0;
      }
      used += bytes;
    }
    cuts.add(w.length);
    return cuts;
  }

  private static void writeHead(JsonGenerator json, Estimate estimate) throws IOException {
    writeHead(json, estimate, 0);
  }

  private static void writeHead(JsonGenerator json, Estimate estimate, int slices)
      throws IOException {
    json.writeStringField("feed", estimate.feed());
    json.writeNumberField("sequence", estimate.sequence());
    json.writeNumberField("time", estimate.time());
    json.writeArrayFieldStart("shape");
    if (slices > 0) {
      json.writeNumber(slices);
    }
    for (int dimension : estimate.shape().dimensions()) {
      json.writeNumber(dimension);
    }
    json.writeEndArray();
    if (estimate.firstColumn().isPresent()) {
      json.writeNumberField("first_column", estimate.firstColumn().getAsLong());
    }
    if (estimate.restarted()) {
      json.writeBooleanField("restarted", true);
    }
  }

  /** The most that a name takes in a list. */
  public static int bytes(String name) {
    return 3
        + name.chars()
            .map(
                c ->
                    c < ' ' || Character.isSurrogate((char) c)
                        ? 6
                        : c < 0x80 && c != '"' && c != '\\' ? 1 : 3)
            .sum();
  }

  private static int bytes(Annotation annotation) {
    int names = annotation.names().stream().mapToInt(EstimateWriter::bytes).sum();
    PlantModel plant = annotation.plant();
    return names
        + (plant == null ? 0 : PlantJson.write(plant).getBytes(StandardCharsets.UTF_8).length)
        + bytes(annotation.target())
        + NUMBER_BYTES * annotation.standardErrors().length;
  }

  private static void writeAnnotation(JsonGenerator json, Annotation annotation)
      throws IOException {
    if (!annotation.names().isEmpty()) {
      json.writeFieldName("names");
      json.writeArray(annotation.names().toArray(String[]::new), 0, annotation.names().size());
    }
    if (!annotation.target().isEmpty()) {
      json.writeStringField("target", annotation.target());
    }
    if (annotation.standardErrors().length > 0) {
      json.writeFieldName("standard_errors");
      Encoding.PLAIN.write(
          json, annotation.standardErrors(), 0, annotation.standardErrors().length);
    }
    if (!Double.isNaN(annotation.margin())) {
      Json.number(json, "margin", annotation.margin());
    }
    PlantModel plant = annotation.plant();
    if (plant != null) {
      json.writeFieldName("plant");
      json.writeRawValue(PlantJson.write(plant));
    }
  }

  private static void writeTail(JsonGenerator json, Estimate estimate, long firstListed, int listed)
      throws IOException {
    Solution solution = estimate.solution();
    Json.number(json, "intercept", solution.intercept());
    writeList(json, "undetermined_rows", solution.undeterminedRows(), firstListed, listed);
    writeList(json, "undetermined_columns", solution.undeterminedColumns(), firstListed, listed);
    Health health = solution.health();
    json.writeObjectFieldStart("health");
    json.writeStringField("status", health.status().label());
    json.writeStringField("engine", health.engine());
    json.writeNumberField("rows", health.rows());
    Json.number(json, "delta", health.delta());
    json.writeStringField("delta_source", health.deltaReported() ? "reported" : "inferred");
    json.writeNumberField("stopping_time", health.stoppingTime());
    json.writeNumberField("iterations", health.iterations());
    json.writeStringField("stop_reason", health.stopReason().label());
    Json.number(json, "residual", health.residual());
    Json.number(json, "regularizer_value", health.regularizerValue());
    json.writeNumberField("complexity", health.complexity());
    Json.number(json, "prediction_rmse", health.predictionRmse());
    json.writeNumberField("memory", health.memory());
    json.writeNumberField("outliers", health.outliers());
    json.writeNumberField("late_rows", estimate.lateRows());
    json.writeNumberField("expired_rows", estimate.expiredRows());
    if (estimate.lateLevels() > 0) {
      json.writeNumberField("late_levels", estimate.lateLevels());
    }
    writeSuspects(json, health.suspects());
    Json.number(json, "solve_seconds", health.solveSeconds());
    json.writeEndObject();
  }

  private static void writeSuspects(JsonGenerator json, List<Suspect> suspects) throws IOException {
    if (suspects.isEmpty()) {
      return;
    }
    json.writeArrayFieldStart("suspects");
    for (Suspect suspect : suspects) {
      json.writeStartObject();
      json.writeStringField("name", suspect.name());
      json.writeStringField("fault", suspect.fault().label());
      json.writeNumberField("since", suspect.since());
      Json.number(json, "size", suspect.size());
      json.writeNumberField("index", suspect.index());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void writeList(JsonGenerator json, String field, int[] all, long from, int most)
      throws IOException {
    if (from < all.length) {
      json.writeFieldName(field);
      json.writeArray(all, (int) from, (int) Math.min(most, all.length - from));
    }
  }
}
