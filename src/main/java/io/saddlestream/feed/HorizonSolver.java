package io.saddlestream.feed;

import io.saddlestream.solver.Method;
import io.saddlestream.solver.PathListener;
import io.saddlestream.solver.Prior;
import io.saddlestream.solver.Resumable;
import io.saddlestream.solver.Solve;
import io.saddlestream.solver.StartPoint;
import org.jspecify.annotations.Nullable;

/** Solves a window on the rows of its horizon. */
final class HorizonSolver {

  private final Model model;
  private final Method method;
  private final ProblemBuilder builder;

  HorizonSolver(Model model) {
    this.model = model;
    method = model.method();
    builder = new ProblemBuilder(model);
  }

  /**
   * @param screen what is known of the rows, for a state that has no screen of its own
   */
  Resumable<SolvedWindow> solve(
      Horizon horizon, @Nullable PathState state, RowScreen screen, PathListener listener) {
    if (model.formulation().adapts()) {
      return new AdaptiveWindow(model, builder, horizon, state, screen, listener).solve();
    }
    WindowProblem window = builder.build(horizon);
    WarmStart past =
        WarmStart.of(
            model,
            state != null && state.learned().isClosedForm() ? state.withoutTuning() : state,
            window);
    StartPoint start = StartPoint.of(window.problem(), method, past.previous());
    return new Solve(window.problem(), method, start, past.learned(), listener)
        .map(
            outcome -> {
              Solution solution = new Diagnosis(window, outcome, past).solution(model.instrument());
              return new SolvedWindow(
                  solution,
                  past.after(window, outcome, method, solution.w(), solution.intercept(), null));
            });
  }

  Prior prior() {
    return builder.prior();
  }

  long heapBytes() {
    return builder.heapBytes();
  }
}
