package io.saddlestream.job.scheduling;

import io.saddlestream.feed.stream.FeedEvents;
import io.saddlestream.format.Words;
import io.saddlestream.job.metrics.TaskMetrics;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs and counts what a task's feeds report, but not so fast that many feeds flood the log. */
final class FeedLog {
  private static final Logger LOG = LoggerFactory.getLogger(FeedLog.class);
  private static final int LINES_A_MINUTE = 60;

  private final TaskMetrics metrics;
  private final FeedTask task;
  private long minuteStart = System.nanoTime();
  private int lines;

  FeedLog(TaskMetrics metrics, FeedTask task) {
    this.task = task;
    this.metrics = metrics;
  }

  FeedEvents of(String feed) {
    return new FeedEvents() {
      @Override
      public void expired(long rows) {
        metrics.expiredRows.inc(rows);
      }

      @Override
      public void windowEnded(long rows, boolean estimated) {
        (estimated ? metrics.usedRows : metrics.unsolvedRows).inc(rows);
      }

      @Override
      public void notice(String text) {
        if (admit()) {
          LOG.warn("feed {}: {}", Words.quote(feed), text);
        }
      }

      @Override
      public void refused(String reason) {
        task.refuse(feed, reason);
      }

      @Override
      public void solverFailed(long windowTime, Throwable cause) {
        metrics.solverFailures.inc();
        task.solverFailed();
        if (cause instanceof OutOfMemoryError) {
          notice(
              "its window has no estimate, because Java's memory ran out; give it more, as with JAVA_OPTS=-Xmx8g, or shorten the horizon");
        } else if (admit()) {
          LOG.error(
              "feed {}: the window that ends at {} has no estimate",
              Words.quote(feed),
              Instant.ofEpochMilli(windowTime),
              cause);
        }
      }
    };
  }

  private boolean admit() {
    if (System.nanoTime() - minuteStart > TimeUnit.MINUTES.toNanos(1)) {
      minuteStart = System.nanoTime();
      lines = 0;
    }
    if (++lines == LINES_A_MINUTE + 1) {
      LOG.warn("further notices about feeds are left out for up to a minute");
    }
    return lines <= LINES_A_MINUTE;
  }
}
