package io.saddlestream.feed.window;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.rows.Horizon;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a {@link Feed} asks of its solver. Tests and benchmarks put their own in its place. */
public interface WindowSolver {
  /** Makes a solver that goes on from what an earlier one remembered. */
  @FunctionalInterface
  interface Factory extends Serializable {
    WindowSolver create(Model model, @Nullable SolverState state);
  }

  /** Starts or continues the solve for about {@code work} multiplications; null until it ends. */
  @Nullable Solution advance(Horizon horizon, long work);

  /** What the last finished solve leaves to the next. */
  @Nullable SolverState solverState();

  /** What had to be rebuilt because the state was made under other settings. */
  Optional<String> notice();

  /** Roughly what this solver holds on the heap. */
  long heapBytes();
}
