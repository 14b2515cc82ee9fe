package io.saddlestream.feed.screen;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowNumbers;
import io.saddlestream.operator.ExplicitRows;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The fresh sparse rows all of whose columns the feed has seen often. An estimate may miss any
 * other by far without that row being wrong. The older rows are counted only if one is asked about.
 */
final class FamiliarRows implements IntPredicate {
  private static final int OFTEN = 3;

  private final Horizon horizon;
  private final RowNumbers outliers;
  private final int columns;
  private boolean @Nullable [] familiar;

  FamiliarRows(Horizon horizon, RowNumbers outliers, int columns) {
    this.horizon = horizon;
    this.outliers = outliers;
    this.columns = columns;
  }

  @Override
  public boolean test(int freshRow) {
    if (familiar == null) {
      familiar = find();
    }
    return familiar[freshRow];
  }

  private boolean[] find() {
    RowNumbers numbers = RowNumbers.of(horizon);
    boolean[] aside = numbers.within(outliers);
    int firstFresh = numbers.countBelow(horizon.firstFreshRow());
    var found = new boolean[aside.length - firstFresh];
    var seen = new int[columns];
    int position = 0;
    for (Horizon.Segment segment : horizon.segments()) {
      Measurement rows = segment.measurement();
      for (int i = 0; i < rows.y().length; i++, position++) {
        IntStream used = ExplicitRows.columns(rows.design(), i);
        if (position >= firstFresh) {
          found[position - firstFresh] = used.allMatch(j -> seen[j] >= OFTEN);
        } else if (!aside[position] && !Double.isNaN(rows.y()[i])) {
          used.forEach(j -> seen[j]++);
        }
      }
    }
    return found;
  }
}
