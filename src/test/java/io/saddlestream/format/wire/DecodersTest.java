package io.saddlestream.format.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Limits;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecodersTest {
  private static final long TIME = 1_710_759_600_000L;
  private static final String METRIC =
      "{\"fields\":{\"temp\":20.5,\"on\":true},\"name\":\"plant\",\"tags\":{\"unit\":\"b 1\"},\"timestamp\":%s}";

  @TempDir Path dir;

  @ParameterizedTest
  @ValueSource(strings = {"", "000", "000000", "000000000"})
  void timesInAnyUnitAgree(String zeros) throws Exception {
    String time = "1710759600" + zeros;
    List<Message> influx =
        decode("format: influx, feed-tag: unit", "plant,unit=b\\ 1 temp=20.5,on=t " + time);
    List<Message> telegraf = decode("format: telegraf, feed-tag: unit", METRIC.formatted(time));
    for (List<Message> messages : List.of(influx, telegraf)) {
      assertValues(messages, "b 1", TIME, List.of("temp", "on"), 20.5, 1);
    }
  }

  @Test
  void batchesGiveAMessageForEachWantedMeasurement() throws Exception {
    assertValues(
        decode(
            "format: influx, only: [plant]",
            "# note\ncpu idle=9\r\n\nplant a\\,b=2i,c=\"3.5\",d=-1e2\n"),
        "plant",
        7,
        List.of("a,b", "c", "d"),
        2,
        3.5,
        -100);
    assertThat(
            decode(
                "format: telegraf",
                "{\"metrics\":[%s,%s]}".formatted(METRIC.formatted(1), METRIC.formatted(2))))
        .extracting(Message::time)
        .containsExactly(1000L, 2000L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"telegraf", "influx"})
  void theProductsOwnJsonIsReadBesideAnyFormat(String format) throws Exception {
    assertThat(decode("format: " + format, "{\"stddev\":0.5}"))
        .singleElement()
        .isInstanceOf(NoiseLevel.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      format: influx | plant | name=value is expected
      format: influx | plant a=hot | which is no number
      format: influx | plant a="hot | a quote is not closed
      format: influx | plant a=1 noon | the time
      format: influx, feed-tag: unit | plant a=1 | messages.feed-tag
      format: telegraf | {"metrics":[{"name":"a"}]} | no fields
      """)
  void aBadRecordIsRefusedWithItsCause(String keys, String record, String cause) {
    assertThatThrownBy(() -> decode(keys, record))
        .isInstanceOf(BadRecordException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void avroIsReadWithASchemaFromAFile() throws Exception {
    MessageDecoder avro = avro();
    assertValues(
        avro.decode(AvroSamples.reading(4, TIME, 20.5f, 3, null), null, 7),
        "boiler",
        TIME,
        List.of("unit", "temp", "flow", "nox"),
        Double.NaN,
        20.5,
        3,
        Double.NaN);
    assertThatThrownBy(() -> avro.decode(AvroSamples.reading(5, TIME, 1, 1, 1.0), null, 7))
        .hasMessageContaining("messages.schemas does not list");
  }

  @Test
  void aDamagedRecordIsReadOrRefusedButNeverFails() throws Exception {
    var random = new Random(1);
    List<MessageDecoder> decoders =
        List.of(avro(), decoder("format: influx"), decoder("format: telegraf"));
    byte[][] samples = {
      AvroSamples.reading(4, TIME, 20.5f, 3, 1.0),
      "plant,unit=b\\ 1 temp=20.5,on=\"a\" 1710759600".getBytes(UTF_8),
      METRIC.formatted(TIME).getBytes(UTF_8)
    };
    int refused = 0;
    for (int trial = 0; trial < 9000; trial++) {
      byte[] sample = samples[trial % 3];
      byte[] record = Arrays.copyOf(sample, sample.length + 1 - random.nextInt(4));
      record[random.nextInt(record.length)] = (byte) random.nextInt(256);
      try {
        var unused = decoders.get(trial % 3).decode(record, "key", 7);
      } catch (BadRecordException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(3000, 8900);
  }

  @Test
  void devicesThatDifferInATagAreFeedsOfTheirOwnUnderOneEntry() throws Exception {
    String points = "oven,unit=b,host=h t=1\noven,host=h,unit=b t=1\noven,host=h,unit=c t=2";
    assertThat(decode("format: influx", points))
        .extracting(Message::feed)
        .containsExactly("oven,host=h,unit=b", "oven,host=h,unit=b", "oven,host=h,unit=c");
    assertThat(decode("format: influx, feed-tag: _measurement", points))
        .extracting(Message::feed)
        .containsOnly("oven");
    assertThat(decode("format: telegraf", METRIC.formatted(1)).get(0).feed())
        .isEqualTo("plant,unit=b 1");
    assertThat(
            SettingsReader.parse("feeds: [{match: oven, shape: [2], regularizer: l1}]")
                .feed("oven,host=h,unit=c"))
        .isPresent();
  }

  @ParameterizedTest
  @CsvSource({
    "OK (0x0),79",
    "The operation succeeded. StatusGood (0x0),79",
    "Bad,NaN",
    "The source is lost. StatusBadNoCommunication (0x80310000),NaN"
  })
  void anOpcPointOfBadQualityIsMissing(String quality, double reading) throws Exception {
    assertValues(
        decode("format: influx", "opcua,id=ns\\=3;s\\=T temp=79,Quality=\"" + quality + "\""),
        "opcua",
        7,
        List.of("temp", "Quality"),
        reading,
        Double.NaN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"boiler\\ 1,a\\ b=c temp=1", "Kühler temp=1", "plant/1 temp=1"})
  void anyMeasurementsNameIsRecognised(String line) {
    assertThat(Decoders.recognise(line)).isEqualTo(WireFormat.Kind.INFLUX);
  }

  private MessageDecoder avro() throws Exception {
    Path schema = Files.writeString(dir.resolve("reading.avsc"), AvroSamples.SCHEMA);
    return decoder("format: avro, feed-tag: unit, schemas: {4: '%s'}".formatted(schema));
  }

  private static MessageDecoder decoder(String keys) {
    return SettingsReader.parse(
            "messages: {%s}\nfeeds: [{shape: [2], regularizer: l1}]".formatted(keys))
        .messages()
        .decoder(Limits.DEFAULT);
  }

  private static List<Message> decode(String keys, String record) throws BadRecordException {
    return decoder(keys).decode(record.getBytes(UTF_8), "key", 7);
  }

  private static void assertValues(
      List<Message> messages, String feed, long time, List<String> names, double... numbers) {
    assertThat(messages).hasSize(1);
    var values = (NamedValues) messages.get(0);
    assertThat(values.feed()).isEqualTo(feed);
    assertThat(values.time()).isEqualTo(time);
    assertThat(values.names()).isEqualTo(names);
    assertThat(Arrays.toString(values.numbers())).isEqualTo(Arrays.toString(numbers));
  }
}
