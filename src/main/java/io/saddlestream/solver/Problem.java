package io.saddlestream.solver;

import io.saddlestream.regularizer.Regularizer;
import org.jspecify.annotations.Nullable;

/**
 * One min J(w) + F(Aw − b).
 *
 * @param delta the norm of the noise in y, or NaN
 * @param weightedDelta the norm of the noise under the equations' weights, or NaN
 */
public record Problem(
    Equations equations, DataFit fit, Prior prior, double delta, double weightedDelta) {
  public boolean noiseKnown() {
    return !Double.isNaN(delta);
  }

  /** The mean loss of w = 0. */
  public double nullLoss() {
    double sum = 0;
    double ofNone = fit.loss(0);
    for (double target : equations.target()) {
      sum += fit.loss(-target) - ofNone;
    }
    return ofNone + sum / equations.count();
  }

  /** A new iteration on these rows, at zero. */
  ChambollePock iteration(Equations rows, Regularizer j, Steps steps, @Nullable Point start) {
    var iteration = new ChambollePock(rows, fit, j, steps);
    if (start != null) {
      iteration.startAt(start);
    }
    return iteration;
  }
}
