package io.saddlestream.config;

import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.stream.Slice;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.Limits;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.DataFiles;
import io.saddlestream.format.file.source.Configured;
import io.saddlestream.format.file.source.ReadOptions;
import io.saddlestream.format.wire.WireFormat;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A whole configuration.
 *
 * @param flink options that are handed to Flink as they are
 * @param feeds of which the first that matches a feed's name applies
 */
public record Settings(
    KafkaSettings kafka,
    State state,
    Metrics metrics,
    Map<String, String> flink,
    Limits limits,
    List<FeedEntry> feeds,
    MessageSettings messages)
    implements Serializable {

  /**
   * Where and how state is kept.
   *
   * @param idleExpiry the silence after which a feed's state is dropped; null keeps it for ever
   * @param backlogBytes the waiting messages with which a task slows its input
   */
  public record State(
      String dir, Duration checkpointInterval, @Nullable Duration idleExpiry, long backlogBytes)
      implements Serializable {
    private static final long BACKLOG_BYTES = 1L << 30;

    public static final State DEFAULT = new State("./state", Duration.ofSeconds(1), null);

    /** With the default backlog. */
    public State(String dir, Duration checkpointInterval, @Nullable Duration idleExpiry) {
      this(dir, checkpointInterval, idleExpiry, BACKLOG_BYTES);
    }
  }

  /**
   * Prometheus's endpoint.
   *
   * @param maxFeeds the most feeds that get series of their own
   * @param host the address to listen on; 0.0.0.0 is every interface
   */
  public record Metrics(boolean enabled, int port, int maxFeeds, String host)
      implements Serializable {
    public static final Metrics DEFAULT = new Metrics(true, 9249, 200);

    /** On loopback. */
    public Metrics(boolean enabled, int port, int maxFeeds) {
      this(enabled, port, maxFeeds, "127.0.0.1");
    }
  }

  public Settings {
    flink = Map.copyOf(flink);
    feeds = List.copyOf(feeds);
    kafka = kafka.predicting(feeds.stream().anyMatch(feed -> feed.settings().naming().predict()));
  }

  /** For topics that carry the product's own JSON. */
  public Settings(
      KafkaSettings kafka,
      State state,
      Metrics metrics,
      Map<String, String> flink,
      Limits limits,
      List<FeedEntry> feeds) {
    this(kafka, state, metrics, flink, limits, feeds, MessageSettings.DEFAULT);
  }

  /** The defaults, with these feeds. */
  public static Settings of(List<FeedEntry> feeds) {
    return new Settings(
        KafkaSettings.DEFAULT, State.DEFAULT, Metrics.DEFAULT, Map.of(), Limits.DEFAULT, feeds);
  }

  /** The settings of the feed with this name, unless no entry matches it. */
  public Optional<FeedSettings> feed(String name) {
    return entry(name).map(FeedEntry::settings);
  }

  /** The model of each entry. */
  public List<Model> models() {
    return feeds.stream().map(entry -> entry.settings().model()).toList();
  }

  /** How the estimates of the feed with this name are written. */
  public Encoding encoding(String name) {
    return entry(name).map(FeedEntry::encoding).orElse(Encoding.PLAIN);
  }

  /**
   * Opens files as these flags say, and else as their feeds are configured.
   *
   * @param timed whether the files are a stream, and not one problem
   */
  public DataFiles files(ReadOptions flags, boolean timed, Consumer<String> notes) {
    return new DataFiles(
        flags,
        limits,
        messages.format(),
        timed,
        name ->
            entry(name)
                .map(
                    entry ->
                        new Configured(
                            entry.settings().model(), entry.settings().naming(), entry.files())),
        note -> notes.accept(Words.printable(note)));
  }

  public Settings withBootstrap(String bootstrap) {
    return with(kafka.withBootstrap(bootstrap));
  }

  public Settings with(KafkaSettings other) {
    return new Settings(other, state, metrics, flink, limits, feeds, messages);
  }

  public Settings with(Metrics other) {
    return new Settings(kafka, state, other, flink, limits, feeds, messages);
  }

  /** A slice has its volume's entry. */
  private Optional<FeedEntry> entry(String name) {
    return Slice.named(name)
        .flatMap(
            slice ->
                firstMatch(slice.volume())
                    .filter(
                        entry -> entry.settings().model().instrument().slices() == slice.count()))
        .or(() -> firstMatch(name));
  }

  private Optional<FeedEntry> firstMatch(String name) {
    for (FeedEntry entry : feeds) {
      if (entry.matches(name) || entry.matches(WireFormat.measurement(name))) {
        return Optional.of(entry);
      }
    }
    return Optional.empty();
  }
}
