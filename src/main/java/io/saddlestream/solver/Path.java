package io.saddlestream.solver;

import io.saddlestream.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The iterates as estimates: the last or their mean, and how the residual has fallen so far. */
final class Path {
  private final Problem problem;
  private final ChambollePock iteration;
  private final boolean averaged;
  private final double[] w;
  private final double[] r;
  private double[] lowest = new double[32];
  private double residual;
  private int iterations;

  /** From {@code start}, or else from the paper's zero. */
  Path(Problem problem, Plan plan, @Nullable Point start) {
    this.problem = problem;
    averaged = plan.averaged();
    Equations equations = problem.equations();
    iteration = problem.iteration(equations, problem.prior().j(), plan.steps(), start);
    w = averaged ? new double[equations.columns()] : iteration.w();
    r = averaged ? new double[equations.rows()] : iteration.r();
    residual = iteration.residual();
    lowest[0] = residual;
  }

  void step() {
    iteration.step();
    iterations++;
    if (averaged) {
      // X is linear, so the mean of the residuals is the residual of the mean.
      include(iteration.w(), w);
      include(iteration.r(), r);
    }
    residual = averaged ? problem.fit().discrepancy(r) : iteration.residual();
    if (iterations == lowest.length) {
      lowest = Arrays.copyOf(lowest, 2 * iterations);
    }
    lowest[iterations] = Math.min(residual, lowest[iterations - 1]);
  }

  private void include(double[] next, double[] mean) {
    double share = 1.0 / iterations;
    for (int i = 0; i < mean.length; i++) {
      mean[i] += share * (next[i] - mean[i]);
    }
  }

  ChambollePock iteration() {
    return iteration;
  }

  int iterations() {
    return iterations;
  }

  boolean averaged() {
    return averaged;
  }

  /** The estimate. */
  double[] w() {
    return w;
  }

  /** What the estimate predicts for each row. */
  double[] fitted() {
    return averaged ? problem.equations().fitted(w) : iteration.fitted();
  }

  /** The estimate's residual. */
  double residual() {
    return residual;
  }

  /** The lowest residual up to iteration k. Residuals oscillate; this never rises. */
  double lowestResidual(int k) {
    return lowest[k];
  }

  /** The first iteration at which the residual was at most this; the last if there was none. */
  int firstBelow(double level) {
    int k = 0;
    while (k < iterations && lowest[k] > level) {
      k++;
    }
    return k;
  }

  /**
   * The θ from which the next solve may start. θ is the sum of all residuals so far, so it gathers
   * noise, and a stream that carried it on would creep to the noisy interpolant. At the stop the
   * residual is mostly noise: taking its direction out of θ keeps only the part that holds w's
   * structure.
   */
  double[] deflatedTheta() {
    double[] theta = iteration.theta().clone();
    double along = Vectors.dot(theta, iteration.r());
    if (along > 0) {
      double length = Vectors.norm(iteration.r());
      Vectors.addScaled(theta, -along / length / length, iteration.r());
    }
    return theta;
  }
}
