package io.saddlestream.feed.engine;

import io.saddlestream.feed.screen.RowScreen;
import io.saddlestream.solver.Resumable;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One way along the path of a window's problem. What it gives is a function of the problem and its
 * last state alone, bit for bit. It knows nothing of statuses or of files.
 */
public interface Engine {
  /** What an engine carries from one window to the next. Immutable. */
  interface State {
    /** Names the type and the version of its format. */
    String tag();

    void write(DataOutput out) throws IOException;

    long heapBytes();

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
