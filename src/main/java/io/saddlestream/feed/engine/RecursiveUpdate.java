package io.saddlestream.feed.engine;

import io.saddlestream.feed.Solution;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.screen.RowScreen;
import io.saddlestream.solver.PathListener;
import io.saddlestream.solver.Resumable;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * An estimate that goes on from what earlier windows left, at a cost that follows the fresh rows
 * and not the horizon. Its result is a function of the model, the state and the horizon alone.
 */
public interface RecursiveUpdate {
  /** What it carries from window to window. Immutable; {@link SolverStateCodec} reads it by tag. */
  interface State {
    /** Names the type and the version of its format. */
    String tag();

    void write(DataOutput out) throws IOException;

    long heapBytes();
  }

  record Result(Solution solution, State state) {}

  /**
   * The work of this window; null has the window solved on its whole horizon instead.
   *
   * @param state null in the first window and after an upgrade; it may be of another update's type
   * @param screen what is known of the rows, if the state is not its own
   */
  @Nullable Resumable<Result> update(Horizon horizon, @Nullable State state, RowScreen screen);

  /** The state after a window that was solved on its whole horizon. */
  default @Nullable State seed(Horizon horizon, Solution solution) {
    return null;
  }

  /** Roughly what its caches hold. */
  default long heapBytes() {
    return 0;
  }

  /** Has it report its paths from now on. */
  default void observe(PathListener observer) {}
}
