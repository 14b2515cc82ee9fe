package io.saddlestream.job.scheduling;

import io.saddlestream.config.Settings;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.stream.Feed;
import io.saddlestream.feed.stream.Intake;
import io.saddlestream.job.metrics.TaskMetrics;
import io.saddlestream.job.state.Activity;
import io.saddlestream.job.state.KeyedStates;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The recently used feeds of one task, within a share of the heap. A feed first loses its rows and
 * its solver, which only the end of a window needs, and is evicted later. It is written to keyed
 * state then, and before every checkpoint. The cache is born empty with its task, so nothing in it
 * can outlive a restore or a rescaling.
 */
public final class FeedCache implements AutoCloseable {
  /** Set this system property to the bytes that the caches of one JVM may take together. */
  public static final String PROPERTY = "saddlestream.cache-bytes";

  private static final AtomicInteger OPEN = new AtomicInteger();

  private final long sharedBudget = Long.getLong(PROPERTY, Runtime.getRuntime().maxMemory() / 4);
  private final Map<String, CachedFeed> feeds = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<String, CachedFeed> unloaded = new LinkedHashMap<>();
  private long unloadedBytes;
  private final Settings settings;
  private final Feed.Rules rules;
  private final KeyedStates states;
  private final FeedLog log;
  private final Intakes intakes;
  private final TaskMetrics metrics;

  FeedCache(
      Settings settings,
      Feed.Rules rules,
      KeyedStates states,
      FeedLog log,
      Intakes intakes,
      TaskMetrics metrics) {
    this.settings = settings;
    this.rules = rules;
    this.states = states;
    this.log = log;
    this.intakes = intakes;
    this.metrics = metrics;
    OPEN.incrementAndGet();
  }

  long budget() {
    return sharedBudget / Math.max(1, OPEN.get());
  }

  @Nullable CachedFeed find(String feed) {
    CachedFeed cached = unloaded.remove(feed);
    if (cached == null) {
      return feeds.get(feed);
    }
    unloadedBytes -= cached.countedBytes;
    feeds.put(feed, cached);
    return cached;
  }

  /** At least those that have never been saved. */
  Set<String> names() {
    return Set.copyOf(feeds.keySet());
  }

  /** A feed that is in the cache or in the state. */
  CachedFeed get(String name) {
    CachedFeed cached = find(name);
    return cached != null
        ? cached
        : open(
            name,
            settings.feed(name).orElseThrow(),
            Objects.requireNonNull(states.of(name).activity()));
  }

  CachedFeed open(String name, FeedSettings own, Activity activity) {
    KeyedStates.Store store = states.of(name);
    var solver = new MovableSolver(rules.solvers());
    var feed = new Feed(name, own, new Feed.Rules(rules.limits(), solver), store, log.of(name));
    Intake intake = intakes.open(name, own, store);
    if (intake != null && intake.renamed()) {
      feed.renamed();
    }
    var cached = new CachedFeed(name, own, feed, solver, intake, store, activity);
    feeds.put(name, cached);
    return cached;
  }

  /** Drops a feed without saving it. */
  void remove(String feed) {
    CachedFeed cached = find(feed);
    if (cached != null) {
      feeds.remove(feed);
      metrics.cacheBytes.add(-cached.countedBytes);
    }
  }

  /** Weighs a feed that was just used, and evicts others to make room for it. */
  void used(CachedFeed cached) {
    weigh(cached);
    Iterator<CachedFeed> oldestFirst = feeds.values().iterator();
    while (metrics.cacheBytes.get() > budget() && (oldestFirst.hasNext() || !unloaded.isEmpty())) {
      if (unloadedBytes > budget() / 4 || !oldestFirst.hasNext()) {
        CachedFeed evicted = unloaded.values().iterator().next();
        unloaded.remove(evicted.name);
        unloadedBytes -= evicted.countedBytes;
        metrics.cacheBytes.add(-evicted.countedBytes);
        continue;
      }
      CachedFeed oldest = oldestFirst.next();
      if (!oldest.name.equals(cached.name) && !oldest.feed.paused()) {
        oldest.unload();
        weigh(oldest);
        oldestFirst.remove();
        unloaded.put(oldest.name, oldest);
        unloadedBytes += oldest.countedBytes;
      }
    }
  }

  void saveAll() {
    for (CachedFeed cached : feeds.values()) {
      cached.save();
      weigh(cached);
    }
  }

  private void weigh(CachedFeed cached) {
    long bytes = cached.heapBytes();
    long backlog = cached.feed.counters().backlogBytes();
    metrics.cacheBytes.add(bytes - cached.countedBytes);
    metrics.backlogBytes.add(backlog - cached.countedBacklog);
    cached.countedBytes = bytes;
    cached.countedBacklog = backlog;
  }

  @Override
  public void close() {
    feeds.clear();
    unloaded.clear();
    OPEN.decrementAndGet();
  }
}
