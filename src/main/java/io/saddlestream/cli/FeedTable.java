package io.saddlestream.cli;

import io.saddlestream.feed.Health;
import io.saddlestream.format.Words;
import io.saddlestream.live.Board;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Help.Ansi;

/** The demo's feeds as text: redrawn in place on a terminal, and printed now and then in a pipe. */
final class FeedTable {
  private static final String ROW = "%-16.16s %6s %8s %9s %10s %10s  %s";
  private static final int MOST_FEEDS = 12;

  private final PrintWriter out;
  private final boolean inPlace = Ansi.AUTO.enabled();
  private int linesDrawn;

  FeedTable(PrintWriter out) {
    this.out = out;
  }

  Duration interval() {
    return Duration.ofMillis(inPlace ? 250 : 2000);
  }

  void draw(List<Board.View> feeds) {
    if (feeds.isEmpty()) {
      return;
    }
    if (inPlace && linesDrawn > 0) {
      // Up to the table's first line, and erase from there on.
      out.print("\r\u001B[" + linesDrawn + "A\u001B[J");
    }
    out.println();
    out.println(
        ROW.formatted(
            "feed", "window", "delta", "stop time", "iterations", "true error", "health"));
    feeds.stream().limit(MOST_FEEDS).map(FeedTable::row).forEach(out::println);
    out.flush();
    linesDrawn = 2 + Math.min(feeds.size(), MOST_FEEDS);
  }

  private static String row(Board.View feed) {
    Board.Point now = feed.newest();
    Health health = now.health();
    return ROW.formatted(
        Words.printable(feed.name()),
        now.sequence(),
        Summary.brief(health.delta()),
        health.stoppingTime() > Integer.MAX_VALUE ? "-" : health.stoppingTime(),
        health.iterations(),
        Double.isNaN(now.error()) ? "-" : String.format(Locale.ROOT, "%.1f %%", 100 * now.error()),
        health.status().label());
  }
}
