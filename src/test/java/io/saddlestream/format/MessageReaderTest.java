package io.saddlestream.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.feed.Question;
import io.saddlestream.operator.Design;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MessageReaderTest {
  private static final MessageReader READER = new MessageReader(Limits.DEFAULT);

  /** Single quotes stand for double ones. */
  private static byte[] json(String text) {
    return text.replace('\'', '"').getBytes(UTF_8);
  }

  private static Message read(String text) throws BadRecordException {
    return READER.read(json(text), "key", 7);
  }

  private static void assertReads(String text, Design design, double... y) throws Exception {
    assertThat(read(text))
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .isEqualTo(new Measurement("key", 7, design, y, Double.NaN));
  }

  @Test
  void readsExplicitRows() throws Exception {
    assertReads("{'x':[0.5,-2],'y':3}", new Design.Dense(1, new double[] {0.5, -2}), 3);
    assertReads(
        "{'y':[5,6],'x':[[1,2],[3,4]]}", new Design.Dense(2, new double[] {1, 2, 3, 4}), 5, 6);
    assertReads(
        "{'x':{'indices':[3,17],'values':[0.5,2]},'y':1}",
        new Design.Sparse(new int[] {0, 2}, new int[] {3, 17}, new double[] {0.5, 2}),
        1);
    assertReads(
        "{'x':{'float32':'AACAPwAAIMA='},'y':1}", new Design.Dense(1, new double[] {1, -2.5}), 1);
  }

  @Test
  void readsTheMatrixFreeForms() throws Exception {
    assertReads(
        "{'cell':[4,5000000000],'y':2}",
        new Design.Cells(new int[] {4}, new long[] {5_000_000_000L}),
        2);
    assertReads("{'frame':true,'y':[[1,null],[3,4]]}", new Design.Frame(), 1, Double.NaN, 3, 4);
    assertReads("{'angle':30,'y':[1,2]}", new Design.View(30), 1, 2);
    assertReads("{'hadamard':[0,5],'y':[1,2]}", new Design.Hadamard(new int[] {0, 5}), 1, 2);
    assertReads(
        "{'fourier':[[3,-2]],'y':[[1,2]]}",
        new Design.Fourier(new int[] {3}, new int[] {-2}),
        1,
        2);
  }

  @Test
  void readsNumbersInQuotesValuesByNameAndQuestions() throws Exception {
    assertReads(
        "{'x':['1.5',' 2,5'],'y':'1e3','values':{'own':1}}",
        new Design.Dense(1, new double[] {1.5, 2.5}),
        1000);
    var values =
        (NamedValues)
            read("{'values':{'a':'20.1','b':null,'c':true,'d':'N/A','e':'open','f':[1]}}");
    assertThat(values.numbers())
        .containsExactly(20.1, Double.NaN, 1, Double.NaN, Double.NaN, Double.NaN);
    assertThat(values.words()).isEqualTo(Map.of("e", "open", "f", "an array"));
    var question = (Question) read("{'x':[[1,null],[3,4]]}");
    assertThat(question.rows()).isEqualTo(2);
    assertThat(((Design.Dense) question.design()).values()).containsExactly(1, Double.NaN, 3, 4);
  }

  @Test
  void aRecordWithoutYIsANoiseLevel() throws Exception {
    assertThat(read("{'feed':'a','time':1,'stddev':0.3}"))
        .isEqualTo(new NoiseLevel("a", 1, NoiseLevel.Kind.STDDEV, 0.3));
    assertThat(read("{'delta':0}")).isEqualTo(new NoiseLevel("key", 7, NoiseLevel.Kind.DELTA, 0));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1709294400000",
        "1.7092944e12",
        "1709294400000000",
        "1709294400000000000",
        "'1709294400000'",
        "'01.03.2024 12:00'",
        "'Mar 1, 2024 12:00 PM'",
        "'2024-03-01T12:00:00Z'",
        "'2024-03-01 12:00:00'",
        "'2024-03-01T13:00:00.000+01:00'",
        "'2024-03-01t07:00-0500'"
      })
  void readsTimes(String time) throws Exception {
    assertThat(read("{'time':" + time + ",'stddev':1}").time())
        .isEqualTo(Instant.parse("2024-03-01T12:00:00Z").toEpochMilli());
  }

  @Test
  void passesOverAByteOrderMarkTheCaseOfNamesAndTheSendersOwnFields() throws Exception {
    assertReads(
        "\uFEFF{'X':[1],'meta':{'x':[9]},'Y':2,'stddev':null}",
        new Design.Dense(1, new double[] {1}),
        2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'x':[1,NaN],'y':1}                       | x must be finite, not NaN
          {'x':[1,2],'y':-Infinity}                 | y must be finite
          {'x':[1e999],'y':1}                       | x must be finite
          {'x':[1,null],'y':1}                      | x holds null or NaN
          {'cell':[1],'y':null}                     | y holds null or NaN
          {'x':['1,234'],'y':1}                     | x must be numeric, not the text '1,234'
          {'x':[],'y':1}                            | x is empty
          {'x':[[1,2],[3]],'y':[1,2]}               | rows of different lengths: 2 and 1
          {'x':[[1,2],[3,4]],'y':1}                 | x has 2 rows, and y has 1 reading
          {'x':{'indices':[1.5],'values':[1]},'y':1}| must hold whole numbers
          {'x':{'indices':[1,2],'values':[1]},'y':1}| 2 indices and 1 values
          {'x':{'float32':'AAA='},'y':1}            | no multiple of 4
          {'x':{'float64':'*'},'y':1}               | not valid base64
          {'x':{'float32':'AACAfw=='},'y':1}        | must be finite, not Infinity
          {'x':[1],'y':1,'stddev':-1}               | stddev cannot be negative
          {'x':[1],'y':1,'stdev':1}                 | did you mean 'stddev'?
          {'x':[1],'y':1,'delta':1}                 | delta belongs in a noise level
          {'x':[1],'y':1,'y':2}                     | y is given twice
          {'x':[1],'cell':[0,0],'y':1}              | x and cell exclude each other
          {'cell':[1]}                              | cell has no y
          {'y':1}                                   | y needs one of
          {'frame':true,'y':[null,null]}            | y holds no reading
          {'cell':[1,2,3],'y':1}                    | must be [row, column]
          {'fourier':[[0,0]],'y':[1]}               | as many [re, im] pairs
          {'stddev':1,'delta':1}                    | needs either stddev or delta
          {'time':'yesterday','stddev':1}           | 'yesterday' is not a time
          {'time':'01/02/2024','stddev':1}          | set messages.dates
          {'time':1e20,'stddev':1}                  | before the year 10000
          {'feed':['a'],'stddev':1}                 | feed must be a name
          {'feed':'','stddev':1}                    | names no feed
          {'feed':'\\ud800','stddev':1}             | not valid Unicode
          {'x':[1,2                                 | the JSON is cut off
          {'x':[1,2],'y':1}{}                       | more follows the JSON object
          [1,2]                                     | not a JSON object
          ` `                                       | the record is empty
          {x:1}                                     | invalid JSON near byte
          """)
  void refusesABadRecordWithItsReason(String record, String reason) {
    assertThatThrownBy(() -> read(record))
        .isInstanceOf(BadRecordException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void refusesANullValue() {
    assertThatThrownBy(() -> READER.read(null, "key", 0)).hasMessage("the record has no value");
  }

  @Test
  void refusesWhatIsPastALimit() {
    var small = new MessageReader(new Limits(100, 3, 10, 10, 1024, 1, 65_536));
    assertThatThrownBy(() -> small.read(new byte[101], "a", 0))
        .hasMessageContaining("limits.record-bytes");
    assertThatThrownBy(() -> small.read(json("{'stddev':1}"), "abcd", 0))
        .hasMessageContaining("limits.name-length");
    assertThatThrownBy(() -> read("{'meta':" + "[".repeat(100_000)))
        .hasMessageContaining("nested more than 16 deep");
    assertThatThrownBy(() -> read("{'x':[" + "1".repeat(1_000_000) + "],'y':1}"))
        .hasMessageContaining("too long");
  }

  @Test
  void theHeadingIsReadWithoutTheNumbers() {
    assertThat(READER.heading(json("{'feed':'a','time':3,'x':[oops"), "key", 7))
        .isEqualTo(new MessageReader.Heading("a", 3));
    assertThat(READER.heading(json("{'x':[1],'y':1}"), "key", 7))
        .isEqualTo(new MessageReader.Heading("key", 7));
    assertThat(READER.heading(json("oops"), "key", 7).feed()).isEmpty();
  }

  @Test
  void aRejectKeepsWholeCharactersOfTheRecordsStart() {
    byte[] record = ("a" + "é".repeat(2000)).getBytes(UTF_8);
    Reject reject = Reject.of("why", new Position.Topic("t", 1, 2), record);
    assertThat(reject.record()).isEqualTo("a" + "é".repeat(511));
    assertThat(new String(reject.toJson(), UTF_8))
        .startsWith("{\"reason\":\"why\",\"topic\":\"t\",\"partition\":1,\"offset\":2,")
        .endsWith("\"truncated\":true}");
  }
}
