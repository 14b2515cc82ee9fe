package io.saddlestream.job.scheduling;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.job.metrics.TaskMetrics;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Shares one task among its feeds. A quick window is solved as its last row arrives, and any other
 * goes to the {@link SolverThreads}. Since a solve holds memory, each of their lanes has a few
 * places, and the other feeds wait in line.
 */
public final class Scheduler implements AutoCloseable {
  private static final int BRIEF_PLACES = 32;
  private static final int LONG_PLACES = 8;

  /** How long a feed may go on from one window to its next. */
  private static final long TURN_NANOS = 1_000_000;

  /** A solve holds about twenty vectors as long as w. */
  private static final long SOLVE_BYTES_PER_UNKNOWN = 160;

  /** A solve of this size may begin as a brief one, and is thrown away if it proves long. */
  private static final long SMALL_SOLVE_BYTES = 4 << 20;

  /** The feeds that wait for a lane, in order, and those in it; each with its solve's bytes. */
  private record Queue(Map<String, Long> waiting, Map<String, Long> running, int places) {
    Queue(int places) {
      this(new LinkedHashMap<>(), new HashMap<>(), places);
    }
  }

  /** A longer gap between two looks at the clock was a stall of the task, and not a wait. */
  private static final long LONGEST_TICK_MILLIS = 250;

  private final Queue inline = new Queue(1);
  private final Queue brief = new Queue(BRIEF_PLACES);
  private final Queue lengthy = new Queue(LONG_PLACES);
  private final Map<String, Long> busySince = new HashMap<>();

  /** A feed that is new, or was evicted, is taken to be like the last of its entry. */
  private final IdentityHashMap<FeedSettings, Lane> laneOfEntry = new IdentityHashMap<>();

  private final FeedCache cache;
  private final Emitter emitter;
  private final FeedTask task;
  private final TaskMetrics metrics;
  private final SolverThreads threads;
  private final boolean live;
  private boolean suspended;
  private long lookedAt;
  private long awakeMillis;

  /** Unless {@code live}, nobody waits for an answer, and each solve runs at once to its end. */
  Scheduler(FeedCache cache, Emitter emitter, FeedTask task, TaskMetrics metrics, boolean live) {
    this.cache = cache;
    this.emitter = emitter;
    this.task = task;
    this.metrics = metrics;
    this.live = live;
    threads = new SolverThreads(task::wake);
  }

  /** While suspended, feeds only gather their messages. */
  public void suspend(boolean value) {
    suspended = value;
    busySince.replaceAll((feed, since) -> awakeMillis());
  }

  public boolean suspended() {
    return suspended;
  }

  public boolean idle() {
    return busySince.isEmpty();
  }

  /** For how long this feed has had work, less the task's stalls; empty if it has none. */
  OptionalLong busyMillis(String feed) {
    Long since = busySince.get(feed);
    return since == null ? OptionalLong.empty() : OptionalLong.of(awakeMillis() - since);
  }

  private long awakeMillis() {
    long now = task.now();
    awakeMillis += Math.max(0, Math.min(now - lookedAt, LONGEST_TICK_MILLIS));
    lookedAt = now;
    return awakeMillis;
  }

  /** Whether so many feeds wait with small solves that the task as a whole is behind. */
  public boolean overloaded() {
    return inline.waiting.size() > BRIEF_PLACES || !brief.waiting.isEmpty();
  }

  /** Whether {@link #step} has something to do now. */
  public boolean ready() {
    return threads.anyReturned() || nextLane() != null;
  }

  /** Lines up a feed that was busy when it was saved. */
  void resume(String feed) {
    inline.waiting.put(feed, 0L);
    markBusy(feed);
  }

  /** Attends to a feed that has new work, at once unless it is busy already. */
  void submit(CachedFeed cached) {
    if (!live) {
      while (cached.feed.counters().busy() && !Thread.currentThread().isInterrupted()) {
        advance(cached, MovableSolver.LONG_BATCH);
      }
    } else if (busySince.containsKey(cached.name)) {
      cached.saveLongBacklog();
    } else if (suspended) {
      resume(cached.name);
    } else {
      turn(cached, null);
    }
    cache.used(cached);
  }

  /** Collects a solve or gives a feed its turn; if there is neither, it waits so long for one. */
  public void step(long millis) {
    Lane lane = nextLane();
    String returned = threads.nextReturned(lane == null ? millis : 0);
    if (returned != null) {
      collect(cache.get(returned));
    } else if (lane != null) {
      String next = queue(lane).waiting.keySet().iterator().next();
      queue(lane).waiting.remove(next);
      CachedFeed cached = cache.get(next);
      turn(cached, lane == Lane.INLINE ? null : lane);
      cache.used(cached);
    }
  }

  private @Nullable Lane nextLane() {
    if (suspended) {
      return null;
    }
    return canStart(lengthy)
        ? Lane.LONG
        : canStart(brief) ? Lane.BRIEF : inline.waiting.isEmpty() ? null : Lane.INLINE;
  }

  private void collect(CachedFeed cached) {
    brief.running.remove(cached.name);
    lengthy.running.remove(cached.name);
    if (cached.solver.current().ended()) {
      advance(cached, 0);
      turn(cached, null);
    } else {
      move(cached, Lane.LONG, false);
    }
    cache.used(cached);
  }

  /** Works on a feed for a moment. It is {@code granted} a lane if it has waited for that. */
  private void turn(CachedFeed cached, @Nullable Lane granted) {
    long start = System.nanoTime();
    while (cached.feed.counters().busy()) {
      if (!cached.feed.paused() && System.nanoTime() - start > TURN_NANOS) {
        resume(cached.name);
        return;
      }
      if (!cached.feed.take()) {
        continue;
      }
      Lane lane = granted == null ? expectedLane(cached) : granted;
      if (lane != Lane.INLINE) {
        move(cached, lane, granted != null);
        return;
      }
      advance(cached, MovableSolver.SHORT_BATCH);
      if (cached.feed.paused() && cached.solver.current().lane() != Lane.INLINE) {
        move(cached, Lane.BRIEF, false);
        return;
      }
    }
    if (busySince.remove(cached.name) != null) {
      metrics.busyFeeds.set(busySince.size());
      task.settled(cached.name);
    }
  }

  /** Sends a window that is due to a lane, or to the end of its line. */
  private void move(CachedFeed cached, Lane lane, boolean granted) {
    markBusy(cached.name);
    Queue queue = queue(lane);
    long bytes = solveBytes(cached);
    if (!granted && !(queue.waiting.isEmpty() && hasPlace(queue, bytes))) {
      if (cached.feed.paused()) {
        cached.dropSolver();
      }
      queue.waiting.put(cached.name, bytes);
      return;
    }
    advance(cached, 0);
    if (cached.feed.paused()) {
      queue.running.put(cached.name, bytes);
      threads.run(cached.name, cached.solver.lend(), lane);
    } else {
      // The window had nothing to solve.
      resume(cached.name);
    }
  }

  private void advance(CachedFeed cached, long work) {
    Estimate estimate = cached.feed.advance(work);
    if (estimate != null) {
      laneOfEntry.put(cached.settings, Objects.requireNonNull(cached.solver.lastLane()));
      emitter.emit(cached, estimate);
    }
  }

  private Lane expectedLane(CachedFeed cached) {
    Lane own = cached.solver.lastLane();
    Lane last = own == null ? laneOfEntry.get(cached.settings) : own;
    if (last != null && last != Lane.LONG) {
      return last;
    }
    // One pause of the JVM must not put a quick feed in line behind long solves.
    long bytes = solveBytes(cached);
    return bytes > SMALL_SOLVE_BYTES || (last != null && hasPlace(lengthy, bytes))
        ? Lane.LONG
        : Lane.BRIEF;
  }

  private boolean canStart(Queue queue) {
    return !queue.waiting.isEmpty() && hasPlace(queue, queue.waiting.values().iterator().next());
  }

  private boolean hasPlace(Queue queue, long bytes) {
    if (queue.running.size() >= queue.places) {
      return false;
    }
    long held = bytes;
    for (long other : queue.running.values()) {
      held += other;
    }
    return queue.running.isEmpty() || held <= cache.budget();
  }

  private Queue queue(Lane lane) {
    return switch (lane) {
      case INLINE -> inline;
      case BRIEF -> brief;
      case LONG -> lengthy;
    };
  }

  private static long solveBytes(CachedFeed cached) {
    return SOLVE_BYTES_PER_UNKNOWN * cached.settings.model().shape().size()
        + cached.feed.counters().heldBytes();
  }

  private void markBusy(String feed) {
    busySince.putIfAbsent(feed, awakeMillis());
    metrics.busyFeeds.set(busySince.size());
  }

  @Override
  public void close() {
    threads.close();
  }
}
