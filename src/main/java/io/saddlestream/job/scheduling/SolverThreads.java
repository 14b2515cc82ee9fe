package io.saddlestream.job.scheduling;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.flink.util.concurrent.ExecutorThreadFactory;
import org.jspecify.annotations.Nullable;

/** The two threads that solve beside a task, so that no long solve is ahead of a brief one. */
final class SolverThreads implements AutoCloseable {

  private final ExecutorService brief = thread("saddlestream-brief-solves");
  private final ExecutorService lengthy = thread("saddlestream-long-solves");
  private final BlockingQueue<String> returned = new LinkedBlockingQueue<>();
  private final Runnable wakeTask;

  SolverThreads(Runnable wakeTask) {
    this.wakeTask = wakeTask;
  }

  private static ExecutorService thread(String name) {
    return Executors.newSingleThreadExecutor(new ExecutorThreadFactory(name));
  }

  /** Goes on with a feed's solve until it ends or outgrows the lane, and then returns the feed. */
  void run(String feed, MovableSolver.Solve solve, Lane lane) {
    try {
      (lane == Lane.LONG ? lengthy : brief).execute(() -> turn(feed, solve, lane));
    } catch (RejectedExecutionException closed) {
      // The task has ended, and its successor solves the window again.
    }
  }

  private void turn(String feed, MovableSolver.Solve solve, Lane lane) {
    do {
      solve.advance(lane == Lane.LONG ? MovableSolver.LONG_BATCH : MovableSolver.SHORT_BATCH);
    } while (lane == Lane.BRIEF && !solve.ended() && solve.lane() != Lane.LONG);
    if (lane == Lane.LONG && !solve.ended()) {
      run(feed, solve, lane);
    } else {
      returned.add(feed);
      wakeTask.run();
    }
  }

  boolean anyReturned() {
    return !returned.isEmpty();
  }

  /** The next feed whose solve is the task's again, if one comes within so long. */
  @Nullable String nextReturned(long millis) {
    try {
      return returned.poll(millis, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return null;
    }
  }

  @Override
  public void close() {
    brief.shutdownNow();
    lengthy.shutdownNow();
  }
}
