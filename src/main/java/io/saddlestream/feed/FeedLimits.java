package io.saddlestream.feed;

import java.io.Serializable;

/**
 * The most that one feed holds, in its horizon and open window together. Beyond either, its oldest
 * rows leave early; a window that would exceed them alone closes early.
 */
public record FeedLimits(long rows, long bytes) implements Serializable {
  public boolean exceededBy(long heldRows, long heldBytes) {
    return heldRows > rows || heldBytes > bytes;
  }
}
