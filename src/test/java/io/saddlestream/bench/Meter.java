package io.saddlestream.bench;

import io.saddlestream.feed.Health;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.feed.window.SolverState;
import io.saddlestream.feed.window.WindowSolver;
import io.saddlestream.solver.StopReason;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** A solver that notes when each window of a job in this JVM ends; or no solver, but the same. */
final class Meter implements WindowSolver {
  /** Until then the job is starting, and feeds whose first solves were long are catching up. */
  static final int UNTIMED_ROUNDS = 30;

  private static final int UNTIMED_WINDOWS = UNTIMED_ROUNDS * Probes.FEEDS;

  private static final List<Long> ENDS = new ArrayList<>();

  private final Optional<Estimator> solver;
  private final Solution constant;

  private Meter(Model model, SolverState state, boolean solves) {
    solver = solves ? Optional.of(new Estimator(model, state)) : Optional.empty();
    // As many digits to write as a real estimate has.
    double[] w = new double[model.shape().size()];
    for (int i = 0; i < w.length; i += 20) {
      w[i] = Math.sin(i + 1);
    }
    var health =
        new Health(
            0,
            1,
            true,
            0,
            0,
            StopReason.FIXED,
            0,
            0,
            0,
            0,
            0,
            Health.Status.OK,
            0,
            0,
            "none",
            List.of());
    constant = new Solution(w, 0, health, new int[0], new int[0]);
  }

  /** Starts a new measurement. */
  static WindowSolver.Factory start(boolean solves) {
    synchronized (ENDS) {
      ENDS.clear();
    }
    return (model, state) -> new Meter(model, state, solves);
  }

  /** Waits until the job has worked through so many rows, and returns its steady pace. */
  static double rowsPerSecond(int rows) throws IOException, InterruptedException {
    int windows = rows / Probes.WINDOW;
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(3);
    while (System.nanoTime() < deadline) {
      synchronized (ENDS) {
        if (ENDS.size() >= windows) {
          long nanos = ENDS.get(windows - 1) - ENDS.get(UNTIMED_WINDOWS - 1);
          return 1e9 * (windows - UNTIMED_WINDOWS) * Probes.WINDOW / nanos;
        }
      }
      Thread.sleep(100);
    }
    throw new IOException("the job did not finish its " + windows + " windows");
  }

  /**
   * Runs the jobs in turn, so many times, and returns the best pace of each. The first rounds share
   * their processors with the JIT compiler.
   */
  static double[] fastest(int rounds, List<Callable<Double>> jobs) throws Exception {
    double[] best = new double[jobs.size()];
    for (int round = 0; round < rounds; round++) {
      for (int i = 0; i < best.length; i++) {
        best[i] = Math.max(best[i], jobs.get(i).call());
      }
    }
    return best;
  }

  @Override
  public Solution advance(Horizon horizon, long work) {
    Solution solution = solver.isPresent() ? solver.get().advance(horizon, work) : constant;
    if (solution != null) {
      synchronized (ENDS) {
        ENDS.add(System.nanoTime());
      }
    }
    return solution;
  }

  @Override
  public SolverState solverState() {
    return solver.map(Estimator::solverState).orElse(null);
  }

  @Override
  public Optional<String> notice() {
    return Optional.empty();
  }

  @Override
  public long heapBytes() {
    return solver.map(Estimator::heapBytes).orElse(0L);
  }
}
