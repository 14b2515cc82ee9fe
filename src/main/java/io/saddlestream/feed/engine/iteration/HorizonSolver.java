package io.saddlestream.feed.engine.iteration;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.features.PosedProblem;
import io.saddlestream.feed.features.ProblemBuilder;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.screen.RowScreen;
import io.saddlestream.solver.Method;
import io.saddlestream.solver.PathListener;
import io.saddlestream.solver.Prior;
import io.saddlestream.solver.Resumable;
import io.saddlestream.solver.Solve;
import io.saddlestream.solver.StartPoint;
import org.jspecify.annotations.Nullable;

/** Solves a window on the rows of its horizon. */
public final class HorizonSolver {

  private final Model model;
  private final Method method;
  private final ProblemBuilder builder;

  public HorizonSolver(Model model) {
    this.model = model;
    method = model.method();
    builder = new ProblemBuilder(model);
  }

  /**
   * @param screen what is known of the rows, for a state that has no screen of its own
   */
  public Resumable<SolvedWindow> solve(
      Horizon horizon, @Nullable PathState state, RowScreen screen, PathListener listener) {
    if (model.formulation().adapts()) {
      return new AdaptiveWindow(model, builder, horizon, state, screen, listener).solve();
    }
    PosedProblem window = builder.build(horizon);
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

  public Prior prior() {
    return builder.prior();
  }

  public long heapBytes() {
    return builder.heapBytes();
  }
}
