package io.saddlestream.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlestream.format.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Base64;
import java.util.List;
import java.util.Optional;

/** A board as one HTML file that needs no server: the live page, with its scripts and data. */
public final class Report {
  /** Of the feeds, and of a volume's slices. */
  public static final int MOST_FEEDS = 50;

  private Report() {}

  /** Whether there is room for this one of so many slices. */
  public static boolean draws(int slice, int slices) {
    return slice % ((slices - 1) / MOST_FEEDS + 1) == 0;
  }

  public static void write(Board board, OutputStream out) throws IOException {
    byte[] imports =
        Json.object(
            1 << 18,
            json -> {
              json.writeObjectFieldStart("imports");
              for (String script : PageFiles.SCRIPTS) {
                // A script that has no address of its own cannot import relative to it.
                String code = PageFiles.text(script).replace("from \"./", "from \"");
                json.writeStringField(script, address("text/javascript", code));
              }
              json.writeEndObject();
            });
    List<List<Board.View>> listed = board.listed().stream().limit(MOST_FEEDS).toList();
    byte[] data =
        Json.object(
            1 << 16,
            json -> {
              json.writeFieldName("list");
              json.writeRawValue(new String(BoardJson.feeds(board, MOST_FEEDS), UTF_8));
              json.writeArrayFieldStart("feeds");
              for (List<Board.View> slices : listed) {
                for (int i = 0; i < slices.size(); i++) {
                  Board.View view = slices.get(i);
                  if (draws(i, slices.size())) {
                    json.writeRawValue(
                        new String(
                            BoardJson.feed(board, view, board.trace(view.name()), Optional.empty()),
                            UTF_8));
                  }
                }
              }
              json.writeEndArray();
            });
    String page = PageFiles.text("index.html");
    for (String sheet : List.of("uplot.css", "page.css")) {
      page =
          page.replace('"' + sheet + '"', '"' + address("text/css", PageFiles.text(sheet)) + '"');
    }
    page = page.replace("icon.svg", address("image/svg+xml", PageFiles.text("icon.svg")));
    // No name can end the element that holds it, once it has no "<".
    String scripts =
        """
        <meta http-equiv="Content-Security-Policy" content="default-src data: 'unsafe-inline'">
        <script type="application/json" id="report">%s</script>
        <script type="importmap">%s</script>
        <script type="module">import "page.js";</script>"""
            .formatted(new String(data, UTF_8).replace("<", "\\u003c"), new String(imports, UTF_8));
    out.write(
        page.replace("<script type=\"module\" src=\"page.js\"></script>", scripts).getBytes(UTF_8));
  }

  private static String address(String type, String content) {
    return "data:%s;charset=utf-8;base64,%s"
        .formatted(type, Base64.getEncoder().encodeToString(content.getBytes(UTF_8)));
  }
}
