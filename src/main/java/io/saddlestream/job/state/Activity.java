package io.saddlestream.job.state;

import io.saddlestream.feed.Health.Status;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * What the job, and not the feed, knows of a feed. Times are the job's, in epoch milliseconds.
 *
 * @param heardAt when its last message came
 * @param timerAt when its one timer fires, or {@link #NEVER}
 * @param status that of its last estimate, made at {@code estimatedAt}
 */
public record Activity(long heardAt, long timerAt, long estimatedAt, @Nullable Status status) {
  public static final long NEVER = Long.MAX_VALUE;
  public static final Activity NEW = new Activity(0, NEVER, 0, null);

  public Activity heard(long now) {
    return new Activity(now, timerAt, estimatedAt, status);
  }

  public Activity timed(long at) {
    return new Activity(heardAt, at, estimatedAt, status);
  }

  public Activity estimated(long now, Status verdict) {
    return new Activity(heardAt, timerAt, now, verdict);
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(heardAt);
    out.writeLong(timerAt);
    out.writeLong(estimatedAt);
    out.writeUTF(status == null ? "" : status.name());
  }

  static Activity read(DataInput in) throws IOException {
    var activity = new Activity(in.readLong(), in.readLong(), in.readLong(), null);
    String status = in.readUTF();
    return status.isEmpty()
        ? activity
        : activity.estimated(activity.estimatedAt, Status.valueOf(status));
  }
}
