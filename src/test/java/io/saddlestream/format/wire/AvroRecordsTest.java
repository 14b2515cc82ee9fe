package io.saddlestream.format.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Records that Avro's own writer makes, with a stand-in for the registry's REST API. */
class AvroRecordsTest {
  private static final long SENT = Instant.parse("2024-03-18T11:00:00Z").toEpochMilli();
  private static final String TEMP = "{'name':'temp','type':'double'}";

  private final Map<String, Object> pages = new ConcurrentHashMap<>();
  private final AtomicInteger refusals = new AtomicInteger();
  private HttpServer registry;
  private MessageDecoder decoder;

  @BeforeEach
  void start() throws IOException {
    registry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    registry.createContext(
        "/",
        exchange -> {
          Object page =
              refusals.getAndDecrement() > 0 ? null : pages.get(exchange.getRequestURI().getPath());
          exchange.sendResponseHeaders(page == null ? 404 : 200, 0);
          exchange
              .getResponseBody()
              .write(
                  new ObjectMapper()
                      .writeValueAsBytes(page == null ? Map.of("error_code", 40403) : page));
          exchange.close();
        });
    registry.start();
    decoder =
        SettingsReader.parse(
                "messages: {format: avro, time-zone: Europe/Rome, registry: 'http://127.0.0.1:%d'}\nfeeds: [{shape: [2], regularizer: l1}]"
                    .formatted(registry.getAddress().getPort()))
            .messages()
            .decoder(Limits.DEFAULT);
  }

  @AfterEach
  void stop() {
    registry.stop(0);
  }

  @Test
  void aNodeThatLagsOnlyDelaysARecord() throws Exception {
    refusals.set(1);
    assertThat(one(record(TEMP), "{'temp':2}").numbers()).containsExactly(2);
  }

  @Test
  void anInnerFieldIsNeitherTheTimeNorAnOuterReading() throws Exception {
    String inner =
        "{'name':'calibration','type':{'type':'record','name':'C','fields':[{'name':'timestamp','type':'long'},"
            + TEMP
            + "]}}";
    NamedValues values =
        one(
            record(time("long", "timestamp-millis"), TEMP, inner),
            "{'time':5000,'temp':2,'calibration':{'timestamp':1600000000000,'temp':9}}");
    assertThat(values.time()).isEqualTo(5000);
    assertThat(values.names()).containsExactly("temp", "timestamp", "calibration.temp");
  }

  @ParameterizedTest
  @CsvSource({
    "long, local-timestamp-millis, 1710763200000, 2024-03-18T11:00:00Z",
    "long, local-timestamp-micros, 1710763200000000, 2024-03-18T11:00:00Z",
    "int, time-millis, 43140000, 2024-03-18T10:59:00Z",
    "int, date, 19800, 2024-03-17T23:00:00Z"
  })
  void aTimeWithoutAZoneIsInTheConfiguredOne(String type, String logical, long value, Instant meant)
      throws Exception {
    assertThat(one(record(time(type, logical), TEMP), "{'time':" + value + ",'temp':2}").time())
        .isEqualTo(meant.toEpochMilli());
  }

  @Test
  void aChangeIsItsNewRowAndADeleteIsNothing() throws Exception {
    String change =
        record(
            "{'name':'before','type':['null',{'type':'record','name':'V','fields':["
                + TEMP
                + "]}]}",
            "{'name':'after','type':['null','V']}",
            "{'name':'op','type':'string'}");
    assertThat(
            one(change, "{'before':{'V':{'temp':1}},'after':{'V':{'temp':2}},'op':'u'}").numbers())
        .containsExactly(2);
    assertThat(decode(framed(1, change, "{'before':{'V':{'temp':1}},'after':null,'op':'d'}")))
        .isEmpty();
  }

  @Test
  void aUnionAtTheTopAndAHyphenInANamespaceAreRead() throws Exception {
    String union = "['null'," + record(TEMP).replace("'R'", "'R','namespace':'my-plant'") + "]";
    assertThat(one(union, "{'my-plant.R':{'temp':2}}").numbers()).containsExactly(2);
  }

  @Test
  void aGuidAndItsReferencesAreLookedUp() throws Exception {
    byte[] plain = framed(1, record(TEMP), "{'temp':2}");
    pages.put("/subjects/a part/versions/3", pages.get("/schemas/ids/1"));
    pages.put(
        "/schemas/guids/" + new UUID(5, 6),
        Map.of(
            "schema",
            "[\"R\"]",
            "references",
            List.of(Map.of("name", "R", "subject", "a part", "version", 3))));
    byte[] record =
        ByteBuffer.allocate(26)
            .put((byte) 1)
            .putLong(5)
            .putLong(6)
            .put((byte) 0)
            .put(plain, 5, 8)
            .array();
    assertThat(((NamedValues) decode(record).get(0)).numbers()).containsExactly(2);
  }

  @Test
  void aFramedKeyNamesTheFeed() throws Exception {
    byte[] text = framed(1, "'string'", "'boiler'");
    byte[] fields =
        framed(
            2,
            record("{'name':'site','type':'string'}", "{'name':'unit','type':'int'}"),
            "{'site':'north','unit':7}");
    await().until(() -> decoder.isKeyReady(text) && decoder.isKeyReady(fields));
    assertThat(decoder.key(text)).isEqualTo("boiler");
    assertThat(decoder.key(fields)).isEqualTo("north/7");
  }

  private static String record(String... fields) {
    return "{'type':'record','name':'R','fields':[" + String.join(",", fields) + "]}";
  }

  private static String time(String type, String logical) {
    return "{'name':'time','type':{'type':'%s','logicalType':'%s'}}".formatted(type, logical);
  }

  private NamedValues one(String schema, String datum) throws Exception {
    return (NamedValues) decode(framed(1, schema, datum)).get(0);
  }

  private List<Message> decode(byte[] record) throws BadRecordException {
    await().atMost(Duration.ofMinutes(1)).until(() -> decoder.isReady(record));
    return decoder.decode(record, "key", SENT);
  }

  private byte[] framed(int id, String text, String json) throws IOException {
    pages.put("/schemas/ids/" + id, Map.of("schema", text.replace('\'', '"')));
    Schema schema = new Schema.Parser(NameValidator.NO_VALIDATION).parse(text.replace('\'', '"'));
    Object datum =
        new GenericDatumReader<>(schema)
            .read(null, DecoderFactory.get().jsonDecoder(schema, json.replace('\'', '"')));
    var out = new ByteArrayOutputStream();
    out.write(ByteBuffer.allocate(5).put((byte) 0).putInt(id).array());
    new GenericDatumWriter<>(schema)
        .write(datum, EncoderFactory.get().directBinaryEncoder(out, null));
    return out.toByteArray();
  }
}
