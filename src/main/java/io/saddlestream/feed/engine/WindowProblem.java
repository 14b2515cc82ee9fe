package io.saddlestream.feed.engine;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.features.ProblemBuilder;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.screen.RowScreen;
import io.saddlestream.feed.screen.ScreenedRows;
import io.saddlestream.solver.PathListener;
import io.saddlestream.solver.Prior;

/**
 * What every engine is given: the rows, what the screens have found in them, and the parts from
 * which equations are made of them.
 *
 * @param known what earlier windows showed of the rows, for an engine that has no state yet
 * @param lackedRows whether the last estimate had too few rows
 */
public record WindowProblem(
    Model model,
    ScreenedRows rows,
    ProblemBuilder builder,
    RowScreen known,
    boolean lackedRows,
    PathListener listener) {
  public Horizon horizon() {
    return rows.horizon();
  }

  public Prior prior() {
    return builder.prior();
  }
}
