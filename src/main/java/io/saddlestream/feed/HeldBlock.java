package io.saddlestream.feed;

import java.util.List;

/** Slices that are one entry of a {@link FeedStore}: at least one, oldest first. */
public record HeldBlock(List<Held> slices) {
  public HeldBlock {
    slices = List.copyOf(slices);
  }

  /** The entry's key. */
  public long firstRow() {
    return slices.get(0).firstRow();
  }

  int rows() {
    int rows = 0;
    for (Held slice : slices) {
      rows += slice.rows();
    }
    return rows;
  }
}
