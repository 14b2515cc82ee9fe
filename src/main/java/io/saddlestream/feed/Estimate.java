package io.saddlestream.feed;

import io.saddlestream.linalg.Shape;
import java.util.OptionalLong;

/**
 * What a feed emits after a window. Supported API.
 *
 * @param sequence counts the feed's estimates from 1
 * @param time the newest time among the window's rows
 * @param firstColumn of a rolling matrix, the column that is first in w
 * @param lateRows the rows of this window that were older than an earlier window's
 * @param expiredRows the rows since the last estimate that were too old for the horizon
 * @param restarted whether the feed may have had earlier estimates, whose state expired
 * @param lateLevels the noise levels since the last estimate that came after a window they cover
 */
public record Estimate(
    String feed,
    long sequence,
    long time,
    Shape shape,
    Solution solution,
    OptionalLong firstColumn,
    int lateRows,
    int expiredRows,
    boolean restarted,
    Annotation annotation,
    int lateLevels) {

  /** With another solution. */
  public Estimate with(Solution other) {
    return new Estimate(
        feed,
        sequence,
        time,
        shape,
        other,
        firstColumn,
        lateRows,
        expiredRows,
        restarted,
        annotation,
        lateLevels);
  }

  public Estimate with(Annotation other) {
    return new Estimate(
        feed,
        sequence,
        time,
        shape,
        solution,
        firstColumn,
        lateRows,
        expiredRows,
        restarted,
        other,
        lateLevels);
  }
}
