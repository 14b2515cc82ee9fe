package io.saddlestream.feed.engine.gram;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.feed.rows.RowNumbers;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.feed.screen.ColumnStatistics;
import io.saddlestream.feed.screen.OutlierSearch;
import io.saddlestream.feed.screen.Residuals;
import io.saddlestream.feed.screen.RowScreen;
import io.saddlestream.regularizer.Traits;
import io.saddlestream.solver.PathListener;
import java.util.Arrays;

/**
 * Memories summed anew from the rows of a horizon: at the start, after a jump or an upgrade, and
 * while the rows are so few that a wrong one among the first may have gone unnoticed.
 *
 * @param outliers the rows that were set aside
 */
record GramRebuild(GramMemories memories, RowNumbers outliers) {
  private static final int MOST_ROUNDS = 5;

  /**
   * @param empty gives the centre and the spreads
   * @param count how many of the memories are wanted
   */
  static GramRebuild of(
      Model model,
      Traits traits,
      Horizon horizon,
      GramMemories empty,
      RowScreen screen,
      int count) {
    WeightedReadings readings = WeightedReadings.of(horizon);
    boolean[] stalled = readings.numbers().within(screen.stalled());
    TableRows table =
        TableRows.of(horizon.segments(), readings, model.shape().size(), Double.NaN)
            .without(i -> stalled[i]);
    var left = new boolean[stalled.length];
    if (model.formulation().screens() && table.count() >= Residuals.LEAST) {
      boolean[] wrong =
          readings
              .numbers()
              .within(ColumnStatistics.of(horizon, model, traits, screen.skewed()).wrong());
      var search =
          new OutlierSearch(
              model, traits, horizon, RowKind.of(horizon.segments()), readings, stalled, wrong);
      left =
          search.suspects(
              readings.numbers().within(screen.outliers()), !screen.skewed(), new int[0]);
      boolean[] before = null;
      for (int round = 0; round < MOST_ROUNDS && !Arrays.equals(left, before); round++) {
        before = left;
        left = outliers(model, traits, table, empty, search, left);
      }
    }
    boolean[] found = left;
    return new GramRebuild(
        empty.with(table.without(i -> found[i]), readings.count(), false, count),
        readings.numbers().select(i -> found[i]));
  }

  /** The rows that an estimate without the suspects misses by far. */
  private static boolean[] outliers(
      Model model,
      Traits traits,
      TableRows table,
      GramMemories empty,
      OutlierSearch search,
      boolean[] suspects) {
    TableRows used = table.without(i -> suspects[i]);
    if (used.count() == 0) {
      return new boolean[suspects.length];
    }
    GramMemories memories = empty.with(used, used.count(), false, 1);
    memories = memories.measured(GramFrame.origin(model, memories.longest()));
    GramFrame frame =
        GramFrame.of(model, traits, memories.longest(), memories.spreads(), memories.centre());
    MemoryPaths.Fit fit =
        MemoryPaths.fit(frame, memories, memories.longest(), null, PathListener.NONE);
    double[] residuals = TableRows.errors(table.from(frame.origin()), fit.cascade().base());
    Arrays.setAll(
        residuals,
        i ->
            table.precisions()[i] == 0
                ? Double.NaN
                : residuals[i] * Math.sqrt(table.precisions()[i]));
    // A fit with few rows to spare misses a good row that it has not seen by more than the others.
    boolean crowded = fit.freedom() > Residuals.MOST * used.count();
    int y = frame.scales().length;
    double rounding = 1e-5 * Math.sqrt(memories.longest().product(y, y, frame.origin()));
    return search.outliers(
        residuals,
        () -> Math.max(rounding, crowded ? Math.sqrt(fit.stop().heldOutError()) / 2 : 0));
  }
}
