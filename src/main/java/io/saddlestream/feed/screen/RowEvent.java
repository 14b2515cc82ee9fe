package io.saddlestream.feed.screen;

/** What fresh rows can show of their source. */
public enum RowEvent {
  /** A sensor repeats itself. */
  STUCK,
  /** The rows have stopped varying. */
  IDLE,
  /** They contradict the previous estimate, and keep doing so. */
  JUMP
}
