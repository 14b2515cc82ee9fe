package io.saddlestream.feed.engine.iteration;

import io.saddlestream.feed.engine.Engine;
import io.saddlestream.feed.engine.WindowProblem;
import io.saddlestream.solver.Resumable;
import org.apache.flink.api.common.state.State;
import org.jspecify.annotations.Nullable;

/** The iteration on all the rows of the horizon. It takes every problem. */
public final class IterationEngine implements Engine {
  /** In {@code health.engine}: the iteration itself, and its closed form for a sparse support. */
  static final String NAME = "iteration";

  static final String SUPPORT = "support";

  @Override
  public String tag() {
    return PathState.TAG;
  }

  @Override
  public Resumable<Result> solve(WindowProblem problem, @Nullable State last) {
    boolean lasts = problem.builder().outlastsWindow();
    return new IterationWindow(
            problem,
            lasts
                    && last instanceof PathState own
                    && own.saddle().w().length == problem.model().shape().size()
                ? own
                : null)
        .solve()
        .map(result -> lasts ? result : new Result(result.report(), null));
  }
}
