package io.saddlestream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.saddlestream.config.Settings;
import io.saddlestream.format.wire.AvroSamples;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Avro in and predictions out, on a real broker. The registry is a stand-in for its REST API. */
class SoftSensorTest {
  private static final String FEED =
      "feeds: [{columns: [temp, flow], target: nox, regularizer: l2, intercept: true, predict: %s}]";

  private final ObjectMapper json = new ObjectMapper();
  private final AtomicInteger requests = new AtomicInteger();
  private volatile boolean registryIsUp;

  @TempDir Path dir;

  @Test
  void aRegistryThatIsDownDelaysRecordsAndQuestionsAreAnswered() throws Exception {
    var registry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    registry.createContext("/schemas/ids/", this::answer);
    registry.start();
    String messages =
        "messages: {format: avro, feed-tag: unit, registry: {url: 'http://127.0.0.1:%d', patience: 2s}}\n"
            .formatted(registry.getAddress().getPort());
    try (var broker = EmbeddedBroker.start(dir.resolve("broker"), 0)) {
      Settings settings = Jobs.settings(broker, dir, "soft", messages + FEED.formatted(true));
      var bytes = new ByteArraySerializer();
      try (var client = new Client(settings.kafka(), 1);
          var producer =
              new KafkaProducer<>(Brokers.clientProperties(settings.kafka()), bytes, bytes)) {
        send(producer, 0, 40);
        try (var unused = Jobs.start(settings);
            var answers = new Follower(settings.kafka(), "predictions", Follower.FROM_START)) {
          await().atMost(Client.PATIENCE).until(() -> requests.get() >= 2);
          double checkpoints = Jobs.scrape(settings).job("numberOfCompletedCheckpoints");
          await()
              .atMost(Client.PATIENCE)
              .until(() -> Jobs.scrape(settings).job("numberOfCompletedCheckpoints") > checkpoints);
          assertThat(client.poll().estimates).isEmpty();
          send(producer, 40, 45);
          await("the lag").atMost(Client.PATIENCE).until(() -> Jobs.scrape(settings).lag() == 45);
          registryIsUp = true;
          client.awaitEstimates(2);
          assertThat(client.estimates.get(1).annotation().names()).containsExactly("temp", "flow");

          producer.send(new ProducerRecord<>("soft-m", AvroSamples.reading(9, 0, 1, 1, 1.0))).get();
          producer.send(withIdInHeader(AvroSamples.reading(4, 50_000, 3, 4, null))).get();
          var heard = new ArrayList<byte[]>();
          await()
              .pollInSameThread()
              .atMost(Client.PATIENCE)
              .until(() -> heard.addAll(answers.poll()));
          JsonNode answer = json.readTree(heard.get(0));
          assertThat(answer.get("time").asLong()).isEqualTo(50_000);
          assertThat(answer.get("sequence").asLong()).isEqualTo(2);
          assertThat(answer.get("y").asDouble()).isCloseTo(11, within(0.5));
          client.awaitRejects(1);
          assertThat(client.rejects)
              .singleElement()
              .asString()
              .contains(
                  "no schema with the id 9",
                  Base64.getEncoder().encodeToString(AvroSamples.reading(9, 0, 1, 1, 1.0)));
          await("no lag").atMost(Client.PATIENCE).until(() -> Jobs.scrape(settings).lag() == 0);
        }
        send(producer, 60, 80);
        try (var unused =
            Jobs.start(Jobs.settings(broker, dir, "soft", messages + FEED.formatted(false)))) {
          client.awaitEstimates(3);
          assertThat(client.estimates.get(2).sequence()).isEqualTo(3);
        }
      }
    } finally {
      registry.stop(0);
    }
  }

  private static void send(KafkaProducer<byte[], byte[]> producer, int from, int to)
      throws Exception {
    var random = new Random(from);
    for (int row = from; row < to; row++) {
      float temp = 6 * random.nextFloat();
      int flow = random.nextInt(8);
      double nox = 2 * temp + flow + 1 + 0.05 * random.nextGaussian();
      producer
          .send(
              new ProducerRecord<>("soft-m", AvroSamples.reading(4, 1000L * row, temp, flow, nox)))
          .get();
    }
  }

  private static ProducerRecord<byte[], byte[]> withIdInHeader(byte[] framed) {
    var record =
        new ProducerRecord<byte[], byte[]>("soft-m", Arrays.copyOfRange(framed, 5, framed.length));
    record.headers().add("__value_schema_id", Arrays.copyOf(framed, 5));
    return record;
  }

  private void answer(HttpExchange exchange) throws IOException {
    requests.incrementAndGet();
    boolean known = exchange.getRequestURI().getPath().endsWith("/4");
    int status = !registryIsUp ? 503 : known ? 200 : 404;
    Map<String, Object> body =
        status == 200
            ? Map.of("schema", AvroSamples.SCHEMA)
            : Map.of("error_code", status == 404 ? 40403 : 50001, "message", "no");
    exchange.sendResponseHeaders(status, 0);
    exchange.getResponseBody().write(json.writeValueAsString(body).getBytes(UTF_8));
    exchange.close();
  }
}
