package io.saddlestream.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.util.List;
import java.util.Properties;

/** The files that the page consists of. */
final class PageFiles {
  static final List<String> SCRIPTS =
      List.of(
          "charts.js",
          "dom.js",
          "estimate.js",
          "feeds.js",
          "names.js",
          "page.js",
          "raster.js",
          "series.js",
          "server.js",
          "solver.js",
          "uplot.js",
          "words.js");

  private static final List<String> OTHERS =
      List.of("index.html", "icon.svg", "page.css", "uplot.css");

  private PageFiles() {}

  static boolean has(String name) {
    return SCRIPTS.contains(name) || OTHERS.contains(name);
  }

  static String text(String name) throws IOException {
    return switch (name) {
      case "uplot.js" -> resource(uplotFolder() + "uPlot.esm.js");
      case "uplot.css" -> resource(uplotFolder() + "uPlot.min.css");
      default -> resource(name);
    };
  }

  /** A WebJar keeps its files under its version, which only the build should have to know. */
  private static String uplotFolder() throws IOException {
    var webJar = new Properties();
    webJar.load(new StringReader(resource("/META-INF/maven/org.webjars.npm/uplot/pom.properties")));
    return "/META-INF/resources/webjars/uplot/" + webJar.getProperty("version") + "/dist/";
  }

  private static String resource(String path) throws IOException {
    try (InputStream in = PageFiles.class.getResourceAsStream(path)) {
      if (in == null) {
        throw new IOException("the live page is in saddlestream.jar, and not in the cluster's jar");
      }
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
