package io.saddlestream.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.commons.io.FilenameUtils;

/** Serves the page and its board over HTTP. It has no login, so it belongs on loopback. */
public final class LiveServer implements AutoCloseable {
  /** A page of another site cannot set a header without a consent that this server never gives. */
  static final String OWN_PAGE_HEADER = "X-Saddlestream";

  private static final String JSON = "application/json";
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  private record Response(int status, String type, byte[] body) {
    static Response text(int status, String text) {
      return new Response(status, "text/plain", text.getBytes(UTF_8));
    }
  }

  private final Board board;
  private final HttpServer server;
  private final ExecutorService threads = Executors.newFixedThreadPool(4);

  /** Starts serving; port 0 takes a free one. */
  public LiveServer(Board board, InetSocketAddress address) throws IOException {
    this.board = board;
    // Fails at once in a jar that has no page.
    var unused = PageFiles.text("uplot.css");
    try {
      server = HttpServer.create(address, 0);
    } catch (IOException e) {
      throw new IOException(
          "cannot serve on %s:%d: %s"
              .formatted(address.getHostString(), address.getPort(), e.getMessage()),
          e);
    }
    server.createContext("/", this::handle);
    server.setExecutor(threads);
    server.start();
  }

  /** Where a browser on this machine finds the page. */
  public String url() {
    InetAddress bound = server.getAddress().getAddress();
    String host = bound.isAnyLocalAddress() ? "127.0.0.1" : bound.getHostAddress();
    return "http://%s:%d/"
        .formatted(host.contains(":") ? "[" + host + "]" : host, server.getAddress().getPort());
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Response response;
      try {
        response = respond(exchange);
      } catch (IllegalArgumentException e) {
        response = Response.text(400, "the query cannot be read");
      }
      Headers headers = exchange.getResponseHeaders();
      headers.set("Content-Type", response.type() + "; charset=utf-8");
      headers.set("Cache-Control", "no-store");
      headers.set("X-Content-Type-Options", "nosniff");
      headers.set("Content-Security-Policy", "default-src 'self'; frame-ancestors 'none'");
      boolean bodiless = response.body().length == 0 || exchange.getRequestMethod().equals("HEAD");
      exchange.sendResponseHeaders(response.status(), bodiless ? -1 : response.body().length);
      if (!bodiless) {
        exchange.getResponseBody().write(response.body());
      }
    }
  }

  private Response respond(HttpExchange exchange) throws IOException {
    if (!isAddressedToUs(exchange.getRequestHeaders().getFirst("Host"))) {
      return Response.text(403, "this page is served to localhost only");
    }
    String path = exchange.getRequestURI().getPath();
    Map<String, String> query = query(exchange.getRequestURI().getRawQuery());
    String name = query.getOrDefault("name", "");
    if (path.equals("/api/noise") || path.equals("/api/fault")) {
      return exchange.getRequestMethod().equals("POST")
              && exchange.getRequestHeaders().containsKey(OWN_PAGE_HEADER)
          ? board
              .simulator()
              .feed(name)
              .map(feed -> path.equals("/api/noise") ? holdNoise(feed, query) : fault(feed, query))
              .orElseGet(() -> Response.text(404, "that feed is not simulated"))
          : Response.text(403, "only the page itself changes a feed");
    }
    if (!exchange.getRequestMethod().matches("GET|HEAD")) {
      return Response.text(405, "only GET is served here");
    }
    return switch (path) {
      case "/api/feeds" -> new Response(200, JSON, BoardJson.feeds(board, Board.MOST_FEEDS));
      case "/api/feed" ->
          board
              .feed(name, Integer.parseInt(query.getOrDefault("slice", "-1")))
              .map(
                  view ->
                      BoardJson.feed(
                          board, view, board.viewedTrace(view), board.simulator().feed(name)))
              .map(json -> new Response(200, JSON, json))
              .orElseGet(() -> Response.text(404, "there is no such feed"));
      case "/" -> file("index.html");
      default -> file(path.substring(1));
    };
  }

  /** Another site's name that resolves to loopback would otherwise make its scripts our own. */
  private boolean isAddressedToUs(String host) {
    return !server.getAddress().getAddress().isLoopbackAddress()
        || (host != null && host.matches("(?i)(localhost|[\\d.]+|\\[[\\da-f:]+])(:\\d+)?"));
  }

  private static Response fault(Simulator.Feed feed, Map<String, String> query) {
    feed.breakSensor(Integer.parseInt(query.getOrDefault("sensor", "")));
    return Response.text(204, "");
  }

  private static Response holdNoise(Simulator.Feed feed, Map<String, String> query) {
    String multiple = query.getOrDefault("multiple", "");
    double range = Simulator.Feed.NOISE_RANGE;
    double held = multiple.equals("sweep") ? Double.NaN : Double.parseDouble(multiple);
    if (held < 1 / range || held > range) {
      return Response.text(400, "the multiple must be from " + 1 / range + " to " + range);
    }
    feed.holdNoise(held);
    return Response.text(204, "");
  }

  private static Response file(String name) throws IOException {
    return PageFiles.has(name)
        ? new Response(
            200,
            TYPES.getOrDefault(FilenameUtils.getExtension(name), "text/plain"),
            PageFiles.text(name).getBytes(UTF_8))
        : Response.text(404, "there is no such page");
  }

  private static Map<String, String> query(String raw) {
    var query = new HashMap<String, String>();
    for (String pair : (raw == null ? "" : raw).split("&", -1)) {
      String[] parts = pair.split("=", 2);
      query.put(parts[0], parts.length == 2 ? URLDecoder.decode(parts[1], UTF_8) : "");
    }
    return query;
  }
}
