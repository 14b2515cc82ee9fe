package io.saddlestream.job.scheduling;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.stream.Intake;
import io.saddlestream.job.metrics.FeedSeries;
import io.saddlestream.job.metrics.TaskMetrics;

/** Sends each estimate on, and counts it in the task's metrics and its feed's series. */
record Emitter(FeedTask task, TaskMetrics metrics, FeedSeries series) {
  void emit(CachedFeed cached, Estimate solved) {
    Intake intake = cached.intake;
    Estimate estimate = intake == null ? solved : intake.adopt(solved);
    long now = task.now();
    Health health = estimate.solution().health();
    metrics.estimated(estimate);
    metrics.statusChanged(cached.activity().status(), health.status());
    cached.update(cached.activity().estimated(now, health.status()));
    series.update(
        cached.name,
        new FeedSeries.Last(
            estimate.sequence(),
            now,
            health.status(),
            health,
            intake == null ? null : intake.score()),
        now);
    task.emit(estimate);
  }
}
