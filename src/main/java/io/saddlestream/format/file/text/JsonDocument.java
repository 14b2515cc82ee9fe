package io.saddlestream.format.file.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.saddlestream.format.Limits;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.source.Lines;
import io.saddlestream.format.file.source.Lines.Line;
import io.saddlestream.format.file.source.Source;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The objects of a JSON list, or indented objects one after another, each as a line. */
final class JsonDocument implements MessageLines.Records {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(Limits.NESTING).build())
          .build();

  private final JsonParser json;
  private final Source source;
  private final int skipped;
  private @Nullable Line ahead;

  JsonDocument(Lines lines, Source source) throws IOException {
    this.source = source;
    skipped = lines.skipped();
    json =
        JSON.createParser(
            lines.joined(line -> line.startsWith("```") || line.startsWith("#") ? "" : line));
    ahead = read();
  }

  /** The first object, which is still to be read; empty if there is none. */
  String first() {
    return ahead == null ? "" : ahead.text();
  }

  @Override
  public @Nullable Line next() throws IOException {
    Line next = ahead == null ? read() : ahead;
    ahead = null;
    return next;
  }

  private @Nullable Line read() throws IOException {
    try {
      JsonToken token = json.nextToken();
      while (token == JsonToken.START_ARRAY || token == JsonToken.END_ARRAY) {
        token = json.nextToken();
      }
      if (token == null) {
        return null;
      }
      long line = (long) skipped + json.currentTokenLocation().getLineNr();
      if (token != JsonToken.START_OBJECT) {
        throw source.error(line, "a list in JSON must hold objects, one for each message");
      }
      return new Line(line, copy(line), false);
    } catch (JsonProcessingException e) {
      throw source.error(
          (long) skipped + json.currentLocation().getLineNr(),
          "invalid JSON: " + Words.shorten(e.getOriginalMessage()));
    }
  }

  private byte[] copy(long line) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (JsonGenerator out = JSON.createGenerator(bytes)) {
      int depth = 0;
      do {
        out.copyCurrentEvent(json);
        depth +=
            json.currentToken().isStructStart() ? 1 : json.currentToken().isStructEnd() ? -1 : 0;
        if (bytes.size() > source.limits().recordBytes()) {
          throw source.error(line, "the object is longer than limits.record-bytes");
        }
      } while (depth > 0 && json.nextToken() != null);
    }
    return bytes.toByteArray();
  }
}
