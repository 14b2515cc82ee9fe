package io.saddlestream.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.saddlestream.feed.Annotation;
import io.saddlestream.feed.Band;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.PlantModel;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.Suspect;
import io.saddlestream.linalg.Shape;
import io.saddlestream.solver.StopReason;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One record of the estimates or health topic. Fields of later releases are skipped. */
final class EstimatePart {
  private static final Set<String> LISTS =
      Set.of(
          "shape",
          "w",
          "low",
          "high",
          "undetermined_rows",
          "undetermined_columns",
          "standard_errors");

  private final int recordBytes;
  private final Map<String, Numbers> numbers = new HashMap<>();
  private final Map<String, String> texts = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private final List<Suspect> suspects = new ArrayList<>();
  private @Nullable PlantModel plant;
  private String feed = "";
  private Shape shape = Shape.vector(1);
  private long sequence;
  private int part;
  private int parts = 1;

  private EstimatePart(int recordBytes) {
    this.recordBytes = recordBytes;
  }

  static EstimatePart read(byte[] record, int maxUnknowns) throws BadRecordException {
    var read = new EstimatePart(record.length);
    Json.readObject(record, read::readField);
    read.feed = read.text("feed");
    read.shape = read.shape(maxUnknowns);
    read.sequence = read.whole("sequence");
    if (read.numbers.containsKey("parts")) {
      read.part = read.count("part");
      read.parts = read.count("parts");
      if (read.part >= read.parts) {
        throw new BadRecordException("there is no part " + read.part + " of " + read.parts);
      }
    }
    return read;
  }

  /** The estimate whose parts these are, all of them and in order. */
  static Estimate join(List<EstimatePart> parts) throws BadRecordException {
    EstimatePart first = parts.get(0);
    var solution =
        new Solution(
            first.numbers.containsKey("w") ? joinEntries(parts, "w") : new double[0],
            first.real("intercept"),
            first.health(),
            joinList(parts, "undetermined_rows"),
            joinList(parts, "undetermined_columns"),
            first.numbers.containsKey("low")
                ? new Band(joinEntries(parts, "low"), joinEntries(parts, "high"))
                : Band.NONE);
    return new Estimate(
        first.feed,
        first.sequence,
        first.whole("time"),
        first.shape,
        solution,
        first.numbers.containsKey("first_column")
            ? OptionalLong.of(first.whole("first_column"))
            : OptionalLong.empty(),
        first.count("health.late_rows"),
        first.count("health.expired_rows"),
        "true".equals(first.texts.get("restarted")),
        first.annotation(),
        first.numbers.containsKey("health.late_levels") ? first.count("health.late_levels") : 0);
  }

  String feed() {
    return feed;
  }

  int part() {
    return part;
  }

  int parts() {
    return parts;
  }

  int recordBytes() {
    return recordBytes;
  }

  boolean isSameEstimate(EstimatePart other) {
    return sequence == other.sequence && parts == other.parts && shape.equals(other.shape);
  }

  private void readField(String name, JsonParser json) throws IOException, BadRecordException {
    JsonToken token = json.currentToken();
    if (name.equals("health") && token == JsonToken.START_OBJECT) {
      Json.readFields(json, (inner, parser) -> readField("health." + inner, parser));
    } else if (name.equals("names") && token == JsonToken.START_ARRAY) {
      while (json.nextToken() == JsonToken.VALUE_STRING) {
        names.add(json.getText());
      }
      if (json.currentToken() != JsonToken.END_ARRAY) {
        throw new BadRecordException("names must be a list of texts");
      }
    } else if (name.equals("health.suspects") && token == JsonToken.START_ARRAY) {
      while (json.nextToken() == JsonToken.START_OBJECT) {
        var suspect = new EstimatePart(0);
        Json.readFields(json, suspect::readField);
        suspects.add(suspect.suspect());
      }
      if (json.currentToken() != JsonToken.END_ARRAY) {
        throw new BadRecordException("suspects must be a list of objects");
      }
    } else if (name.equals("plant") && token == JsonToken.START_OBJECT) {
      plant = PlantJson.read(json);
    } else if (LISTS.contains(name) || token.isNumeric() || token == JsonToken.VALUE_NULL) {
      numbers.put(name, Numbers.read(name, json, 16));
    } else if (token.isScalarValue()) {
      texts.put(name, json.getText());
    } else {
      json.skipChildren();
    }
  }

  private static double[] joinEntries(List<EstimatePart> parts, String name)
      throws BadRecordException {
    double[] w = new double[parts.get(0).shape.size()];
    int from = 0;
    for (int i = 0; i < parts.size(); i++) {
      int to = i + 1 < parts.size() ? parts.get(i + 1).count("offset") : w.length;
      Numbers stretch = parts.get(i).field(name);
      if (to < from || to > w.length || (!stretch.isSparse() && stretch.size() != to - from)) {
        throw stretch.bad("does not fill the shape " + parts.get(0).shape);
      }
      if (stretch.isSparse()) {
        scatter(stretch, w, from, to);
      } else {
        System.arraycopy(stretch.withGaps(), 0, w, from, to - from);
      }
      from = to;
    }
    return w;
  }

  private static void scatter(Numbers sparse, double[] w, int from, int to)
      throws BadRecordException {
    int[] indices = sparse.indices();
    double[] entries = sparse.entries();
    for (int i = 0; i < indices.length; i++) {
      if (indices[i] < 0 || indices[i] >= to - from) {
        throw sparse.bad("has the index " + indices[i] + ", which is out of range");
      }
      w[from + indices[i]] = entries[i];
    }
  }

  private static int[] joinList(List<EstimatePart> parts, String name) throws BadRecordException {
    IntStream.Builder all = IntStream.builder();
    for (EstimatePart part : parts) {
      if (part.numbers.containsKey(name)) {
        Arrays.stream(part.field(name).ints()).forEach(all);
      }
    }
    return all.build().toArray();
  }

  private Shape shape(int maxUnknowns) throws BadRecordException {
    int[] sides = field("shape").ints();
    if (sides.length < 1 || sides.length > 2 || sides[0] < 1 || sides[sides.length - 1] < 1) {
      throw new BadRecordException("shape must be [p] or [height, width]");
    }
    if ((long) sides[0] * (sides.length == 2 ? sides[1] : 1) > maxUnknowns) {
      throw new BadRecordException("shape has more entries than limits.unknowns, " + maxUnknowns);
    }
    return sides.length == 1 ? Shape.vector(sides[0]) : Shape.matrix(sides[0], sides[1]);
  }

  private Annotation annotation() throws BadRecordException {
    if (!names.isEmpty() && names.size() != (shape.isMatrix() ? shape.height() : shape.size())) {
      throw new BadRecordException("the names do not fit the shape " + shape);
    }
    boolean errors = numbers.containsKey("standard_errors");
    if (names.isEmpty() && !errors && !numbers.containsKey("margin")) {
      return Annotation.NONE;
    }
    return new Annotation(
        List.copyOf(names),
        texts.getOrDefault("target", ""),
        errors ? field("standard_errors").finite() : new double[0],
        numbers.containsKey("margin") ? real("margin") : Double.NaN,
        plant);
  }

  private Health health() throws BadRecordException {
    return new Health(
        count("health.rows"),
        real("health.delta"),
        text("health.delta_source").equals("reported"),
        whole("health.stopping_time"),
        count("health.iterations"),
        choice("health.stop_reason", StopReason.values(), StopReason::label),
        real("health.residual"),
        real("health.regularizer_value"),
        count("health.complexity"),
        real("health.prediction_rmse"),
        real("health.solve_seconds"),
        choice("health.status", Health.Status.values(), Health.Status::label),
        count(numbers.containsKey("health.memory") ? "health.memory" : "health.rows"),
        numbers.containsKey("health.outliers") ? count("health.outliers") : 0,
        texts.getOrDefault("health.engine", ""),
        suspects);
  }

  private Suspect suspect() throws BadRecordException {
    return new Suspect(
        count("index"),
        text("name"),
        choice("fault", Suspect.Fault.values(), Suspect.Fault::label),
        whole("since"),
        real("size"));
  }

  private <T> T choice(String name, T[] choices, Function<T, String> label)
      throws BadRecordException {
    String given = text(name);
    return Arrays.stream(choices)
        .filter(choice -> label.apply(choice).equals(given))
        .findFirst()
        .orElseThrow(() -> new BadRecordException(name + " cannot be " + Words.quote(given)));
  }

  private String text(String name) throws BadRecordException {
    String text = texts.get(name);
    if (text == null) {
      throw new BadRecordException("the estimate lacks the text " + name);
    }
    return text;
  }

  private Numbers field(String name) throws BadRecordException {
    Numbers field = numbers.get(name);
    if (field == null) {
      throw new BadRecordException("the estimate lacks the number " + name);
    }
    return field;
  }

  private double real(String name) throws BadRecordException {
    return field(name).withGaps()[0];
  }

  /** A stopping time for δ = 0 is the largest long, which the conversion saturates to. */
  private long whole(String name) throws BadRecordException {
    return (long) field(name).scalar();
  }

  private int count(String name) throws BadRecordException {
    int count = field(name).ints()[0];
    if (count < 0) {
      throw new BadRecordException(name + " cannot be negative");
    }
    return count;
  }
}
