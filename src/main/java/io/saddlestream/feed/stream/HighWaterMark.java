package io.saddlestream.feed.stream;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The newest time, or column, that a feed believes.
 *
 * <p>A plain maximum would let one row dated 2099 make every later row too old. So a leap ahead is
 * believed at once but can be outvoted: the mark retreats when more messages in a row lie between
 * its old place and its new one than have agreed with the leap. Wherever they lie, {@link
 * #MOST_VOTES} messages in a row prevail, which covers a clock that was reset.
 */
final class HighWaterMark {
  static final long NONE = Long.MIN_VALUE;
  static final int MOST_VOTES = 1000;

  private long newest = NONE;
  private long beforeLeap = NONE;
  private int support;
  private int dissent;

  /** {@link #NONE} before the first value. */
  long newest() {
    return newest;
  }

  /**
   * Counts one message's vote, and returns whether the mark retreated to it.
   *
   * @param reach the distance within which a value agrees with the mark
   * @param absurd the distance at which one vote undoes a leap that nothing has confirmed
   */
  boolean observe(long value, long reach, long absurd) {
    if (newest == NONE || value - newest > reach) {
      moveTo(value, newest);
      return false;
    }
    if (newest - value <= reach) {
      newest = Math.max(newest, value);
      support = Math.min(support + 1, MOST_VOTES);
      dissent = 0;
      return false;
    }
    dissent++;
    boolean againstLeap = beforeLeap == NONE || beforeLeap - value <= reach;
    boolean outvoted = dissent > support || (support == 1 && newest - value > absurd);
    if ((againstLeap && outvoted) || dissent > MOST_VOTES) {
      moveTo(value, Math.min(beforeLeap, value));
      return true;
    }
    return false;
  }

  private void moveTo(long value, long from) {
    newest = value;
    beforeLeap = from;
    support = 1;
    dissent = 0;
  }

  void clear() {
    moveTo(NONE, NONE);
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(newest);
    out.writeLong(beforeLeap);
    out.writeInt(support);
    out.writeInt(dissent);
  }

  void read(DataInput in) throws IOException {
    newest = in.readLong();
    beforeLeap = in.readLong();
    support = in.readInt();
    dissent = in.readInt();
  }
}
