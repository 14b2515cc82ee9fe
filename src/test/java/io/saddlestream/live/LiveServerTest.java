package io.saddlestream.live;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.saddlestream.feed.Health;
import io.saddlestream.format.Samples;
import io.saddlestream.linalg.Shape;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the server answers, and the bounds of its board. */
class LiveServerTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final Board board = Board.live(Simulator.NONE, feed -> Optional.empty());

  @ParameterizedTest
  @CsvSource({
    "GET /,localhost,200,<title>Saddlestream",
    "GET /uplot.js,127.0.0.1:1,200,uPlot",
    "GET /api/feed?name=a%26b,[::1]:1,200,\"name\":\"a&b\"",
    "GET /api/feed?name=absent,localhost,404,no such feed",
    "GET /Board.class,localhost,404,no such page",
    "GET /../demo/demo.yaml,localhost,404,no such page",
    "GET /api/feeds,other.example,403,localhost only",
    "POST /api/noise?name=a&multiple=1,localhost,403,only the page itself",
    "POST /api/fault?name=a&sensor=1,localhost,403,only the page itself",
    "DELETE /api/feeds,localhost,405,only GET"
  })
  void answers(String request, String host, int status, String body) throws IOException {
    board.add(Samples.estimate("a&b", 1, Shape.vector(3)));
    try (var server = new LiveServer(board, new InetSocketAddress(LOOPBACK, 0));
        var socket = new Socket(LOOPBACK, URI.create(server.url()).getPort())) {
      String sent = request + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n";
      socket.getOutputStream().write(sent.getBytes(ISO_8859_1));
      assertThat(new String(socket.getInputStream().readAllBytes(), ISO_8859_1))
          .startsWith("HTTP/1.1 " + status)
          .contains(body, "default-src 'self'");
    }
  }

  @Test
  void everyStatusHasItsSentence() throws IOException {
    for (Health.Status status : Health.Status.values()) {
      assertThat(PageFiles.text("words.js")).contains("\"" + status.label() + "\": \"");
    }
  }

  @Test
  void theBoardKeepsTheMostRecentFeedsAndWindows() {
    for (int i = 1; i <= Board.MOST_FEEDS + 5; i++) {
      board.add(Samples.estimate("busy", i, Shape.vector(2)));
      board.add(Samples.estimate("feed-" + i, 1, Shape.vector(2)));
    }
    assertThat(board.feeds()).hasSize(Board.MOST_FEEDS);
    assertThat(board.isPartial()).isTrue();
    assertThat(board.feed("feed-1", -1)).isEmpty();
    assertThat(board.feed("busy", -1).orElseThrow().history).hasSize(Board.HISTORY);

    board.add(Samples.estimate("busy", 1, Shape.vector(2)));
    assertThat(board.feed("busy", -1).orElseThrow().history).hasSize(1);
  }

  @Test
  void aShrunkImageKeepsItsLevelAndAVectorItsSpikes() {
    double[] values = new double[1025 * 515];
    Arrays.fill(values, 6);
    Picture image = Picture.of(Shape.matrix(1025, 515), values);
    assertThat(image.values()).hasSize(342 * 258);
    assertThat(Arrays.stream(image.values()).distinct()).containsExactly(6.0);

    values[77_777] = -9;
    assertThat(Picture.of(Shape.vector(values.length), values).values()).containsOnlyOnce(-9);
  }
}
