package io.saddlestream.job.scheduling;

import io.saddlestream.config.Settings;
import io.saddlestream.feed.FeedLimits;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.feed.Question;
import io.saddlestream.feed.predict.Predictor;
import io.saddlestream.feed.rows.Messages;
import io.saddlestream.feed.stream.Feed;
import io.saddlestream.feed.stream.FeedCounters;
import io.saddlestream.feed.stream.FlatField;
import io.saddlestream.feed.stream.Renaming;
import io.saddlestream.feed.window.WindowSolver;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Words;
import io.saddlestream.job.metrics.FeedSeries;
import io.saddlestream.job.metrics.TaskMetrics;
import io.saddlestream.job.state.Activity;
import io.saddlestream.job.state.KeyedStates;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The feeds of one task, from their first message to their expiry. */
public final class TaskFeeds implements AutoCloseable {
  /** How soon a timer looks again at a feed that was still busy. */
  private static final long RECHECK_MILLIS = 250;

  /** The longest that a question waits for the estimate of a window that closed before it. */
  private static final long QUESTION_PATIENCE_MILLIS = 2_000;

  /**
   * After a restore the JVM is cold, and questions that are asked again should get the same
   * answers.
   */
  private static final long RECOVERY_MILLIS = 30_000;

  /** The silence after which a row that comes tag by tag is answered as it is. */
  private static final long TAGS_PATIENCE_MILLIS = 1_000;

  private final Settings settings;
  private final Feed.Rules rules;
  private final FeedTask task;
  private final KeyedStates states;
  private final TaskMetrics metrics;
  private final FeedSeries series;
  private final FeedLog log;
  private final Intakes intakes;
  private final FeedCache cache;
  private final Scheduler scheduler;

  /** Null where the input is files, whose estimates must not depend on the reader's pace. */
  private final @Nullable Silence silence;

  private long recoveredAt = Long.MIN_VALUE;

  public TaskFeeds(
      Settings settings,
      WindowSolver.Factory solvers,
      FeedTask task,
      KeyedStates states,
      TaskMetrics metrics,
      FeedSeries series,
      @Nullable Silence silence) {
    this.settings = settings;
    this.task = task;
    this.states = states;
    this.metrics = metrics;
    this.series = series;
    this.silence = silence;
    var limits = new FeedLimits(settings.limits().horizonRows(), settings.limits().horizonBytes());
    rules = new Feed.Rules(limits, solvers);
    log = new FeedLog(metrics, task);
    intakes = new Intakes(limits, task, metrics, log);
    cache = new FeedCache(settings, rules, states, log, intakes, metrics);
    scheduler =
        new Scheduler(cache, new Emitter(task, metrics, series), task, metrics, silence != null);
  }

  /** Counts the feeds in restored state, and takes up their work and their timers. */
  public void restore() {
    for (String name : states.feeds()) {
      recoveredAt = task.now() + RECOVERY_MILLIS;
      KeyedStates.Store store = states.of(name);
      Activity activity = Objects.requireNonNull(store.activity());
      FeedSettings own = settings.feed(name).orElse(null);
      if (own != null) {
        Renaming.follow(own, store, log.of(name));
      }
      FeedCounters counters = Objects.requireNonNull(store.counters());
      metrics.feeds.add(1);
      metrics.restoredRows.add(Feed.waitingRows(counters, store));
      metrics.statusChanged(null, activity.status());
      if (own == null) {
        log.of(name).notice("no entry of feeds matches it any more; its state is kept");
      } else {
        if (activity.status() != null) {
          var last =
              new FeedSeries.Last(
                  counters.sequence(),
                  activity.estimatedAt(),
                  activity.status(),
                  null,
                  own.naming().predict() ? Predictor.Score.NONE : null);
          series.update(name, last, task.now());
        }
        if (counters.busy()) {
          metrics.backlogBytes.add(counters.backlogBytes());
          scheduler.resume(name);
        }
      }
      Activity armed = arm(name, activity, patience(own, counters));
      if (!armed.equals(activity)) {
        store.putActivity(armed);
      }
    }
  }

  /**
   * Hands a message to its feed, or throws before anything has changed. A level that {@code
   * overtakes} does not wait behind the feed's backlog.
   */
  void accept(Message message, boolean overtakes) throws BadRecordException {
    String name = message.feed();
    CachedFeed cached = cache.find(name);
    FeedSettings own = cached == null ? settings.feed(name).orElse(null) : cached.settings;
    if (own == null) {
      throw new BadRecordException("no entry of feeds matches the feed " + Words.quote(name));
    }
    List<Message> offered;
    try {
      Messages.check(message, own.model().instrument(), rules.limits());
      if (message instanceof NamedValues || message instanceof Question) {
        intakes.names(own).check(message, own.model().instrument());
      }
      if (cached == null && states.of(name).activity() == null) {
        // What a new feed would refuse must not create it.
        FlatField.NONE.take(message);
        cached = admit(name, own);
      }
      cached = cached == null ? cache.get(name) : cached;
      offered = cached.intake == null ? List.of(message) : cached.intake.take(message);
      if (overtakes && message instanceof NoiseLevel level) {
        cached.feed.addLevel(level);
      } else {
        offer(cached, offered);
      }
    } catch (IllegalArgumentException unfit) {
      throw new BadRecordException(String.valueOf(unfit.getMessage()));
    }
    if (offered.isEmpty() || overtakes) {
      cache.used(cached);
    } else {
      scheduler.submit(cached);
    }
    Duration patience = patience(own, cached.feed.counters());
    // Questions keep a feed from expiring, but not a window from closing.
    if (!offered.isEmpty() || patience == null) {
      // Read after the work: a window's patience starts when the task could hear its next row.
      cached.update(arm(name, cached.activity().heard(task.now()), patience));
    }
    if (cached.intake != null && cached.intake.awaitsTags()) {
      cached.tagsUntil = task.now() + TAGS_PATIENCE_MILLIS;
      cached.update(wake(name, cached.activity(), cached.tagsUntil));
    }
  }

  private void offer(CachedFeed cached, List<Message> messages) {
    for (Message message : messages) {
      cached.feed.offer(message);
      metrics.rows.inc(message instanceof Measurement rows ? rows.y().length : 0);
    }
  }

  /** Ends a row whose other tags have not come. */
  private void finishRow(CachedFeed cached) {
    List<Message> ready = cached.intake == null ? List.of() : cached.intake.finishRow();
    if (!ready.isEmpty()) {
      offer(cached, ready);
      cached.update(cached.activity().heard(task.now()));
      scheduler.submit(cached);
    }
  }

  /** Closes the window, or drops the state, of a feed that has been quiet for long enough. */
  public void timerFired(String name, long due) {
    if (silence == null) {
      return;
    }
    long now = task.now();
    silence.timerFired(due, now);
    if (settings.feed(name).isEmpty()) {
      KeyedStates.Store store = states.of(name);
      Activity activity = Objects.requireNonNull(store.activity()).timed(Activity.NEVER);
      if (now >= silence.expiresAt(activity)) {
        expire(name, activity, Objects.requireNonNull(store.counters()));
      } else {
        store.putActivity(arm(name, activity, null));
      }
      return;
    }
    CachedFeed cached = cache.get(name);
    FeedCounters counters = cached.feed.counters();
    cached.update(cached.activity().timed(Activity.NEVER));
    if (cached.intake != null && cached.intake.awaitsTags()) {
      long until = Math.max(cached.tagsUntil, silence.listeningSince() + TAGS_PATIENCE_MILLIS);
      if (now < until || task.holdsInput(name)) {
        cached.update(wake(name, cached.activity(), until));
      } else {
        finishRow(cached);
      }
    }
    if (!counters.busy() && !task.holdsInput(name)) {
      if (now >= silence.closesAt(cached.activity(), patience(cached.settings, counters))) {
        cached.feed.closeWindow();
        scheduler.submit(cached);
      } else if (now >= silence.expiresAt(cached.activity())) {
        cached.save();
        expire(name, cached.activity(), counters);
        return;
      }
    }
    cached.update(arm(name, cached.activity(), patience(cached.settings, counters)));
    cache.used(cached);
  }

  public Scheduler scheduler() {
    return scheduler;
  }

  boolean isBusy(String feed) {
    return scheduler.busyMillis(feed).isPresent();
  }

  /** Whether this feed predicts, and is about to have an estimate that its questions should use. */
  public boolean awaitsEstimate(String feed) {
    OptionalLong busy = scheduler.busyMillis(feed);
    if (busy.isEmpty()) {
      return false;
    }
    boolean patient = scheduler.suspended() || task.now() < recoveredAt;
    if (!patient && busy.getAsLong() > QUESTION_PATIENCE_MILLIS) {
      return false;
    }
    return settings.feed(feed).map(own -> own.naming().predict()).orElse(false);
  }

  /** Finishes all work and closes the open windows, because no more input is coming. */
  public void finish() {
    drain();
    var names = new TreeSet<>(states.feeds());
    names.addAll(cache.names());
    for (String name : names) {
      if (settings.feed(name).isPresent()) {
        CachedFeed cached = cache.get(name);
        finishRow(cached);
        drain();
        cached = cache.get(name);
        cached.feed.endInput();
        scheduler.submit(cached);
        drain();
        cached = cache.get(name);
        cached.feed.closeWindow();
        scheduler.submit(cached);
        drain();
      }
    }
  }

  public void save() {
    cache.saveAll();
  }

  @Override
  public void close() {
    scheduler.close();
    cache.close();
  }

  private void drain() {
    while (!scheduler.idle() && !Thread.currentThread().isInterrupted()) {
      scheduler.step(10);
    }
  }

  private CachedFeed admit(String name, FeedSettings own) throws BadRecordException {
    int most = settings.limits().feeds();
    if (metrics.feeds.get() >= task.share(most)) {
      throw new BadRecordException(
          "the feed is new, and its task holds its full share of limits.feeds, " + most);
    }
    metrics.feeds.add(1);
    Renaming.follow(own, states.of(name), log.of(name));
    CachedFeed cached = cache.open(name, own, Activity.NEW);
    if (states.of(name).takeExpiry()) {
      cached.feed.markRestarted();
    }
    return cached;
  }

  private void expire(String name, Activity activity, FeedCounters counters) {
    cache.remove(name);
    metrics.expiredRows.inc(Feed.waitingRows(counters, states.of(name)));
    states.of(name).clear();
    series.remove(name);
    metrics.statusChanged(activity.status(), null);
    metrics.feeds.add(-1);
    metrics.expiredFeeds.inc();
    states.of(name).markExpired();
  }

  /** The silence that closes a feed's window, or null if it has none open or coming. */
  private static @Nullable Duration patience(@Nullable FeedSettings own, FeedCounters counters) {
    return own != null && (counters.freshRows() > 0 || counters.busy()) ? own.patience() : null;
  }

  private Activity arm(String name, Activity activity, @Nullable Duration patience) {
    if (silence == null) {
      return activity;
    }
    return wake(
        name,
        activity,
        Math.min(silence.closesAt(activity, patience), silence.expiresAt(activity)));
  }

  /** A timer is only ever moved earlier: one that fires too soon is then set again. */
  private Activity wake(String name, Activity activity, long due) {
    if (silence == null || due >= activity.timerAt()) {
      return activity;
    }
    long now = task.now();
    long at = due > now ? due : now + RECHECK_MILLIS;
    task.moveTimer(name, activity.timerAt(), at);
    return activity.timed(at);
  }
}
