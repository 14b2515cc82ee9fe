package io.saddlestream.feed;

/**
 * For each entry of w, the ends of an interval that holds its missing reading nine times in ten.
 * Both are the entry itself where there is a reading. Supported API.
 */
public record Band(double[] low, double[] high) {
  /** Of an estimate for which none was asked. */
  public static final Band NONE = new Band(new double[0], new double[0]);

  public boolean isEmpty() {
    return low.length == 0;
  }
}
