package io.saddlestream.feed.stream;

import io.saddlestream.feed.Measurement;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Instrument;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A message for a rolling matrix that lies far ahead of its newest column: the end of an outage, or
 * a wrong clock. The next messages tell which.
 */
record Leap(long from, long to, int width) {
  /** So many later measurements must follow it, from among so many messages. */
  static final int WITNESSES = 2;

  static final int REACH = 100;

  /** A step of up to so many columns, or this share of the width, is no leap. */
  private static final int NEAR = 4;

  private static final int SHARE = 20;

  /** Null if these rows make none. */
  static @Nullable Leap of(Instrument instrument, long newest, Measurement rows) {
    if (!instrument.rolling() || newest == HighWaterMark.NONE) {
      return null;
    }
    var leap = new Leap(newest, column(rows), instrument.shape().width());
    return leap.to - newest > leap.near() ? leap : null;
  }

  private static long column(Measurement rows) {
    return rows.design() instanceof Design.Cells cells ? cells.columns()[0] : 0;
  }

  private long near() {
    return Math.max(NEAR, width / SHARE);
  }

  /**
   * A late message from before the leap says nothing against it, and one that goes on from there
   * does.
   */
  boolean isRefutedBy(List<Measurement> later) {
    return later.stream()
        .mapToLong(Leap::column)
        .anyMatch(column -> column >= from && column < to - near());
  }

  /** Whether it would leave nothing of the matrix. */
  boolean isWholeWidth() {
    return to - from >= width;
  }
}
