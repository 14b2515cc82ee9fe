package io.saddlestream.feed;

/**
 * The answer to a row without a y. Supported API.
 *
 * @param time the row's
 * @param y NaN before the feed's first estimate, as are the bounds
 * @param low with {@code high}, an interval that holds the true y 90 % of the time
 * @param sequence of the estimate that gave it; 0 if there is none
 */
public record Prediction(
    String feed, long time, double y, double low, double high, long sequence) {}
