package io.saddlestream.feed.engine;

import io.saddlestream.feed.rows.StoredState;
import io.saddlestream.feed.screen.RowScreen;
import io.saddlestream.solver.Resumable;
import org.jspecify.annotations.Nullable;

/**
 * One way along the path of a window's problem. What it gives is a function of the problem and its
 * last state alone, bit for bit. It knows nothing of statuses or of files.
 */
public interface Engine {
  /** What an engine carries from one window to the next. */
  interface State extends StoredState {

    /** What it has learned of the rows; null if it does not judge them one by one. */
    default @Nullable RowScreen screen() {
      return null;
    }
  }

  /** What a window gives. Without a state, the next one starts anew. */
  record Result(Report report, @Nullable State state) {}

  /** That of its own states. */
  String tag();

  /**
   * The work of this window; null if it cannot take these rows without a loss of accuracy.
   *
   * @param last null unless the last window left it one
   */
  @Nullable Resumable<Result> solve(WindowProblem problem, @Nullable State last);

  /** A state with which it could go on from another engine's estimate. */
  default @Nullable State seed(WindowProblem problem, Report report) {
    return null;
  }
}
