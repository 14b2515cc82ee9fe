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
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * Memories summed anew from the rows of a horizon: at the start, after a jump or an upgrade, and
 * while the rows are so few that a wrong one among the first may have gone unnoticed.
 *
 * @param outliers the rows that were set aside
 */
record GramRebuild(GramMemories memories, RowNumbers outliers) {
  private static final int MOST_ROUNDS = 5;

  /** The entries that are written out at a time, which then fit the cache. */
  private static final int BLOCK = 1 << 16;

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
    var table = new Table(horizon, readings, readings.numbers().within(screen.stalled()), empty);
    var left = new boolean[readings.y().length];
    GramMemories summed = null;
    if (model.formulation().screens() && table.used(left) >= Residuals.LEAST) {
      boolean[] wrong =
          readings
              .numbers()
              .within(ColumnStatistics.of(horizon, model, traits, screen.skewed()).wrong());
      var search =
          new OutlierSearch(
              model,
              traits,
              horizon,
              RowKind.of(horizon.segments()),
              readings,
              table.stalled(),
              wrong);
      left =
          search.suspects(
              readings.numbers().within(screen.outliers()), !screen.skewed(), new int[0]);
      for (int round = 0; round < MOST_ROUNDS && summed == null; round++) {
        GramMemories trial = table.sum(left, 1);
        boolean[] next =
            table.used(left) == 0
                ? new boolean[left.length]
                : outliers(model, traits, table, trial, search);
        summed = Arrays.equals(next, left) ? trial : null;
        left = next;
      }
    }
    boolean[] found = left;
    return new GramRebuild(
        summed != null && count == 1 ? summed : table.sum(found, count),
        readings.numbers().select(i -> found[i]));
  }

  /** The rows that the estimate from these sums misses by far. */
  private static boolean[] outliers(
      Model model, Traits traits, Table table, GramMemories summed, OutlierSearch search) {
    GramMemories memories = summed.measured(GramFrame.origin(model, summed.longest()));
    GramFrame frame =
        GramFrame.of(model, traits, memories.longest(), memories.spreads(), memories.centre());
    MemoryPaths.Fit fit =
        MemoryPaths.fit(frame, memories, memories.longest(), null, PathListener.NONE);
    var residuals = new double[table.stalled().length];
    table.forEach(
        (block, first) -> {
          double[] errors = TableRows.errors(block.from(frame.origin()), fit.cascade().base());
          for (int i = 0; i < errors.length; i++) {
            residuals[first + i] =
                block.precisions()[i] == 0
                    ? Double.NaN
                    : errors[i] * Math.sqrt(block.precisions()[i]);
          }
        });
    // A fit with few rows to spare misses a good row that it has not seen by more than the others.
    boolean crowded = fit.freedom() > Residuals.MOST * memories.longest().count();
    int y = frame.scales().length;
    double rounding = 1e-5 * Math.sqrt(memories.longest().product(y, y, frame.origin()));
    return search.outliers(
        residuals,
        () -> Math.max(rounding, crowded ? Math.sqrt(fit.stop().heldOutError()) / 2 : 0));
  }

  /** The horizon's rows, of which the stalled ones do not count. */
  private record Table(
      Horizon horizon, WeightedReadings readings, boolean[] stalled, GramMemories empty) {
    void forEach(ObjIntConsumer<TableRows> next) {
      int columns = empty.centre().length;
      TableRows.inBlocks(
          horizon.segments(),
          readings,
          columns,
          Double.NaN,
          BLOCK / columns,
          (block, first) -> next.accept(block.without(i -> stalled[first + i]), first));
    }

    long used(boolean[] left) {
      return IntStream.range(0, left.length)
          .filter(i -> readings.weights()[i] != 0 && !stalled[i] && !left[i])
          .count();
    }

    /** So many memories of the rows that are not left out. */
    GramMemories sum(boolean[] left, int count) {
      GramMemories[] sums = {empty};
      forEach(
          (block, first) -> {
            TableRows kept = block.without(i -> left[first + i]);
            if (kept.count() > 0 || first == 0) {
              sums[0] = sums[0].with(kept, readings.count(), false, count);
            }
          });
      return sums[0];
    }
  }
}
