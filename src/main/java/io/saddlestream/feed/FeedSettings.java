package io.saddlestream.feed;

import java.io.Serializable;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What a feed estimates, when, and from which rows. Supported API.
 *
 * @param window the new rows after which an estimate is made
 * @param horizon the recent rows that the estimate explains
 * @param timeout the silence after which an open window closes. Without it a counted window waits
 *     for its rows, and a duration window for its own length and {@link #GRACE}.
 */
public record FeedSettings(
    Model model, Extent window, Extent horizon, @Nullable Duration timeout, Naming naming)
    implements Serializable {
  /** What a duration window allows for delays on the way, if it has no timeout of its own. */
  public static final Duration GRACE = Duration.ofSeconds(2);

  public FeedSettings {
    naming.check(model.instrument());
    if (window instanceof Extent.Unbounded) {
      throw new IllegalArgumentException("a window needs rows, messages or a duration");
    }
    if (horizon instanceof Extent.Unbounded && !model.instrument().rolling()) {
      throw new IllegalArgumentException(
          "a horizon needs rows, messages or a duration, unless the feed is rolling");
    }
    if (exceeds(window, horizon)) {
      throw new IllegalArgumentException(
          "the horizon is shorter than the window, so some rows would never be used");
    }
    if (timeout != null && timeout.toMillis() < 1) {
      throw new IllegalArgumentException("the window's timeout must be at least 1 ms");
    }
  }

  /** Of a feed without names. */
  public FeedSettings(Model model, Extent window, Extent horizon, @Nullable Duration timeout) {
    this(model, window, horizon, timeout, Naming.NONE);
  }

  public FeedSettings(Model model, Extent window, Extent horizon) {
    this(model, window, horizon, null);
  }

  public FeedSettings with(Naming other) {
    return new FeedSettings(model, window, horizon, timeout, other);
  }

  /** The silence after which an open window closes, or null if it waits for its rows. */
  public @Nullable Duration patience() {
    if (timeout == null && window instanceof Extent.Duration span) {
      return GRACE.plusMillis(span.millis());
    }
    return timeout;
  }

  private static boolean exceeds(Extent window, Extent horizon) {
    if (window instanceof Extent.Rows w && horizon instanceof Extent.Rows h) {
      return w.count() > h.count();
    }
    if (window instanceof Extent.Messages w && horizon instanceof Extent.Messages h) {
      return w.count() > h.count();
    }
    return window instanceof Extent.Duration w
        && horizon instanceof Extent.Duration h
        && w.millis() > h.millis();
  }
}
