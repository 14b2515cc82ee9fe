package io.saddlestream.format;

import com.fasterxml.jackson.core.JsonGenerator;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.feed.Question;
import io.saddlestream.operator.Design;
import java.io.IOException;
import java.time.Instant;

/** Writes messages as {@link MessageReader} reads them. */
public final class MessageWriter {
  private final JsonGenerator json;
  private final Encoding encoding;

  private MessageWriter(JsonGenerator json, Encoding encoding) {
    this.json = json;
    // Whether rows are sparse is their design's choice, not the encoding's.
    this.encoding = encoding == Encoding.SPARSE ? Encoding.PLAIN : encoding;
  }

  /** One line of JSON with plain arrays, without its line end. */
  public static byte[] write(Message message) {
    return write(message, Encoding.PLAIN);
  }

  /** One line of JSON, without its line end. */
  public static byte[] write(Message message, Encoding encoding) {
    return write(message, encoding, false);
  }

  /** Likewise, and if asked with the time in ISO 8601, which means the same under any unit. */
  public static byte[] write(Message message, Encoding encoding, boolean isoTime) {
    return Json.object(
        1024, json -> new MessageWriter(json, encoding).writeFields(message, isoTime));
  }

  private void writeFields(Message message, boolean isoTime) throws IOException {
    json.writeStringField("feed", message.feed());
    if (message.time() != Message.NO_TIME && isoTime) {
      json.writeStringField("time", Instant.ofEpochMilli(message.time()).toString());
    } else if (message.time() != Message.NO_TIME) {
      json.writeNumberField("time", message.time());
    }
    if (message instanceof NoiseLevel level) {
      Json.number(json, level.kind() == NoiseLevel.Kind.DELTA ? "delta" : "stddev", level.value());
    } else if (message instanceof Question question) {
      writeDesign(question.design());
    } else if (message instanceof NamedValues values) {
      writeValues(values);
    } else if (message instanceof Measurement measurement) {
      writeDesign(measurement.design());
      writeReadings(measurement.design(), measurement.y());
      if (!Double.isNaN(measurement.stddev())) {
        Json.number(json, "stddev", measurement.stddev());
      }
    }
  }

  private void writeValues(NamedValues values) throws IOException {
    json.writeObjectFieldStart("values");
    for (int i = 0; i < values.numbers().length; i++) {
      String name = values.names().get(i);
      if (values.words().containsKey(name)) {
        json.writeStringField(name, values.words().get(name));
      } else {
        Json.number(json, name, values.numbers()[i]);
      }
    }
    json.writeEndObject();
    if (!Double.isNaN(values.stddev())) {
      Json.number(json, "stddev", values.stddev());
    }
  }

  private void writeDesign(Design design) throws IOException {
    if (design instanceof Design.Dense dense) {
      int width = dense.values().length / dense.count();
      writeList(
          "x",
          dense.count(),
          i -> encoding.write(json, dense.values(), i * width, (i + 1) * width));
    } else if (design instanceof Design.Sparse sparse) {
      writeList("x", sparse.offsets().length - 1, i -> writeSparseRow(sparse, i));
    } else if (design instanceof Design.Cells cells) {
      writeList("cell", cells.rows().length, i -> writePair(cells.rows()[i], cells.columns()[i]));
    } else if (design instanceof Design.Frame) {
      json.writeBooleanField("frame", true);
    } else if (design instanceof Design.View view) {
      Json.number(json, "angle", view.degrees());
    } else if (design instanceof Design.Counts counts) {
      if (counts.exposure() == Design.Counts.Exposure.COUNTS) {
        Json.number(json, "angle", counts.degrees());
      }
    } else if (design instanceof Design.Projection projection) {
      writeDesign(projection.each());
    } else if (design instanceof Design.Hadamard hadamard) {
      json.writeFieldName("hadamard");
      json.writeArray(hadamard.rows(), 0, hadamard.rows().length);
    } else if (design instanceof Design.Fourier fourier) {
      json.writeArrayFieldStart("fourier");
      for (int i = 0; i < fourier.rows().length; i++) {
        writePair(fourier.rows()[i], fourier.columns()[i]);
      }
      json.writeEndArray();
    } else if (design instanceof Design.Trajectory at) {
      json.writeArrayFieldStart("fourier");
      for (int i = 0; i < at.rows().length; i++) {
        json.writeArray(new double[] {at.rows()[i], at.columns()[i]}, 0, 2);
      }
      json.writeEndArray();
    } else if (design instanceof Design.Custom custom) {
      json.writeStringField("operator", custom.operator());
      json.writeFieldName("parameters");
      Encoding.PLAIN.write(json, custom.parameters(), 0, custom.parameters().length);
    }
  }

  private void writeReadings(Design design, double[] y) throws IOException {
    Design each = design instanceof Design.Projection projection ? projection.each() : design;
    json.writeFieldName(each instanceof Design.Counts counts ? counts.exposure().label() : "y");
    if (design instanceof Design.Projection projection) {
      writeRows(y, 0, y.length, y.length / projection.slices());
    } else if (design instanceof Design.Fourier fourier && encoding == Encoding.PLAIN) {
      writePairs(y, y.length / fourier.rows().length);
    } else if (design instanceof Design.Trajectory at && encoding == Encoding.PLAIN) {
      writePairs(y, y.length / at.rows().length);
    } else if (y.length == 1 && !(design instanceof Design.Counts)) {
      Json.number(json, y[0]);
    } else {
      encoding.write(json, y, 0, y.length);
    }
  }

  /** One pair for each sample, or a list of them if there are several coils. */
  private void writePairs(double[] y, int perSample) throws IOException {
    if (perSample <= 2) {
      writeRows(y, 0, y.length, 2);
      return;
    }
    json.writeStartArray();
    for (int first = 0; first < y.length; first += perSample) {
      writeRows(y, first, first + perSample, 2);
    }
    json.writeEndArray();
  }

  private void writeRows(double[] y, int from, int to, int width) throws IOException {
    json.writeStartArray();
    for (int first = from; first < to; first += width) {
      encoding.write(json, y, first, first + width);
    }
    json.writeEndArray();
  }

  private void writeSparseRow(Design.Sparse sparse, int row) throws IOException {
    int from = sparse.offsets()[row];
    int to = sparse.offsets()[row + 1];
    json.writeStartObject();
    json.writeFieldName("indices");
    json.writeArray(sparse.indices(), from, to - from);
    json.writeFieldName("values");
    encoding.write(json, sparse.values(), from, to);
    json.writeEndObject();
  }

  private void writePair(long first, long second) throws IOException {
    json.writeArray(new long[] {first, second}, 0, 2);
  }

  /** One item on its own, or several in a list. */
  private void writeList(String field, int count, Item item) throws IOException {
    json.writeFieldName(field);
    if (count == 1) {
      item.write(0);
      return;
    }
    json.writeStartArray();
    for (int i = 0; i < count; i++) {
      item.write(i);
    }
    json.writeEndArray();
  }

  private interface Item {
    void write(int index) throws IOException;
  }
}
