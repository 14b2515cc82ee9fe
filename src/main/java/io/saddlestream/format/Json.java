package io.saddlestream.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.BooleanSupplier;

/** Jackson's streaming parser and generator, set up once for all records. */
public final class Json {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          // Python writes NaN. It is parsed so that the reject can name the field that held it.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Limits.NESTING)
                  .maxNumberLength(400)
                  .maxNameLength(1000)
                  .maxStringLength(Integer.MAX_VALUE)
                  .build())
          .build();

  private Json() {}

  /** Writes the fields of one object. */
  public interface Fields {
    void writeTo(JsonGenerator json) throws IOException;
  }

  /** Takes the value at which the parser stands, and leaves the parser at its last token. */
  public interface FieldReader {
    void read(String name, JsonParser json) throws IOException, BadRecordException;
  }

  /** One JSON object in UTF-8, on one line. */
  public static byte[] object(int expectedBytes, Fields fields) {
    var bytes = new ByteArrayOutputStream(expectedBytes);
    try (JsonGenerator json = FACTORY.createGenerator(bytes)) {
      json.writeStartObject();
      fields.writeTo(json);
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Writes a number, or null for what JSON cannot hold. */
  public static void number(JsonGenerator json, double value) throws IOException {
    if (value == 0) {
      json.writeNumber(0);
    } else if (Double.isFinite(value)) {
      json.writeNumber(value);
    } else {
      json.writeNull();
    }
  }

  /** Writes a field whose value is a number, or null for what JSON cannot hold. */
  public static void number(JsonGenerator json, String field, double value) throws IOException {
    json.writeFieldName(field);
    number(json, value);
  }

  /** Hands each field of a record, which must be exactly one object, to the reader. */
  public static void readObject(byte[] record, FieldReader reader) throws BadRecordException {
    readObject(record, reader, () -> false);
  }

  /** Likewise, but leaves the rest of the record unread as soon as the reader has enough. */
  static void readObject(byte[] record, FieldReader reader, BooleanSupplier enough)
      throws BadRecordException {
    int start = hasByteOrderMark(record) ? 3 : 0;
    try (JsonParser json = FACTORY.createParser(record, start, record.length - start)) {
      JsonToken first = json.nextToken();
      if (first != JsonToken.START_OBJECT) {
        throw new BadRecordException(
            first == null ? "the record is empty" : "the record is not a JSON object");
      }
      readFields(json, reader, enough);
      if (!enough.getAsBoolean() && json.nextToken() != null) {
        throw new BadRecordException("more follows the JSON object; send one object per record");
      }
    } catch (JsonProcessingException e) {
      throw new BadRecordException(explain(e));
    } catch (IOException e) {
      throw new BadRecordException("the record is not JSON in UTF-8");
    }
  }

  /** Hands each field of the object at whose start the parser stands to the reader. */
  public static void readFields(JsonParser json, FieldReader reader)
      throws IOException, BadRecordException {
    readFields(json, reader, () -> false);
  }

  private static void readFields(JsonParser json, FieldReader reader, BooleanSupplier enough)
      throws IOException, BadRecordException {
    while (!enough.getAsBoolean() && json.nextToken() == JsonToken.FIELD_NAME) {
      String name = json.currentName();
      json.nextToken();
      reader.read(name, json);
    }
  }

  /** The value at which the parser stands, in words for a reject. */
  static String describe(JsonParser json) throws IOException {
    return switch (json.currentToken()) {
      case START_OBJECT -> "an object";
      case START_ARRAY -> "an array";
      case VALUE_STRING -> "the text " + Words.quote(json.getText());
      default -> Words.shorten(json.getText());
    };
  }

  private static boolean hasByteOrderMark(byte[] record) {
    return record.length >= 3
        && record[0] == (byte) 0xEF
        && record[1] == (byte) 0xBB
        && record[2] == (byte) 0xBF;
  }

  private static String explain(JsonProcessingException e) {
    String cause = String.valueOf(e.getOriginalMessage());
    if (e instanceof JsonEOFException || cause.startsWith("Unexpected end-of-input")) {
      return "the JSON is cut off";
    }
    if (e instanceof StreamConstraintsException) {
      return cause.contains("nesting")
          ? "the JSON is nested more than " + Limits.NESTING + " deep"
          : "a number or a field's name in the JSON is too long";
    }
    // What follows a colon or a bracket is Jackson's advice to programmers.
    String brief = cause.split(": | \\(for ", 2)[0];
    return e.getLocation() == null
        ? "invalid JSON: " + brief
        : "invalid JSON near byte " + e.getLocation().getColumnNr() + ": " + brief;
  }
}
