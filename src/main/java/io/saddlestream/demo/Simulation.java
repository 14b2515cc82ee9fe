package io.saddlestream.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.demo.SimulatedFeed.Report;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.stream.Feed;
import io.saddlestream.live.Simulator;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** The demo's feeds, and the configuration that suits them. */
final class Simulation implements Simulator {
  /** For so long no sensor fails, which leaves the broker and the job time to start. */
  private static final long SOUND_MILLIS = 20_000;

  private final Settings settings;
  private final List<SimulatedFeed> feeds;

  Simulation() throws IOException {
    try (InputStream yaml = Simulation.class.getResourceAsStream("demo.yaml")) {
      settings =
          SettingsReader.parse(new String(Objects.requireNonNull(yaml).readAllBytes(), UTF_8));
    }
    int unknowns = model("probe").shape().size();
    feeds =
        List.of(
            new SimulatedFeed("probe", new Probe(unknowns, false), Report.NOISE_TOPIC),
            new SimulatedFeed("probe-unrated", new Probe(unknowns, true), Report.NEVER),
            new SimulatedFeed("plant", new Plant(), Report.NEVER),
            new SimulatedFeed(
                "ct-scanner", new Phantom(model("ct-scanner").instrument()), Report.EACH_MESSAGE),
            new SimulatedFeed(
                "sensor-network",
                new SensorNetwork(
                    model("sensor-network").shape(), System.currentTimeMillis() + SOUND_MILLIS),
                Report.NOISE_TOPIC),
            new SimulatedFeed(
                "vibration",
                new Vibration(model("vibration").shape().size()),
                Report.EACH_MESSAGE));
  }

  Settings settings() {
    return settings;
  }

  /** The messages of all feeds that have fallen due since the last call. For one thread. */
  List<Message> until(long now) {
    return feeds.stream().flatMap(feed -> feed.until(now).stream()).toList();
  }

  @Override
  public Optional<String> opening() {
    return Optional.of("ct-scanner");
  }

  @Override
  public Optional<Feed> feed(String name) {
    return feeds.stream()
        .filter(feed -> feed.name().equals(name))
        .findFirst()
        .map(Feed.class::cast);
  }

  private Model model(String feed) {
    return settings.feed(feed).orElseThrow().model();
  }
}
