package io.saddlestream.feed.stream;

/** What a {@link Feed} reports between its estimates. */
public interface FeedEvents {
  /** So many rows left without ever being part of a horizon. */
  void expired(long rows);

  /** A window of so many new rows has ended, with an estimate or without. */
  default void windowEnded(long rows, boolean estimated) {}

  /** Something happened that whoever runs the job should know. */
  void notice(String text);

  /** The window has no estimate, because its horizon lacks what the reason says. */
  void refused(String reason);

  /** The solver threw. The window has no estimate, and the next one starts from zero. */
  void solverFailed(long windowTime, Throwable cause);
}
