package io.saddlestream.feed.rows;

import java.util.List;

/** Slices that are one entry of a {@link FeedStore}: at least one, oldest first. */
public record HeldBlock(List<HeldMessage> slices) {
  public HeldBlock {
    slices = List.copyOf(slices);
  }

  /** The entry's key. */
  public long firstRow() {
    return slices.get(0).firstRow();
  }

  public int rows() {
    int rows = 0;
    for (HeldMessage slice : slices) {
      rows += slice.rows();
    }
    return rows;
  }
}
