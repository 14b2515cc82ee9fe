package io.saddlestream.config;

import io.saddlestream.feed.Naming;
import io.saddlestream.format.EstimateWriter;
import io.saddlestream.format.Limits;
import io.saddlestream.format.Words;
import io.saddlestream.linalg.Shape;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the keys of a feed's entry that name its readings, and those about predictions. */
final class NamingReader {
  private static final int DEFAULT_WIDTH = 240;

  private NamingReader() {}

  static Stream<String> keys() {
    return Stream.of(
        "columns",
        "target",
        "sensors",
        "interval",
        "width",
        "missing",
        "predict",
        "join",
        "standard-errors",
        "features");
  }

  static Naming read(Section feed, Limits limits) {
    List<String> columns = feed.get("columns", list -> names(list, limits), List.of());
    List<String> sensors = feed.get("sensors", list -> names(list, limits), List.of());
    if (columns.isEmpty()) {
      Stream.of("target", "join", "features")
          .forEach(key -> feed.refuse(key, "needs columns, the names of the predictors"));
    } else {
      feed.refuse("sensors", "cannot go with columns; a feed is a regression or a matrix");
    }
    if (sensors.isEmpty()) {
      Stream.of("interval", "width")
          .forEach(key -> feed.refuse(key, "needs sensors, the names of the matrix's rows"));
    }
    List<String> targets =
        columns.isEmpty()
            ? List.of()
            : feed.require("target").isScalar()
                ? List.of(name(feed.require("target")))
                : names(feed.require("target"), limits);
    for (String target : targets) {
      if (columns.contains(target)) {
        throw feed.require("target").error(Words.quote(target) + " is among the columns too");
      }
    }
    return new Naming(
        columns,
        targets.isEmpty() ? "" : targets.get(0),
        sensors,
        sensors.isEmpty() ? 0 : feed.require("interval").duration().toMillis(),
        feed.get("missing", Value::texts, List.of()),
        feed.get("predict", Value::flag, !columns.isEmpty()),
        feed.get("standard-errors", Value::flag, false),
        feed.get("join", NamingReader::join, Naming.Join.DEFAULT),
        feed.get("features", value -> value.oneOf(Naming.Features.values()), Naming.Features.AUTO),
        targets);
  }

  /** The shape that the names imply, if the entry states none. */
  static Optional<Shape> shape(Naming naming, Section feed, Limits limits) {
    if (naming.names().isEmpty() || feed.find("shape").isPresent()) {
      feed.refuse("width", "cannot go with shape, which has the width already");
      return Optional.empty();
    }
    int most = limits.unknowns() / naming.names().size();
    if (most < 1) {
      throw feed.require(naming.columns().isEmpty() ? "sensors" : "columns")
          .error("are more than limits.unknowns");
    }
    return Optional.of(
        naming.sensors().isEmpty()
            ? Shape.vector(naming.columns().size())
            : Shape.matrix(
                naming.sensors().size(),
                feed.get("width", width -> width.integer(1, most), Math.min(DEFAULT_WIDTH, most))));
  }

  private static List<String> names(Value list, Limits limits) {
    var names = new LinkedHashSet<String>();
    long bytes = 0;
    for (Value each : list.list()) {
      if (!names.add(name(each))) {
        throw each.error(Words.quote(each.text()) + " is listed twice");
      }
      bytes += EstimateWriter.bytes(each.text());
    }
    if (names.isEmpty() || bytes > limits.partBytes() / 2) {
      throw list.error(
          names.isEmpty()
              ? "needs at least one name"
              : "would take over half of limits.part-bytes in each estimate");
    }
    return List.copyOf(names);
  }

  private static String name(Value value) {
    if (value.text().isBlank() || value.text().length() > 1000) {
      throw value.error("must be a name of 1 to 1000 characters");
    }
    return value.text();
  }

  private static Naming.Join join(Value value) {
    var join = new Section(value, "rows", "within");
    return new Naming.Join(
        join.get("rows", Value::count, Naming.Join.DEFAULT.rows()),
        join.get(
            "within", within -> within.duration().toMillis(), Naming.Join.DEFAULT.withinMillis()));
  }
}
