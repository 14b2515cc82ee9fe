package io.saddlestream.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.saddlestream.config.Settings;
import io.saddlestream.feed.Annotation;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.stream.Slice;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.EstimateWriter;
import io.saddlestream.format.Samples;
import io.saddlestream.kafka.Brokers;
import io.saddlestream.kafka.EmbeddedBroker;
import io.saddlestream.linalg.Shape;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The page in a browser, as {@code tail --serve} shows it. */
@Tag("slow")
class LivePageTest {
  private static void soon(Callable<Boolean> condition) {
    await().atMost(Duration.ofMinutes(1)).until(condition);
  }

  @Test
  void showsEachKindOfFeedAsItChangesAndKeepsNamesAsText() throws Exception {
    var board = Board.live(Simulator.NONE, feed -> Optional.empty());
    var server = new LiveServer(board, new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    try (server;
        var browser = new Browser(server.url())) {
      assertThat(browser.text("#waiting")).contains("Waiting");

      board.add(Samples.estimate(Samples.AWKWARD_NAME, 1, Shape.vector(40)));
      soon(() -> browser.text("#name").equals(Samples.AWKWARD_NAME));
      assertThat(browser.text("#feeds .name")).isEqualTo(Samples.AWKWARD_NAME);
      assertThat(browser.text("#stopping-time")).isEqualTo("131");
      assertThat(browser.text("#views [aria-pressed=true]")).isEqualTo("stems");
      assertThat(browser.find("#noise").isDisplayed()).isFalse();
      soon(() -> browser.colours("#estimate canvas") > 10);

      board.add(Samples.estimate(Samples.AWKWARD_NAME, 2, Shape.vector(40)));
      soon(() -> browser.text("#sequence").equals("window 2"));
      assertThat(browser.text("#error")).isEqualTo("0.34");

      board.add(Samples.estimate("sensors", 4, Shape.matrix(20, 1500)));
      browser.find("#feeds [title=sensors]").click();
      browser.find(".sensors [title=s19]").click();
      assertThat(browser.text("#result-title")).isEqualTo("s19");
      browser.find("#views button:last-child").click();
      assertThat(browser.colours("#estimate canvas[aria-label=estimate]")).isGreaterThan(50);
      assertThat(browser.text("#status")).startsWith("capped");

      board.add(
          Samples.estimate("boiler", 1, Shape.vector(2))
              .with(
                  new Annotation(
                      List.of("<b>temp", "flow"), "nox", new double[] {0.25, 0.5, 1}, 1.5)));
      browser.find("#feeds [title=boiler]").click();
      soon(() -> browser.text("#name").equals("boiler"));
      assertThat(browser.text("#meaning"))
          .contains("roof \"2\" reads 4.25 too high since 2024-03-18 11:00");
      assertThat(browser.text(".named"))
          .contains("nox", "± 1.5", "<b>temp", "± 0.25", "(intercept) 0.5");
      for (int slice = 0; slice < 5; slice++) {
        board.add(
            Samples.estimate(new Slice("scan", slice, 5).feed(), 10 + slice, Shape.matrix(8, 8)));
      }
      browser.find("#feeds [title=scan]").click();
      soon(() -> browser.text("#name").equals("scan"));
      browser.find("#slice").sendKeys(Keys.END);
      soon(() -> browser.text("#slice-text").equals("5 of 5"));
      assertThat(browser.text("#sequence")).isEqualTo("window 14");
      assertThat(browser.text("#feeds")).containsOnlyOnce("scan");

      assertThat(browser.run("return location.hash")).isEqualTo("#feed=scan&slice=5");
      browser.find("#views button:last-child").click();
      browser.hover(".frame");
      assertThat(browser.text(".pixel")).startsWith("At row ");
      browser.run("history.back()");
      soon(() -> browser.text("#name").equals("boiler"));
      browser.run("location.hash = 'feed=absent'");
      soon(() -> browser.text("#waiting").contains("no estimate of a feed named “absent”"));
      assertThat(browser.find("#feed").isDisplayed()).isFalse();
      browser.find("#filter").sendKeys("absent");
      soon(() -> browser.find("#no-match").isDisplayed());

      browser.run("location.hash = 'feed=sensors'");
      soon(() -> browser.text("#name").equals("sensors"));
      for (int width : new int[] {320, 1280}) {
        browser.resize(width);
        soon(() -> (Long) browser.run("return document.documentElement.scrollWidth") <= width);
      }
      assertThat(browser.complaints()).isEmpty();

      server.close();
      soon(() -> browser.text("#connection").startsWith("No answer"));
      assertThat(browser.text("#loss")).contains("not current");
    }
  }

  @Test
  void aJobThatIsRunAnewReplacesTheEstimateOfTheSameNumber() throws Exception {
    var board = Board.live(Simulator.NONE, feed -> Optional.empty());
    Estimate estimate = Samples.estimate("a", 2, Shape.vector(1));
    board.add(estimate.with(new Annotation(List.of("old"), "y", new double[0], 1)));
    try (var server =
            new LiveServer(board, new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        var browser = new Browser(server.url())) {
      assertThat(browser.text(".named")).contains("old");
      board.add(estimate.with(new Annotation(List.of("new"), "y", new double[0], 1)));
      soon(() -> browser.run("return document.querySelector('.named th').title").equals("new"));
    }
  }

  @Test
  void anOldEstimateShowsItsAgeAndALostBrokerIsPlain(@TempDir Path dir) throws Exception {
    var board = Board.live(Simulator.NONE, feed -> Optional.empty());
    var broker = EmbeddedBroker.start(dir, 0);
    Settings settings = Settings.of(List.of()).withBootstrap(broker.bootstrap());
    Brokers.createTopics(settings.kafka());
    try (var follower = new BoardFollower(board, settings, 10, feed -> true, note -> {});
        var server =
            new LiveServer(board, new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        var browser = new Browser(server.url())) {
      try (broker;
          var producer =
              new KafkaProducer<>(
                  Brokers.clientProperties(settings.kafka()),
                  new ByteArraySerializer(),
                  new ByteArraySerializer())) {
        byte[] json =
            EstimateWriter.whole(Samples.estimate("a", 14, Shape.vector(3)), Encoding.PLAIN);
        long written = System.currentTimeMillis() - Duration.ofHours(3).toMillis();
        producer.send(new ProducerRecord<>("estimates", null, written, null, json)).get();
        follow(follower, () -> browser.text("#status").equals("ok, 3 h ago"));
        assertThat(browser.find("#status").getDomAttribute("data-status")).isEqualTo("stale");
        assertThat(browser.text("#loss")).isEmpty();
      }
      follow(follower, () -> browser.text("#loss").startsWith("Kafka does not answer"));
    }
  }

  private static void follow(BoardFollower follower, Callable<Boolean> until) {
    soon(
        () -> {
          follower.poll();
          return until.call();
        });
  }
}
