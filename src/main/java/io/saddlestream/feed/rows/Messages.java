package io.saddlestream.feed.rows;

import io.saddlestream.feed.FeedLimits;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.feed.Question;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.kind.Designs;
import java.util.Arrays;

/** Checks, weighs and slices messages. */
public final class Messages {
  /** The headers of a message's objects and arrays, and its place in a list. */
  private static final long OVERHEAD_BYTES = 200;

  /** Squares of readings and noise levels are summed, and must not overflow. */
  public static final double LARGEST = 1e100;

  /** A hundred thousand years in milliseconds, so that sums of times cannot overflow. */
  private static final long LATEST = 3_155_760_000_000_000L;

  private Messages() {}

  /**
   * Checks that a feed can take the message.
   *
   * @throws IllegalArgumentException with the reason, for users
   */
  public static void check(Message message, Instrument instrument, FeedLimits limits) {
    if (message.time() < -LATEST || message.time() > LATEST) {
      throw new IllegalArgumentException("the time is not in epoch milliseconds");
    }
    if (message instanceof NoiseLevel level) {
      checkLevel(level.value());
    } else if (message instanceof Measurement measurement) {

      if (limits.exceededBy(measurement.y().length, bytes(measurement))) {
        throw new IllegalArgumentException(
            "the message alone exceeds limits.horizon-rows (%d) or limits.horizon-bytes (%d)"
                .formatted(limits.rows(), limits.bytes()));
      }
      check(measurement, instrument);
    }
  }

  /** Throws IllegalArgumentException if the rows do not fit the instrument, or are absurd. */
  public static void check(Measurement measurement, Instrument instrument) {
    if (measurement.y().length == 0) {
      throw new IllegalArgumentException("y holds no reading");
    }
    for (double reading : measurement.y()) {
      if (Math.abs(reading) > LARGEST) {
        throw new IllegalArgumentException("y is too large: " + reading);
      }
    }
    if (!Double.isNaN(measurement.stddev())) {
      checkLevel(measurement.stddev());
    }
    Designs.check(instrument, measurement.design(), measurement.y().length);
  }

  /** Returns the noise level, or throws IllegalArgumentException. */
  public static double checkLevel(double level) {
    if (!(level >= 0 && level <= LARGEST)) {
      throw new IllegalArgumentException("a noise level must be from 0 to 1e100, not " + level);
    }
    return level;
  }

  /** The message, with this time if it has none of its own. */
  public static Message dated(Message message, long time) {
    if (message.time() != Message.NO_TIME) {
      return message;
    }
    if (message instanceof Measurement m) {
      return new Measurement(m.feed(), time, m.design(), m.y(), m.stddev());
    }
    if (message instanceof NamedValues v) {
      return new NamedValues(v.feed(), time, v.names(), v.numbers(), v.words(), v.stddev());
    }
    return message instanceof NoiseLevel level
        ? new NoiseLevel(level.feed(), time, level.kind(), level.value())
        : new Question(message.feed(), time, ((Question) message).design());
  }

  /** Roughly what the message takes on the heap. */
  public static long bytes(Message message) {
    return message instanceof Measurement m
        ? OVERHEAD_BYTES + 8L * m.y().length + Designs.bytes(m.design())
        : OVERHEAD_BYTES;
  }

  /** How many are not missing. */
  public static int readings(Measurement measurement) {
    int count = 0;
    for (double reading : measurement.y()) {
      count += Double.isNaN(reading) ? 0 : 1;
    }
    return count;
  }

  public static boolean canSlice(Measurement measurement) {
    return Designs.canSlice(measurement.design());
  }

  /** The readings from {@code from} up to {@code to}, with their rows. */
  public static Measurement slice(Measurement whole, int from, int to) {
    if (from == 0 && to == whole.y().length) {
      return whole;
    }
    return new Measurement(
        whole.feed(),
        whole.time(),
        Designs.slice(whole.design(), from, to),
        Arrays.copyOfRange(whole.y(), from, to),
        whole.stddev());
  }
}
