package io.saddlestream.job.scheduling;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.feed.window.SolverState;
import io.saddlestream.feed.window.WindowSolver;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One feed's solver, whose solve can be lent to another thread. Meanwhile the task sees the solver
 * as it was before, so it can take checkpoints.
 */
final class MovableSolver implements WindowSolver, WindowSolver.Factory {
  static final long LONG_BATCH = Estimator.BATCH;
  static final long SHORT_BATCH = Estimator.BATCH / 32;

  private static final long serialVersionUID = 1;

  /**
   * A solve is judged by its processor time, or a pause or a busy machine would send a quick feed
   * to wait behind slower ones. Only a wait of this many times as long counts as much.
   */
  private static final int WAITING_DISCOUNT = 25;

  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  /** One window's solve. One thread at a time has it, and a queue is between any two. */
  static final class Solve {
    private final WindowSolver solver;
    private final Horizon horizon;
    private @Nullable Solution solution;
    private @Nullable Throwable failure;
    private long nanos;

    private Solve(WindowSolver solver, Horizon horizon) {
      this.solver = solver;
      this.horizon = horizon;
    }

    void advance(long work) {
      long start = System.nanoTime();
      long busy = processorNanos();
      try {
        solution = solver.advance(horizon, work);
      } catch (RuntimeException | Error e) {
        failure = e;
      }
      nanos += Math.max(processorNanos() - busy, (System.nanoTime() - start) / WAITING_DISCOUNT);
    }

    boolean ended() {
      return solution != null || failure != null;
    }

    /** The lane for the time that it has taken so far. */
    Lane lane() {
      return Lane.of(nanos);
    }
  }

  private record Before(@Nullable SolverState state, long heapBytes) {}

  private final WindowSolver.Factory solvers;
  private @Nullable WindowSolver solver;
  private @Nullable Solve solve;
  private @Nullable Before lent;
  private @Nullable Lane lastLane;

  MovableSolver(WindowSolver.Factory solvers) {
    this.solvers = solvers;
  }

  @Override
  public WindowSolver create(Model model, @Nullable SolverState state) {
    release();
    solver = solvers.create(model, state);
    return this;
  }

  /** With no work, it only begins a solve or collects one that has ended. */
  @Override
  public @Nullable Solution advance(Horizon horizon, long work) {
    Solve current = solve == null ? new Solve(solver(), horizon) : solve;
    solve = current;
    lent = null;
    if (work > 0 && !current.ended()) {
      current.advance(work);
    }
    if (!current.ended()) {
      return null;
    }
    solve = null;
    lastLane = current.lane();
    if (current.failure instanceof Error error) {
      throw error;
    }
    if (current.failure instanceof RuntimeException exception) {
      throw exception;
    }
    return current.solution;
  }

  /** The solve that has begun. Only the thread that has it may look at it. */
  Solve current() {
    return Objects.requireNonNull(solve);
  }

  /** Gives the solve away. Nothing may advance this solver until it is back. */
  Solve lend() {
    // Listing them reads the feed's rows and levels, which are the task's alone.
    current().horizon.segments();
    lent = new Before(solverState(), heapBytes());
    return current();
  }

  /** Frees the solver, once its feed has dropped it. */
  void release() {
    solver = null;
    solve = null;
    lent = null;
  }

  /** The lane that suited the last solve; null before the first. */
  @Nullable Lane lastLane() {
    return lastLane;
  }

  @Override
  public @Nullable SolverState solverState() {
    return lent == null ? solver().solverState() : lent.state;
  }

  @Override
  public Optional<String> notice() {
    return solver().notice();
  }

  @Override
  public long heapBytes() {
    return lent == null ? solver().heapBytes() : lent.heapBytes;
  }

  private static long processorNanos() {
    long nanos = THREADS.isCurrentThreadCpuTimeSupported() ? THREADS.getCurrentThreadCpuTime() : -1;
    return nanos < 0 ? System.nanoTime() : nanos;
  }

  private WindowSolver solver() {
    return Objects.requireNonNull(solver);
  }
}
