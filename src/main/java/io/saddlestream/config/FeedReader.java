package io.saddlestream.config;

import io.saddlestream.feed.Extent;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Naming;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.Limits;
import io.saddlestream.format.file.source.ReadOptions;
import io.saddlestream.operator.Instrument;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads one entry of {@code feeds}: its match, window and horizon around its model. */
final class FeedReader {
  private static final int WINDOW_ROWS = 20;
  private static final int WINDOWS_IN_HORIZON = 10;
  private static final int WINDOW_VIEWS = 10;
  private static final int HORIZON_VIEWS = 180;

  private FeedReader() {}

  static FeedEntry read(Value value, Limits limits) {
    String[] keys =
        Stream.concat(
                Stream.of("match", "window", "horizon", "encoding", "files"),
                Stream.concat(ModelReader.keys(), NamingReader.keys()))
            .toArray(String[]::new);
    var feed = new Section(value, keys);
    Naming naming = NamingReader.read(feed, limits);
    Model model = ModelReader.read(value, feed, naming, limits);
    Optional<Section> windowKeys =
        feed.find("window").map(v -> section(v, "rows", "messages", "duration", "timeout"));
    Optional<Extent> givenHorizon =
        feed.find("horizon").flatMap(v -> extent(section(v, "rows", "messages", "duration")));
    Extent window =
        windowKeys
            .flatMap(FeedReader::extent)
            .orElseGet(
                () ->
                    naming.sensors().isEmpty()
                        ? defaultWindow(model.instrument(), givenHorizon)
                        : new Extent.Duration(naming.intervalMillis()));
    Extent horizon = givenHorizon.orElseGet(() -> defaultHorizon(model.instrument(), window));
    if (horizon instanceof Extent.Rows rows && rows.count() > limits.horizonRows()) {
      throw feed.find("horizon")
          .orElse(value)
          .error("the horizon has more rows than limits.horizon-rows, " + limits.horizonRows());
    }
    Duration timeout = windowKeys.flatMap(w -> w.find("timeout")).map(Value::duration).orElse(null);
    FeedSettings unnamed =
        feed.find("horizon")
            .orElse(value)
            .blamedFor(() -> new FeedSettings(model, window, horizon, timeout));
    return new FeedEntry(
        feed.get("match", FeedReader::pattern, "*"),
        value.blamedFor(() -> unnamed.with(naming)),
        feed.get("encoding", v -> v.oneOf(Encoding.values()), Encoding.PLAIN),
        feed.get("files", FeedReader::files, Map.of()));
  }

  private static Map<String, List<String>> files(Value value) {
    List<String> keys = ReadOptions.keys();
    var section = new Section(value, keys.toArray(String[]::new));
    var files = new HashMap<String, List<String>>();
    for (String key : keys) {
      section
          .find(key)
          .ifPresent(
              given -> {
                var unused =
                    given.blamedFor(() -> new ReadOptions().configured(Map.of(key, given.texts())));
                files.put(key, given.texts());
              });
    }
    return Map.copyOf(files);
  }

  private static String pattern(Value value) {
    if (value.text().isEmpty()) {
      throw value.error("cannot be empty; \"*\" matches every feed");
    }
    if (value.text().matches("[\u201C\u201D\u201E\u2018\u2019].*[\u201C\u201D\u2018\u2019]")) {
      throw value.error("is in curly quotes, which would be part of the name; use straight ones");
    }
    return value.text();
  }

  private static Section section(Value value, String... keys) {
    if (value.isScalar()) {
      throw value.error("needs its unit, as in {rows: 20}, {messages: 1} or {duration: 1s}");
    }
    return new Section(value, keys);
  }

  private static Optional<Extent> extent(Section section) {
    List<String> given =
        Stream.of("rows", "messages", "duration").filter(k -> section.find(k).isPresent()).toList();
    if (given.size() > 1) {
      section.refuse(given.get(1), "cannot go with " + given.get(0) + "; give one of them");
    }
    return given.stream().findFirst().map(key -> extent(key, section.require(key)));
  }

  private static Extent extent(String unit, Value length) {
    return switch (unit) {
      case "rows" -> new Extent.Rows(length.count());
      case "messages" -> new Extent.Messages(length.count());
      default -> new Extent.Duration(length.duration().toMillis());
    };
  }

  /** The usual window for the instrument, but none longer than a given horizon. */
  private static Extent defaultWindow(Instrument instrument, Optional<Extent> horizon) {
    Extent limit = horizon.orElseGet(Extent.Unbounded::new);
    if (instrument.geometry() != null) {
      int most = limit instanceof Extent.Messages views ? views.count() : WINDOW_VIEWS;
      return new Extent.Messages(Math.min(WINDOW_VIEWS, most));
    }
    if (instrument.blur() != null) {
      return new Extent.Messages(1);
    }
    int rows = instrument.rolling() ? instrument.shape().height() : WINDOW_ROWS;
    return new Extent.Rows(limit instanceof Extent.Rows most ? Math.min(rows, most.count()) : rows);
  }

  private static Extent defaultHorizon(Instrument instrument, Extent window) {
    if (instrument.rolling()) {
      return new Extent.Unbounded();
    }
    if (window instanceof Extent.Messages messages) {
      if (instrument.geometry() != null) {
        return new Extent.Messages(Math.max(HORIZON_VIEWS, messages.count()));
      }
      // Each frame is a whole problem, and earlier frames would smear whatever moves.
      return instrument.blur() != null ? window : new Extent.Messages(tenfold(messages.count()));
    }
    if (window instanceof Extent.Duration span) {
      return new Extent.Duration(WINDOWS_IN_HORIZON * span.millis());
    }
    return new Extent.Rows(tenfold(((Extent.Rows) window).count()));
  }

  private static int tenfold(int count) {
    return (int) Math.min(Integer.MAX_VALUE, (long) WINDOWS_IN_HORIZON * count);
  }
}
