package io.saddlestream.feed.rows;

import io.saddlestream.operator.Design;
import io.saddlestream.operator.ExplicitRows;
import java.util.List;

/** What all the rows of a horizon have in common, which decides how wrong ones are found. */
public enum RowKind {
  DENSE,
  /** Sparse rows, or both kinds of explicit rows. */
  SPARSE,
  CELLS,
  FRAMES,
  OTHER;

  public static RowKind of(List<Horizon.Segment> segments) {
    RowKind common = null;
    for (Horizon.Segment segment : segments) {
      RowKind kind = of(segment.measurement().design());
      common =
          common == null || common == kind
              ? kind
              : common.isExplicit() && kind.isExplicit() ? SPARSE : OTHER;
    }
    return common == null ? OTHER : common;
  }

  private static RowKind of(Design design) {
    if (ExplicitRows.in(design)) {
      return ExplicitRows.dense(design) == null ? SPARSE : DENSE;
    }
    return design instanceof Design.Cells ? CELLS : design instanceof Design.Frame ? FRAMES : OTHER;
  }

  public boolean isExplicit() {
    return this == DENSE || this == SPARSE;
  }

  /** Whether one row is much like another, so that some can stand in for others. */
  public boolean isExchangeable() {
    return isExplicit() || this == CELLS;
  }
}
