package io.saddlestream.feed.rows;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a feed keeps the rows of its horizon, block by block. */
public interface RowStore {
  /** The held rows, in any order. */
  List<HeldBlock> rows();

  /** Those that begin at this row; null if none do, or if listing all is as quick. */
  default @Nullable HeldBlock rowsAt(long firstRow) {
    return null;
  }

  void putRows(HeldBlock rows);

  void removeRows(long firstRow);
}
