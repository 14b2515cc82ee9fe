package io.saddlestream.feed;

import java.util.Locale;

/**
 * The answer to a row without a y. Supported API.
 *
 * @param time the row's
 * @param y NaN before the feed's first estimate, as are the bounds
 * @param low with {@code high}, an interval that holds the true y 90 % of the time
 * @param sequence of the estimate that gave it; 0 if there is none
 * @param target its name if the feed has several, and else empty
 */
public record Prediction(
    String feed,
    long time,
    double y,
    double low,
    double high,
    long sequence,
    Status status,
    String target) {
  /** Of a feed's only target, for a familiar row. */
  public Prediction(String feed, long time, double y, double low, double high, long sequence) {
    this(feed, time, y, low, high, sequence, Double.isNaN(y) ? Status.NO_ESTIMATE : Status.OK, "");
  }

  /** Whether a prediction can be taken as it is, or else why not. */
  public enum Status {
    OK,
    /** A predictor was missing or stuck, and was filled in from the others. */
    FILLED,
    /** The row is unlike all that were learned from, as in a shutdown. */
    UNFAMILIAR,
    /** There is nothing to predict from yet. */
    NO_ESTIMATE;

    /** The name in messages and tables, such as {@code no-estimate}. */
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }
}
