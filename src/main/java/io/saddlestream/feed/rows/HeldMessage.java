package io.saddlestream.feed.rows;

import io.saddlestream.feed.Measurement;

/**
 * A message, or a slice of one, in a feed's horizon or open window.
 *
 * @param firstRow the number of its first row among the feed's rows
 * @param message the number of the message, which its slices share
 */
public record HeldMessage(long firstRow, long message, Measurement measurement) {
  public int rows() {
    return measurement.y().length;
  }

  public long time() {
    return measurement.time();
  }

  public HeldMessage withoutFirst(int rows) {
    return new HeldMessage(firstRow + rows, message, Messages.slice(measurement, rows, rows()));
  }

  public HeldMessage dated(long time) {
    Measurement m = measurement;
    return new HeldMessage(
        firstRow, message, new Measurement(m.feed(), time, m.design(), m.y(), m.stddev()));
  }
}
