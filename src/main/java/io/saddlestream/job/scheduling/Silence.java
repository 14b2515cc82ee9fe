package io.saddlestream.job.scheduling;

import io.saddlestream.job.state.Activity;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * When a quiet feed's window closes, and when its state expires. Only time in which the task could
 * have heard the feed counts: neither the job's downtime nor a stall of the process.
 */
public final class Silence {
  /** What the consumers get, after a restore, to connect and to fetch what has piled up. */
  static final long RECONNECT_MILLIS = 10_000;

  /** A timer that is this late shows that the task was not listening. */
  private static final long STALL_MILLIS = 2_000;

  /** Were it a whole expiry, a job that is redeployed daily would keep its feeds for ever. */
  private static final long MOST_REPRIEVE_MILLIS = Duration.ofHours(1).toMillis();

  private final @Nullable Duration idleExpiry;
  private long listeningSince;

  public Silence(@Nullable Duration idleExpiry, long now, boolean restored) {
    this.idleExpiry = idleExpiry;
    listeningSince = restored ? now + RECONNECT_MILLIS : now;
  }

  long listeningSince() {
    return listeningSince;
  }

  void timerFired(long due, long now) {
    if (now - due > STALL_MILLIS) {
      listeningSince = Math.max(listeningSince, now);
    }
  }

  /** When the open window of a feed with this patience closes. */
  long closesAt(Activity activity, @Nullable Duration patience) {
    return patience == null
        ? Activity.NEVER
        : Math.max(activity.heardAt(), listeningSince) + patience.toMillis();
  }

  long expiresAt(Activity activity) {
    if (idleExpiry == null) {
      return Activity.NEVER;
    }
    long expiry = idleExpiry.toMillis();
    return Math.max(
        activity.heardAt() + expiry, listeningSince + Math.min(expiry, MOST_REPRIEVE_MILLIS));
  }
}
