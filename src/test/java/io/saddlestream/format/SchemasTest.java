package io.saddlestream.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.saddlestream.Docs;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.feed.Prediction;
import io.saddlestream.linalg.Shape;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The published schemas, the docs' examples and the codecs agree. */
class SchemasTest {
  private static final MessageReader READER = new MessageReader(Limits.DEFAULT);

  private static void assertValid(String schema, byte[] record) {
    assertThat(Docs.violations(schema, new String(record, UTF_8))).isEmpty();
  }

  private static String schemaOf(Message message) {
    return message instanceof NoiseLevel ? "noise-level" : "measurement";
  }

  @ParameterizedTest
  @EnumSource
  void whatIsWrittenIsValid(Encoding encoding) {
    for (long seed = 1; seed <= 8; seed++) {
      for (Message message : Samples.messages(seed)) {
        assertValid(schemaOf(message), MessageWriter.write(message, encoding));
      }
      Estimate estimate = Samples.estimate("a", seed, Shape.matrix(20, 30));
      assertValid("estimate", EstimateWriter.health(estimate));
      EstimateWriter.parts(estimate, encoding, 3000).forEach(part -> assertValid("estimate", part));
    }
  }

  @Test
  void rejectsAreValid() {
    assertValid("reject", Reject.of("why", new Position.Topic("t", 0, 7), null).toJson());
    assertValid("reject", Reject.of("why", new Position.Line("f", 1), new byte[2000]).toJson());
  }

  @Test
  void everyFieldOfAnEstimateIsInTheSchemaAndTheDocs() throws Exception {
    byte[] part =
        EstimateWriter.parts(Samples.estimate("a", 6, Shape.matrix(30, 30)), Encoding.PLAIN, 2000)
            .get(0);
    JsonNode written = new ObjectMapper().readTree(part);
    var fields = new ArrayList<String>();
    written.fieldNames().forEachRemaining(fields::add);
    written.get("health").fieldNames().forEachRemaining(fields::add);
    assertThat(fields).contains("offset", "first_column", "restarted", "undetermined_columns");
    for (String field : fields) {
      assertThat(Docs.text("schemas/estimate.schema.json")).contains('"' + field + "\":");
      assertThat(Docs.text("messages.md")).contains('`' + field + '`');
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'y':1}",
        "{'cell':[1]}",
        "{'x':[],'y':1}",
        "{'x':['one'],'y':1}",
        "{'x':[1],'cell':[0,0],'y':1}",
        "{'x':[1],'y':1,'stddev':-1}",
        "{'x':[1],'y':1,'delta':1}",
        "{'x':{'indices':[1]},'y':1}",
        "{'cell':[1,2,3],'y':1}",
        "{'hadamard':[0.5],'y':1}",
        "{'stddev':1,'delta':1}",
        "{'feed':'','stddev':1}"
      })
  void whatTheReaderRefusesIsInvalid(String quoted) {
    String record = quoted.replace('\'', '"');
    assertThatThrownBy(() -> READER.read(record.getBytes(UTF_8), "a", 0))
        .isInstanceOf(BadRecordException.class);
    assertThat(Docs.violations("measurement", record)).isNotEmpty();
    assertThat(Docs.violations("noise-level", record)).isNotEmpty();
  }

  @Test
  void theDocsExamplesAreReadAndValid() throws Exception {
    List<String> messages =
        Docs.blocks("messages.md", "jsonl").stream().flatMap(String::lines).toList();
    assertThat(messages).hasSizeGreaterThan(10);
    for (String line : messages) {
      byte[] record = line.getBytes(UTF_8);
      assertValid(schemaOf(READER.read(record, "a", 0)), record);
    }
    List<String> results = Docs.blocks("messages.md", "json");
    assertThat(new EstimateReader().read(results.get(0).getBytes(UTF_8))).isPresent();
    assertValid("estimate", results.get(0).getBytes(UTF_8));
    assertValid("prediction", results.get(1).getBytes(UTF_8));
    assertValid(
        "prediction",
        PredictionWriter.write(new Prediction("a", 1, Double.NaN, Double.NaN, Double.NaN, 0)));
    assertValid("reject", results.get(2).getBytes(UTF_8));
  }
}
