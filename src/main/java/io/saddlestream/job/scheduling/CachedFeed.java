package io.saddlestream.job.scheduling;

import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.stream.Feed;
import io.saddlestream.feed.stream.Intake;
import io.saddlestream.job.state.Activity;
import io.saddlestream.job.state.KeyedStates;
import org.jspecify.annotations.Nullable;

/** A feed while it is on the heap. */
final class CachedFeed {
  /** Waiting messages are written in lots of this size, each of which holds the task up briefly. */
  private static final long UNSAVED_BACKLOG_BYTES = 1 << 20;

  final String name;
  final FeedSettings settings;
  final Feed feed;
  final MovableSolver solver;
  final @Nullable Intake intake;

  // Its shares of the cache's totals.
  long countedBytes;
  long countedBacklog;

  /** Until when its row waits for more tags. */
  long tagsUntil;

  private final KeyedStates.Store store;
  private Activity activity;
  private boolean activityChanged;

  CachedFeed(
      String name,
      FeedSettings settings,
      Feed feed,
      MovableSolver solver,
      @Nullable Intake intake,
      KeyedStates.Store store,
      Activity activity) {
    this.name = name;
    this.settings = settings;
    this.feed = feed;
    this.solver = solver;
    this.intake = intake;
    this.store = store;
    this.activity = activity;
    countedBacklog = feed.counters().backlogBytes();
  }

  Activity activity() {
    return activity;
  }

  void update(Activity next) {
    activity = next;
    activityChanged = true;
  }

  long heapBytes() {
    return feed.heapBytes() + (intake == null ? 0 : intake.heapBytes());
  }

  /** Throws away a solve that has begun. It will run again from the window's start. */
  void dropSolver() {
    feed.abandonSolve();
    solver.release();
  }

  /** Leaves on the heap only what the feed needs to take a message. */
  void unload() {
    save();
    feed.unload();
    solver.release();
  }

  void saveLongBacklog() {
    if (feed.unsavedBacklogBytes() > UNSAVED_BACKLOG_BYTES) {
      save();
    }
  }

  void save() {
    feed.save();
    if (intake != null) {
      intake.save();
    }
    if (activityChanged) {
      store.putActivity(activity);
      activityChanged = false;
    }
  }
}
