package io.saddlestream.feed;

/** What a feed receives. Supported API. */
public sealed interface Message permits Measurement, NoiseLevel, NamedValues, Question {
  /** The {@link #time()} of a message that has none yet. */
  long NO_TIME = Long.MIN_VALUE;

  /** The feed's name. */
  String feed();

  /** Milliseconds since the epoch, by the feed's own clock. */
  long time();
}
