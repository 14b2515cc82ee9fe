package io.saddlestream.job.metrics;

import io.saddlestream.feed.Health;
import io.saddlestream.feed.Health.Status;
import io.saddlestream.feed.Suspect;
import io.saddlestream.feed.predict.Predictor;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.metrics.groups.AbstractMetricGroup;
import org.jspecify.annotations.Nullable;

/** The series with a feed label, for a bounded number of a task's feeds and the unwell first. */
public final class FeedSeries {
  private static final String LABEL = "feed";
  private static final long REPLACE_EVERY_MILLIS = 10_000;
  private static final int MOST_SUSPECTS = 5;

  /** Flink keeps a closed group for as long as its parent, so now and then the parent goes too. */
  private static final int MOST_CLOSED_GROUPS = 1000;

  /** What is known of a feed's last estimate; after a restore, not its health. */
  public record Last(
      long sequence,
      long madeAt,
      Status status,
      @Nullable Health health,
      Predictor.@Nullable Score score) {}

  private static final class Place {
    volatile Last last;

    /** The engines that have a series. */
    final Set<String> engines = new HashSet<>();

    /** The suspects that have series. */
    final Set<String> suspects = new HashSet<>();

    Place(Last last) {
      this.last = last;
    }
  }

  private final MetricGroup root;
  private final int capacity;
  private final Map<String, Place> places = new HashMap<>();
  private long replacedAt;
  private int closedGroups;

  public FeedSeries(MetricGroup root, int capacity) {
    this.root = root;
    this.capacity = capacity;
  }

  public void update(String feed, Last last, long now) {
    Place place = places.get(feed);
    if (place != null) {
      place.last = last;
      registerEngine(feed, place);
      registerSuspects(feed, place);
    } else if (places.size() < capacity || displaceFor(last.status(), now)) {
      place = new Place(last);
      places.put(feed, place);
      register(feed, place);
    }
  }

  public void remove(String feed) {
    if (places.remove(feed) == null) {
      return;
    }
    close(root.addGroup(LABEL, feed));
    if (++closedGroups == MOST_CLOSED_GROUPS) {
      closedGroups = 0;
      close(root.addGroup(LABEL));
      places.forEach(this::register);
    }
  }

  private boolean displaceFor(Status status, long now) {
    if (status.severity() == 0 || now - replacedAt < REPLACE_EVERY_MILLIS) {
      return false;
    }
    replacedAt = now;
    var best =
        places.entrySet().stream()
            .filter(place -> place.getValue().last.status().severity() < status.severity())
            .min(Comparator.comparingInt(place -> place.getValue().last.status().severity()))
            .map(Map.Entry::getKey);
    best.ifPresent(this::remove);
    return best.isPresent();
  }

  @SuppressWarnings("EnumOrdinal") // The codes are documented, and a test holds them.
  private void register(String feed, Place place) {
    MetricGroup group = root.addGroup(LABEL, feed);
    gauge(group, "sequence", () -> (double) place.last.sequence());
    gauge(group, "age_seconds", () -> (System.currentTimeMillis() - place.last.madeAt()) / 1e3);
    gauge(group, "status", () -> (double) place.last.status().ordinal());
    if (place.last.score() != null) {
      gauge(group, "coverage", () -> read(place.last.score(), Predictor.Score::coverage));
      gauge(group, "prediction_error", () -> read(place.last.score(), Predictor.Score::rmse));
    }
    Map<String, ToDoubleFunction<Health>> figures =
        Map.ofEntries(
            Map.entry("stop_reason", health -> health.stopReason().ordinal()),
            Map.entry("rows", Health::rows),
            Map.entry("delta", Health::delta),
            Map.entry("delta_reported", health -> health.deltaReported() ? 1 : 0),
            Map.entry("stopping_time", health -> (double) health.stoppingTime()),
            Map.entry("iterations", Health::iterations),
            Map.entry("residual", Health::residual),
            Map.entry("residual_ratio", FeedSeries::residualRatio),
            Map.entry("prediction_rmse", Health::predictionRmse),
            Map.entry("regularizer_value", Health::regularizerValue),
            Map.entry("complexity", Health::complexity),
            Map.entry("memory", Health::memory),
            Map.entry("outliers", Health::outliers),
            Map.entry("suspects", health -> health.suspects().size()),
            Map.entry("solve_seconds", Health::solveSeconds));
    figures.forEach((name, figure) -> gauge(group, name, () -> read(place.last.health(), figure)));
    place.engines.clear();
    registerEngine(feed, place);
    place.suspects.clear();
    registerSuspects(feed, place);
  }

  /** A sensor has series only while it is among its feed's likeliest suspects. */
  @SuppressWarnings("EnumOrdinal") // The codes are documented, and a test holds them.
  private void registerSuspects(String feed, Place place) {
    Health health = place.last.health();
    List<String> names =
        health == null
            ? List.of()
            : health.suspects().stream().limit(MOST_SUSPECTS).map(Suspect::name).toList();
    for (String gone : place.suspects.stream().filter(name -> !names.contains(name)).toList()) {
      place.suspects.remove(gone);
      close(root.addGroup(LABEL, feed).addGroup("sensor", gone));
    }
    for (String name : names) {
      if (place.suspects.add(name)) {
        MetricGroup group = root.addGroup(LABEL, feed).addGroup("sensor", name);
        gauge(
            group, "fault", () -> read(suspect(place, name), suspect -> suspect.fault().ordinal()));
        gauge(group, "size", () -> read(suspect(place, name), Suspect::size));
      }
    }
  }

  private static @Nullable Suspect suspect(Place place, String name) {
    Health health = place.last.health();
    return health == null
        ? null
        : health.suspects().stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElse(null);
  }

  /** 1 for the engine that made the last estimate, and 0 for those that made earlier ones. */
  private void registerEngine(String feed, Place place) {
    Health health = place.last.health();
    if (health != null && place.engines.add(health.engine())) {
      String engine = health.engine();
      gauge(
          root.addGroup(LABEL, feed).addGroup("engine", engine),
          "running",
          () -> read(place.last.health(), now -> now.engine().equals(engine) ? 1 : 0));
    }
  }

  private static <T> double read(@Nullable T known, ToDoubleFunction<T> figure) {
    return known == null ? Double.NaN : figure.applyAsDouble(known);
  }

  private static double residualRatio(Health health) {
    return health.delta() > 0 ? health.residual() / health.delta() : Double.NaN;
  }

  private static void gauge(MetricGroup group, String name, Gauge<Double> gauge) {
    group.gauge(name, gauge);
  }

  /** Flink's public interface cannot unregister a metric. */
  private static void close(MetricGroup group) {
    if (group instanceof AbstractMetricGroup<?> closeable) {
      closeable.close();
    }
  }
}
