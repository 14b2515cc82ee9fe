package io.saddlestream.config;

import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.format.Limits;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Geometry;
import io.saddlestream.operator.Instrument;
import io.saddlestream.regularizer.Bias;
import io.saddlestream.regularizer.Regularizers;
import io.saddlestream.solver.Iterate;
import io.saddlestream.solver.Precision;
import io.saddlestream.solver.Steps;
import io.saddlestream.solver.Stop;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads the keys of a feed's entry that say what is estimated, and how. */
final class ModelReader {
  /** Each stopping rule that has a parameter, and that parameter. */
  private static final Map<String, String> PARAMETERS =
      Map.of("a-priori", "c", "discrepancy", "factor", "fixed", "iterations");

  private static final List<String> RULES =
      List.of("auto", "a-priori", "discrepancy", "holdout", "fixed");

  private static final int MOST_SLICES = 1 << 14;

  private ModelReader() {}

  static Stream<String> keys() {
    return Stream.of(
        "shape",
        "regularizer",
        "nonnegative",
        "basis",
        "anisotropic",
        "l1-ratio",
        "group-size",
        "options",
        "stop",
        "iterate",
        "precision",
        "intercept",
        "steps",
        "start",
        "max-iterations",
        "threads",
        "rolling",
        "blur",
        "geometry",
        "coils",
        "slices",
        "memory",
        "standardize",
        "outliers",
        "fit",
        "transform",
        "engine",
        "intervals",
        SensorKindKey.NAME);
  }

  static Model read(Value entry, Section feed, Naming naming, Limits limits) {
    Shape shape =
        NamingReader.shape(naming, feed, limits)
            .orElseGet(() -> shape(feed.require("shape"), limits));
    Model.Builder builder = Model.builder(shape, bias(feed)).rolling(!naming.sensors().isEmpty());
    feed.find("stop").map(ModelReader::stop).ifPresent(builder::stop);
    feed.find("iterate").map(v -> v.oneOf(Iterate.values())).ifPresent(builder::iterate);
    feed.find("precision").map(v -> v.oneOf(Precision.values())).ifPresent(builder::precision);
    feed.find("intercept").map(Value::flag).ifPresent(builder::intercept);
    feed.find("steps").map(ModelReader::steps).ifPresent(builder::steps);
    feed.find("start").map(v -> v.oneOf(Model.Start.values())).ifPresent(builder::start);
    feed.find("max-iterations").map(Value::count).ifPresent(builder::maxIterations);
    feed.find("threads").map(v -> v.integer(1, 1024)).ifPresent(builder::threads);
    feed.find("rolling").map(Value::flag).ifPresent(builder::rolling);
    feed.find("blur").map(ModelReader::blur).ifPresent(builder::blur);
    feed.find("geometry").map(ModelReader::geometry).ifPresent(builder::geometry);
    feed.find("coils").map(Value::count).ifPresent(builder::coils);
    feed.find("slices").map(v -> v.integer(1, MOST_SLICES)).ifPresent(builder::slices);
    feed.find("engine").map(v -> v.oneOf(Model.Engine.values())).ifPresent(builder::engine);
    feed.find(SensorKindKey.NAME)
        .map(
            v ->
                SensorKindKey.read(
                    v,
                    naming.withAllTargets(),
                    shape.isMatrix() ? shape.height() : shape.size() + 1))
        .ifPresent(builder::sensorKinds);
    feed.find("intervals").map(Value::flag).ifPresent(builder::intervals);
    builder.formulation(
        new Formulation(
            feed.get(
                "memory", v -> v.oneOf(Formulation.Memory.values()), Formulation.DEFAULT.memory()),
            feed.get(
                "standardize",
                v -> v.oneOf(Formulation.Standardize.values()),
                Formulation.DEFAULT.standardize()),
            feed.get(
                "outliers",
                v -> v.oneOf(Formulation.Outliers.values()),
                Formulation.DEFAULT.outliers()),
            feed.find("fit").map(ModelReader::plugin).orElse(null),
            feed.find("transform").map(ModelReader::plugin).orElse(null)));
    return entry.blamedFor(() -> Estimator.check(builder.build()));
  }

  private static Formulation.Plugin plugin(Value value) {
    if (value.isScalar()) {
      return new Formulation.Plugin(value.text(), Map.of());
    }
    var plugin = new Section(value, "name", "options");
    return new Formulation.Plugin(
        plugin.require("name").text(), plugin.get("options", v -> v.options(","), Map.of()));
  }

  private static Shape shape(Value value, Limits limits) {
    List<Value> sides = value.isScalar() ? List.of(value) : value.list();
    if (sides.isEmpty() || sides.size() > 2) {
      throw value.error("must be [p] or [height, width]");
    }
    int height = sides.size() == 2 ? sides.get(0).count() : 1;
    int width = sides.get(sides.size() - 1).count();
    if ((long) height * width > limits.unknowns()) {
      throw value.error("has more entries than limits.unknowns, " + limits.unknowns());
    }
    return new Shape(height, width, sides.size() == 2);
  }

  private static Bias bias(Section feed) {
    var options = new HashMap<>(feed.get("options", v -> v.options(","), Map.of()));
    feed.find("anisotropic").ifPresent(v -> options.put("anisotropic", String.valueOf(v.flag())));
    feed.find("l1-ratio").ifPresent(v -> options.put("l1-ratio", String.valueOf(v.number())));
    feed.find("group-size").ifPresent(v -> options.put("group-size", String.valueOf(v.count())));
    return new Bias(
        regularizer(feed.require("regularizer")),
        feed.get("nonnegative", Value::flag, false),
        feed.get("basis", v -> v.oneOf(List.of("none", "dct", "haar", "db4")), "none"),
        options);
  }

  private static String regularizer(Value name) {
    // A user's own regularizer may have any spelling.
    return Regularizers.names().contains(name.text())
        ? name.text()
        : name.oneOf(Regularizers.names());
  }

  private static Stop stop(Value value) {
    if (value.isScalar()) {
      return switch (value.oneOf(RULES)) {
        case "auto" -> new Stop.Auto();
        case "a-priori" -> new Stop.APriori(Double.NaN);
        case "discrepancy" -> new Stop.Discrepancy(1);
        case "holdout" -> new Stop.Holdout();
        default -> throw value.error("needs its count, as in {rule: fixed, iterations: 100}");
      };
    }
    var stop = new Section(value, "rule", "c", "factor", "iterations");
    String rule = stop.require("rule").oneOf(RULES);
    for (String other : RULES) {
      String parameter = PARAMETERS.get(other);
      if (parameter != null && !other.equals(rule)) {
        stop.refuse(parameter, "belongs to the rule " + other + ", not to " + rule);
      }
    }
    return switch (rule) {
      case "a-priori" -> new Stop.APriori(stop.get("c", Value::positive, Double.NaN));
      case "discrepancy" -> new Stop.Discrepancy(stop.get("factor", Value::positive, 1.0));
      case "fixed" -> new Stop.Fixed(stop.require("iterations").count());
      default -> stop(stop.require("rule"));
    };
  }

  private static Steps steps(Value value) {
    var steps = new Section(value, "tau", "sigma");
    return new Steps(steps.require("tau").positive(), steps.require("sigma").positive());
  }

  private static Instrument.Blur blur(Value value) {
    Value kernel = new Section(value, "kernel").require("kernel");
    List<Value> items = kernel.list();
    // A signal's kernel is one row, and needs no second pair of brackets.
    List<Value> rows = items.isEmpty() || items.get(0).isScalar() ? List.of(kernel) : items;
    int width = rows.get(0).list().size();
    if (rows.size() % 2 == 0 || width % 2 == 0 || (long) rows.size() * width > 1 << 20) {
      throw kernel.error(
          "must have odd sides and at most 2^20 taps, not " + rows.size() + " x " + width);
    }
    double[] taps = new double[rows.size() * width];
    int filled = 0;
    for (Value row : rows) {
      if (row.list().size() != width) {
        throw row.error("has " + row.list().size() + " numbers, and the first row has " + width);
      }
      for (Value tap : row.list()) {
        taps[filled++] = tap.number();
      }
    }
    return new Instrument.Blur(rows.size(), width, taps);
  }

  private static Geometry geometry(Value value) {
    var geometry =
        new Section(
            value,
            "beam",
            "centre",
            "pixel-size",
            "bin-width",
            "source-to-axis",
            "source-to-detector");
    double centre =
        geometry.get(
            "centre", v -> v.text().equals("auto") ? Geometry.AUTO : v.number(), Double.NaN);
    double pixel = geometry.get("pixel-size", Value::positive, 1.0);
    double binWidth = geometry.get("bin-width", Value::positive, pixel) / pixel;
    if (geometry.require("beam").text().equalsIgnoreCase("cone")) {
      throw geometry
          .require("beam")
          .error("cone beams are not supported; the detector's middle row alone is a fan");
    }
    if (geometry.require("beam").oneOf(List.of("parallel", "fan")).equals("fan")) {
      return new Geometry.Fan(
          centre,
          binWidth,
          geometry.require("source-to-axis").positive() / pixel,
          geometry.require("source-to-detector").positive() / pixel,
          pixel);
    }
    geometry.refuse("source-to-axis", "belongs to a fan beam");
    geometry.refuse("source-to-detector", "belongs to a fan beam");
    return new Geometry.Parallel(centre, binWidth, pixel);
  }
}
