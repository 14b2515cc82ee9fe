package io.saddlestream.job.scheduling;

import io.saddlestream.feed.FeedLimits;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.stream.Intake;
import io.saddlestream.feed.stream.IntakeStore;
import io.saddlestream.feed.stream.Names;
import io.saddlestream.job.metrics.TaskMetrics;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** Makes the intakes of a task's feeds, and passes on and counts what they report. */
final class Intakes {
  private final FeedLimits limits;
  private final FeedTask task;
  private final TaskMetrics metrics;
  private final FeedLog log;

  /** The feeds of one entry share them. */
  private final IdentityHashMap<Naming, Names> names = new IdentityHashMap<>();

  Intakes(FeedLimits limits, FeedTask task, TaskMetrics metrics, FeedLog log) {
    this.limits = limits;
    this.task = task;
    this.metrics = metrics;
    this.log = log;
  }

  Names names(FeedSettings settings) {
    return names.computeIfAbsent(settings.naming(), Names::new);
  }

  /** Null for a feed that takes its messages as they come. */
  @Nullable Intake open(String feed, FeedSettings settings, IntakeStore store) {
    return settings.naming().equals(Naming.NONE)
        ? null
        : new Intake(feed, settings, names(settings), limits, store, new Listener(feed));
  }

  private final class Listener implements Intake.Listener {
    private final String feed;
    private boolean noticed;

    Listener(String feed) {
      this.feed = feed;
    }

    @Override
    public void predicted(Prediction prediction) {
      metrics.predicted(prediction);
      task.emit(prediction);
    }

    @Override
    public void scored(boolean inside) {
      metrics.scoredRows.inc();
      metrics.coveredRows.inc(inside ? 1 : 0);
    }

    @Override
    public void incomplete() {
      metrics.incompleteRows.inc();
      if (!noticed) {
        log.of(feed)
            .notice(
                "rows that have their target but lack a predictor are left out of its estimates");
      }
      noticed = true;
    }
  }
}
