package io.saddlestream.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.saddlestream.feed.Annotation;
import io.saddlestream.feed.stream.Slice;
import io.saddlestream.format.Samples;
import io.saddlestream.linalg.Shape;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The page in a browser, as {@code tail --serve} shows it. */
@Tag("slow")
class LivePageTest {
  private static void soon(Callable<Boolean> condition) {
    await().atMost(Duration.ofMinutes(1)).until(condition);
  }

  @Test
  void showsEachKindOfFeedAsItChangesAndKeepsNamesAsText() throws Exception {
    var board = new Board(Simulator.NONE);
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
      assertThat(browser.find(".named tr:last-child path").getDomAttribute("d")).startsWith("M");
      assertThat(browser.text(".named tr:last-child th")).isEqualTo("s19");
      browser.find("#views button").click();
      assertThat(browser.colours("#estimate canvas[aria-label=estimate]")).isGreaterThan(50);
      assertThat(browser.text("#status")).startsWith("capped");

      board.add(
          Samples.estimate("boiler", 1, Shape.vector(2))
              .with(
                  new Annotation(
                      List.of("<b>temp", "flow"), "nox", new double[] {0.25, 0.5, 1}, 1.5)));
      browser.find("#feeds [title=boiler]").click();
      soon(() -> browser.text("#name").equals("boiler"));
      assertThat(browser.text(".named"))
          .contains("nox", "± 1.5", "<b>temp", "± 0.25", "(intercept) 0.5");
      for (int slice = 0; slice < 5; slice++) {
        board.add(
            Samples.estimate(new Slice("scan", slice, 5).feed(), 10 + slice, Shape.matrix(8, 8)));
      }
      browser.find("#feeds [title=scan]").click();
      soon(() -> browser.text("#name").equals("scan"));
      browser.find("#slice").sendKeys(Keys.END);
      soon(() -> browser.text("#slice-text").equals("4 of 5"));
      assertThat(browser.text("#sequence")).isEqualTo("window 14");
      assertThat(browser.text("#feeds")).containsOnlyOnce("scan");

      assertThat(browser.complaints()).isEmpty();

      server.close();
      soon(() -> browser.text("#connection").startsWith("No answer"));
    }
  }
}
