package io.saddlestream.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.feed.Question;
import io.saddlestream.operator.Design;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The fields of one message, gathered in any order and then put together. */
final class MessageFields implements Json.FieldReader {
  private enum Field {
    FEED,
    TIME,
    Y,
    STDDEV,
    DELTA,
    PARAMETERS,
    X,
    CELL,
    FRAME,
    ANGLE,
    HADAMARD,
    FOURIER,
    OPERATOR;

    private final String key = name().toLowerCase(Locale.ROOT);
  }

  private static final Map<String, Field> FIELDS =
      Arrays.stream(Field.values()).collect(Collectors.toMap(f -> f.key, Function.identity()));

  /** A number takes about eight bytes of JSON. */
  private static final int BYTES_PER_NUMBER = 7;

  private final int recordBytes;
  private final Dates dates;
  private final Set<Field> seen = EnumSet.noneOf(Field.class);
  private @Nullable String feed;
  private long time = Message.NO_TIME;
  private double stddev = Double.NaN;
  private double delta = Double.NaN;
  private @Nullable String misspeltStddev;
  private @Nullable Numbers y;
  private @Nullable Numbers parameters;
  private String operator = "";
  private @Nullable NamedFields values;
  private final DetectorFields detector = new DetectorFields();

  /** The one field that says what was measured, and its numbers if it has any. */
  private @Nullable Field form;

  private @Nullable Numbers formNumbers;

  /** The numbers that were cut out of the record, and stand for its field of their name. */
  private @Nullable Numbers cutOut;

  MessageFields(int recordBytes, Dates dates) {
    this.recordBytes = recordBytes;
    this.dates = dates;
  }

  /** For a record in which 0 stands in the place of these numbers. */
  MessageFields(int recordBytes, Dates dates, Numbers cutOut) {
    this(recordBytes, dates);
    this.cutOut = cutOut;
  }

  @Override
  public void read(String name, JsonParser json) throws IOException, BadRecordException {
    String key = name.toLowerCase(Locale.ROOT);
    Field field = FIELDS.get(key);
    if (key.equals("values") && json.currentToken() == JsonToken.START_OBJECT) {
      values = values == null ? new NamedFields() : values;
      Json.readFields(json, values::read);
    } else if (field == null) {
      // Other fields are the sender's own, but a lost noise level would change the estimate.
      if (key.equals("std") || (key.startsWith("st") && Words.distance(key, "stddev") <= 1)) {
        misspeltStddev = name;
      }
      detector.read(key, json);
    } else if (!seen.add(field)) {
      throw new BadRecordException(key + " is given twice");
    } else if (json.currentToken() != JsonToken.VALUE_NULL || field == Field.Y) {
      read(field, json);
    }
  }

  private void read(Field field, JsonParser json) throws IOException, BadRecordException {
    switch (field) {
      case FEED -> feed = text(field, json);
      case TIME -> time = time(json);
      case STDDEV -> stddev = level(field, json);
      case DELTA -> delta = level(field, json);
      case Y -> y = numbers(field, json, 16);
      case PARAMETERS -> parameters = Numbers.read(field.key, json, 16);
      case FRAME -> {
        if (!json.currentToken().isBoolean()) {
          throw new BadRecordException("frame must be true, not " + Json.describe(json));
        }
        if (json.getBooleanValue()) {
          setForm(field);
        }
      }
      case OPERATOR -> {
        setForm(field);
        operator = text(field, json);
      }
      case X, CELL, ANGLE, HADAMARD, FOURIER -> {
        setForm(field);
        int expected = field == Field.X ? recordBytes / BYTES_PER_NUMBER : 2;
        formNumbers = numbers(field, json, expected);
      }
    }
  }

  private Numbers numbers(Field field, JsonParser json, int expected)
      throws IOException, BadRecordException {
    Numbers read = Numbers.read(field.key, json, expected);
    return cutOut != null && cutOut.field().equals(field.key) ? cutOut : read;
  }

  /** Reads the feed and the time, and passes over any other field. */
  void readHeading(String name, JsonParser json) throws IOException, BadRecordException {
    Field field = FIELDS.get(name.toLowerCase(Locale.ROOT));
    if (field == Field.FEED || field == Field.TIME) {
      read(name, json);
    } else {
      json.skipChildren();
    }
  }

  boolean hasHeading() {
    return seen.contains(Field.FEED) && seen.contains(Field.TIME);
  }

  long time(long otherwise) {
    return time == Message.NO_TIME ? otherwise : time;
  }

  @Nullable String feed(@Nullable String otherwise) {
    return feed == null ? otherwise : feed;
  }

  Message toMessage(String name, long defaultTime) throws BadRecordException {
    long at = time(defaultTime);
    if (misspeltStddev != null && !seen.contains(Field.STDDEV)) {
      throw new BadRecordException(
          "unknown field " + Words.quote(misspeltStddev) + "; did you mean 'stddev'?");
    }
    if (y == null && detector.present() && (form == null || form == Field.ANGLE)) {
      Numbers frame = detector.frame();
      double[] counts = readings(Field.ANGLE, frame);
      return new Measurement(
          name, at, DesignReader.detectorRows(detector.design(formNumbers), frame), counts, stddev);
    }
    boolean unanswered = y == null || (y.depth() == 0 && Double.isNaN(y.withGaps()[0]));
    if (unanswered && form == Field.X && formNumbers != null) {
      return new Question(name, at, DesignReader.questions(formNumbers));
    }
    // Beside y or delta, values are the sender's own.
    if (y == null && form == null && values != null && Double.isNaN(delta)) {
      return values.toMessage(name, at, stddev);
    }
    if (y == null) {
      return noiseLevel(name, at);
    }
    if (form == null) {
      throw new BadRecordException(
          "y needs one of x, cell, frame, angle, hadamard, fourier or operator beside it");
    }
    if (!Double.isNaN(delta)) {
      throw new BadRecordException("delta belongs in a noise level; a measurement takes stddev");
    }
    double[] readings = readings(form, y);
    Design design = design(form, readings.length);
    return new Measurement(
        name,
        at,
        form == Field.ANGLE ? DesignReader.detectorRows(design, y) : design,
        readings,
        stddev);
  }

  private NoiseLevel noiseLevel(String name, long at) throws BadRecordException {
    if (form != null) {
      throw new BadRecordException(form.key + " has no y beside it");
    }
    if (Double.isNaN(stddev) == Double.isNaN(delta)) {
      throw new BadRecordException(
          "a record without y, x or values is a noise level, and needs either stddev or delta");
    }
    return Double.isNaN(delta)
        ? new NoiseLevel(name, at, NoiseLevel.Kind.STDDEV, stddev)
        : new NoiseLevel(name, at, NoiseLevel.Kind.DELTA, delta);
  }

  private static double[] readings(Field form, Numbers y) throws BadRecordException {
    boolean mayHaveGaps = form == Field.FRAME || form == Field.ANGLE;
    double[] readings = mayHaveGaps ? y.withGaps() : y.finite();
    if (y.depth() == 2) {
      int width = y.width();
      boolean fits =
          y.hasPairs()
              ? form == Field.FOURIER
              : mayHaveGaps || width == (form == Field.FOURIER ? 2 : 1);
      if (!fits) {
        throw y.bad(form == Field.FOURIER ? "must hold [re, im] pairs" : "must be a flat list");
      }
    }
    for (double reading : readings) {
      if (!Double.isNaN(reading)) {
        return readings;
      }
    }
    throw y.bad("holds no reading");
  }

  private Design design(Field form, int readings) throws BadRecordException {
    if (formNumbers == null) {
      return form == Field.FRAME
          ? new Design.Frame()
          : new Design.Custom(operator, parameters == null ? new double[0] : parameters.finite());
    }
    return switch (form) {
      case X -> DesignReader.rows(formNumbers, readings);
      case CELL -> DesignReader.cells(formNumbers, readings);
      case HADAMARD -> DesignReader.hadamard(formNumbers, readings);
      case FOURIER -> DesignReader.fourier(formNumbers, readings);
      default -> new Design.View(formNumbers.scalar());
    };
  }

  private void setForm(Field field) throws BadRecordException {
    if (form != null) {
      throw new BadRecordException(form.key + " and " + field.key + " exclude each other");
    }
    form = field;
  }

  private static String text(Field field, JsonParser json) throws IOException, BadRecordException {
    JsonToken token = json.currentToken();
    if (token != JsonToken.VALUE_STRING && token != JsonToken.VALUE_NUMBER_INT) {
      throw new BadRecordException(field.key + " must be a name, not " + Json.describe(json));
    }
    return json.getText();
  }

  private static double level(Field field, JsonParser json) throws IOException, BadRecordException {
    double level = Numbers.read(field.key, json, 1).scalar();
    // δ sums the squares, which must not overflow.
    if (level < 0 || level > 1e100) {
      throw new BadRecordException(
          field.key + (level < 0 ? " cannot be negative: " : " is too large: ") + level);
    }
    return Math.abs(level);
  }

  private long time(JsonParser json) throws IOException, BadRecordException {
    JsonToken token = json.currentToken();
    if (!token.isNumeric() && token != JsonToken.VALUE_STRING) {
      throw new BadRecordException(
          "time must be epoch milliseconds or a date, not " + Json.describe(json));
    }
    try {
      if (token.isNumeric() && dates.unit() != Dates.TimeUnit.COMPACT) {
        return dates.millis(json.getDoubleValue());
      }
      String text = Cells.trim(json.getText());
      return Cells.isMissing(text) ? Message.NO_TIME : dates.millis(text);
    } catch (BadRecordException e) {
      throw new BadRecordException("time: " + e.reason());
    }
  }
}
