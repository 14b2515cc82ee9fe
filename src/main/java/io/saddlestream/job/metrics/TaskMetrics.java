package io.saddlestream.job.metrics;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.Health.Status;
import io.saddlestream.feed.Prediction;
import io.saddlestream.linalg.Vectorization;
import io.saddlestream.solver.StopReason;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.DoubleAdder;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;
import org.jspecify.annotations.Nullable;

/** The metrics of all feeds of one task. Their names are public, and listed in docs/metrics.md. */
public final class TaskMetrics {
  public final Counter rows;
  public final Counter rejects;
  public final Counter acceptedMessages;
  public final Counter refusedWindows;
  public final Counter usedRows;
  public final Counter unsolvedRows;

  public final Counter scoredRows;
  public final Counter coveredRows;
  public final Counter incompleteRows;
  public final Counter expiredRows;
  public final Counter solverFailures;
  public final Counter expiredFeeds;
  public final Counter stateWrittenBytes;
  public final Level waitingMessages;
  public final Level restoredMessages;
  public final Level restoredRows;
  public final Level feeds;
  public final Level busyFeeds;
  public final Level backlogBytes;
  public final Level cacheBytes;

  private final Counter estimates;
  private final Counter predictions;
  private final Map<Prediction.Status, Counter> predictionsByStatus =
      new EnumMap<>(Prediction.Status.class);
  private final Counter lateRows;
  private final Counter lateLevels;
  private final DoubleAdder solveSeconds = new DoubleAdder();
  private final Map<Status, Level> feedsByStatus = new EnumMap<>(Status.class);
  private final Map<Status, Counter> estimatesByStatus = new EnumMap<>(Status.class);
  private final Map<StopReason, Counter> estimatesByReason = new EnumMap<>(StopReason.class);

  /** A gauge that the task's thread alone changes. */
  public static final class Level implements Gauge<Long> {
    private volatile long value;

    public long get() {
      return value;
    }

    public void set(long next) {
      value = next;
    }

    public void add(long change) {
      set(value + change);
    }

    @Override
    public Long getValue() {
      return value;
    }
  }

  public TaskMetrics(MetricGroup group) {
    rows = group.counter("rows");
    estimates = group.counter("estimates");
    rejects = group.counter("rejects");
    predictions = group.counter("predictions");
    scoredRows = group.counter("scored_rows");
    coveredRows = group.counter("covered_rows");
    incompleteRows = group.counter("incomplete_rows");
    acceptedMessages = group.counter("accepted_messages");
    refusedWindows = group.counter("refused_windows");
    usedRows = group.counter("used_rows");
    unsolvedRows = group.counter("unsolved_rows");
    lateLevels = group.counter("late_levels");
    lateRows = group.counter("late_rows");
    expiredRows = group.counter("expired_rows");
    solverFailures = group.counter("solver_failures");
    expiredFeeds = group.counter("expired_feeds");
    stateWrittenBytes = group.counter("state_written_bytes");
    waitingMessages = group.gauge("waiting_messages", new Level());
    restoredMessages = group.gauge("restored_messages", new Level());
    restoredRows = group.gauge("restored_rows", new Level());
    group.<Long, Gauge<Long>>gauge("waiting_rows", this::waitingRows);
    feeds = group.gauge("feeds", new Level());
    busyFeeds = group.gauge("busy_feeds", new Level());
    backlogBytes = group.gauge("backlog_bytes", new Level());
    cacheBytes = group.gauge("cache_bytes", new Level());
    group.<Double, Gauge<Double>>gauge("solve_seconds", solveSeconds::sum);
    group.gauge("simd", new Level()).set(Vectorization.enabled() ? 1 : 0);
    for (Status status : Status.values()) {
      MetricGroup labelled = group.addGroup("status", status.label());
      feedsByStatus.put(status, labelled.gauge("feeds", new Level()));
      estimatesByStatus.put(status, labelled.counter("estimates"));
    }
    for (Prediction.Status status : Prediction.Status.values()) {
      predictionsByStatus.put(
          status, group.addGroup("status", status.label()).counter("predictions"));
    }
    for (StopReason reason : StopReason.values()) {
      estimatesByReason.put(reason, group.addGroup("reason", reason.label()).counter("estimates"));
    }
  }

  /** Those in open windows and backlogs. */
  public long waitingRows() {
    long gone = usedRows.getCount() + unsolvedRows.getCount() + expiredRows.getCount();
    return restoredRows.get() + rows.getCount() - gone;
  }

  public void estimated(Estimate estimate) {
    Health health = estimate.solution().health();
    estimates.inc();
    lateRows.inc(estimate.lateRows());
    lateLevels.inc(estimate.lateLevels());
    solveSeconds.add(health.solveSeconds());
    Objects.requireNonNull(estimatesByStatus.get(health.status())).inc();
    Objects.requireNonNull(estimatesByReason.get(health.stopReason())).inc();
  }

  public void predicted(Prediction prediction) {
    predictions.inc();
    Objects.requireNonNull(predictionsByStatus.get(prediction.status())).inc();
  }

  /** Counts a feed under another status; null is none. */
  public void statusChanged(@Nullable Status from, @Nullable Status to) {
    if (from != null) {
      Objects.requireNonNull(feedsByStatus.get(from)).add(-1);
    }
    if (to != null) {
      Objects.requireNonNull(feedsByStatus.get(to)).add(1);
    }
  }
}
