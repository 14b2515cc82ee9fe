package io.saddlestream.job.scheduling;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Prediction;

/** What the feeds need of their Flink task. */
public interface FeedTask {
  long now();

  /** Replaces a feed's timer, which is at {@link Activity#NEVER} if it has none. */
  void moveTimer(String feed, long from, long to);

  void emit(Estimate estimate);

  void emit(Prediction prediction);

  /** Rejects a whole window of this feed. */
  void refuse(String feed, String reason);

  /** The solver has thrown, so a window has no estimate. */
  void solverFailed();

  /** Has the task look for work. Any thread may call this. */
  void wake();

  /** This feed was busy, and is no longer. */
  void settled(String feed);

  /** Whether records of this feed have arrived, and have not been handed to it. */
  boolean holdsInput(String feed);

  /** This task's part of a total that all tasks share. */
  int share(int total);
}
