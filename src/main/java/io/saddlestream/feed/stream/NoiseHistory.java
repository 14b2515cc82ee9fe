package io.saddlestream.feed.stream;

import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.feed.NoiseLevel.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The noise levels that a feed was told, by the time from which each holds. */
final class NoiseHistory {
  /** The most levels of each kind. Beyond it, the smallest change of level is forgotten. */
  static final int MOST_LEVELS = 4096;

  /** Levels older than the horizon that are kept for late rows. */
  private static final int SPARE_LEVELS = 16;

  private static final int BYTES_PER_LEVEL = 112;

  private final NavigableMap<Long, NoiseLevel> stddevs = new TreeMap<>();
  private final NavigableMap<Long, NoiseLevel> deltas = new TreeMap<>();
  private final FeedStore store;
  private boolean loaded;
  private boolean changed;

  NoiseHistory(FeedStore store) {
    this.store = store;
  }

  /** Adds a level. It replaces any other with the same time. */
  void add(NoiseLevel level) {
    load();
    (level.kind() == Kind.STDDEV ? deltas : stddevs).remove(level.time());
    NavigableMap<Long, NoiseLevel> levels = ofKind(level.kind());
    levels.put(level.time(), level);
    if (levels.size() > MOST_LEVELS) {
      levels.remove(smallestChange(levels));
    }
    changed = true;
  }

  /** The noise of a row with this time, or NaN. The first level also covers older rows. */
  double stddev(long time) {
    load();
    Map.Entry<Long, NoiseLevel> level = stddevs.floorEntry(time);
    if (level == null) {
      level = stddevs.firstEntry();
    }
    return level == null ? Double.NaN : level.getValue().value();
  }

  /** The δ of a horizon that ends at this time, or NaN unless the level then in force is a δ. */
  double delta(long time) {
    load();
    if (deltas.isEmpty()) {
      return Double.NaN;
    }
    long first =
        Math.min(deltas.firstKey(), stddevs.isEmpty() ? Long.MAX_VALUE : stddevs.firstKey());
    long at = Math.max(time, first);
    Map.Entry<Long, NoiseLevel> delta = deltas.floorEntry(at);
    if (delta == null || !stddevs.subMap(delta.getKey(), true, at, true).isEmpty()) {
      return Double.NaN;
    }
    return delta.getValue().value();
  }

  boolean isEmpty() {
    load();
    return stddevs.isEmpty() && deltas.isEmpty();
  }

  /** Forgets most of the levels that ended before this time. */
  void prune(long oldestRow) {
    load();
    for (NavigableMap<Long, NoiseLevel> levels : List.of(stddevs, deltas)) {
      for (int old = levels.headMap(oldestRow, true).size(); old > SPARE_LEVELS; old--) {
        levels.pollFirstEntry();
        changed = true;
      }
    }
  }

  void save() {
    if (changed) {
      var levels = new ArrayList<>(stddevs.values());
      levels.addAll(deltas.values());
      store.putNoiseLevels(levels);
      changed = false;
    }
  }

  long heapBytes() {
    return (long) BYTES_PER_LEVEL * (stddevs.size() + deltas.size());
  }

  private void load() {
    if (!loaded) {
      store.noiseLevels().forEach(level -> ofKind(level.kind()).put(level.time(), level));
      loaded = true;
    }
  }

  private NavigableMap<Long, NoiseLevel> ofKind(Kind kind) {
    return kind == Kind.STDDEV ? stddevs : deltas;
  }

  /** The time of the level, neither first nor last, that differs least from the one before. */
  private static long smallestChange(NavigableMap<Long, NoiseLevel> levels) {
    long time = levels.firstKey();
    double smallest = Double.POSITIVE_INFINITY;
    double before = levels.firstEntry().getValue().value();
    for (NoiseLevel level : levels.subMap(time, false, levels.lastKey(), false).values()) {
      double change =
          Math.abs(level.value() - before) / (level.value() + before + Double.MIN_NORMAL);
      if (change < smallest) {
        smallest = change;
        time = level.time();
      }
      before = level.value();
    }
    return time;
  }
}
