package io.saddlestream.experiment;

import io.saddlestream.linalg.Vectors;
import io.saddlestream.solver.ChambollePock;
import io.saddlestream.solver.Point;
import io.saddlestream.solver.Steps;

/**
 * The solution (w*, θ*) of a problem's exact data, which the paper measures everything against.
 *
 * @param subgradient −Xᵀθ*, which lies in ∂J(w*)
 * @param error how far the last step moved, relative to the point's size
 */
record Saddle(double[] w, double[] theta, double[] subgradient, double error) {
  private static final double TOLERANCE = 1e-13;
  private static final int FIRST_ROUND = 64;

  /**
   * Iterates to convergence. The plain path circles the solution for millions of steps, so it
   * restarts from its mean, in rounds that lengthen when they gain too little.
   */
  static Saddle of(Planted problem, int mostIterations) {
    Steps steps = problem.steps(StepRatio.BRISK, problem.y());
    ChambollePock iteration = problem.iteration(problem.y(), steps);
    double error = Double.POSITIVE_INFINITY;
    int round = FIRST_ROUND;
    for (int done = 0; done < mostIterations && error > TOLERANCE; ) {
      int length = Math.min(round, mostIterations - done);
      Point mean = meanOfNext(length, iteration);
      done += length;
      iteration.startAt(mean);
      iteration.step();
      double moved =
          energy(
              Vectors.distance(iteration.w(), mean.w()),
              Vectors.distance(iteration.theta(), mean.theta()),
              steps);
      double before = error;
      error = Math.sqrt(moved / energy(Vectors.norm(mean.w()), Vectors.norm(mean.theta()), steps));
      round *= error > before / 2 ? 2 : 1;
    }
    double[] subgradient = Planted.adjoint(problem.operators().get(), iteration.theta());
    Vectors.scale(subgradient, -1);
    return new Saddle(iteration.w(), iteration.theta(), subgradient, error);
  }

  private static Point meanOfNext(int count, ChambollePock iteration) {
    var mean = new Point(new double[iteration.w().length], new double[iteration.theta().length]);
    for (int k = 0; k < count; k++) {
      iteration.step();
      Vectors.addScaled(mean.w(), 1.0 / count, iteration.w());
      Vectors.addScaled(mean.theta(), 1.0 / count, iteration.theta());
    }
    return mean;
  }

  private static double energy(double primal, double dual, Steps steps) {
    return primal * primal / (2 * steps.tau()) + dual * dual / (2 * steps.sigma());
  }

  /** The paper's V(z₀ − z*), for a start at zero. */
  double energy(Steps steps) {
    return energy(Vectors.norm(w), Vectors.norm(theta), steps);
  }

  /** J(v) − J(w*) − ⟨−Xᵀθ*, v − w*⟩, which is also the duality gap L(v, θ*) − L(w*, θ). */
  double bregman(double valueAtV, double valueAtSolution, double[] v) {
    return valueAtV - valueAtSolution - Vectors.dot(subgradient, v) + Vectors.dot(subgradient, w);
  }
}
