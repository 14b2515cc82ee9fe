package io.saddlestream.feed.features;

import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.operator.Transform;
import io.saddlestream.solver.Outcome;
import io.saddlestream.solver.Problem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A horizon as the solver sees it, and the way back to the user's units.
 *
 * @param x in the user's units, but measured from the origin
 * @param transform from the problem's unknowns to w less its centre; null if they are the same
 */
public record PosedProblem(
    Problem problem,
    Horizon horizon,
    WeightedReadings readings,
    LinearOperator x,
    @Nullable Transform transform,
    Units units,
    boolean whitened) {

  /** The estimate for these unknowns, in a new array. */
  public double[] toEstimate(double[] u) {
    double[] w = u.clone();
    if (transform != null) {
      transform.apply(w);
    }
    if (units.centre().length > 0) {
      Vectors.addScaled(w, 1, units.centre());
    }
    return w;
  }

  /** The unknowns for this estimate, in a new array. */
  public double[] toUnknowns(double[] w) {
    double[] u = w.clone();
    if (units.centre().length > 0) {
      Vectors.addScaled(u, -1, units.centre());
    }
    if (transform != null) {
      transform.invert(u);
    }
    return u;
  }

  /** That of the estimate w, in the user's units. Whitened rows leave it to their residuals. */
  public double intercept(double[] w, Outcome outcome) {
    return units.deflates()
        ? 0
        : (whitened ? 0 : outcome.intercept()) - Vectors.dot(units.origin(), w);
  }

  /** Xw + intercept − y in the user's units, for all rows. */
  public double[] residuals(Outcome outcome) {
    double[] residuals = outcome.fitted().clone();
    if (whitened) {
      x.apply(toEstimate(outcome.w()), residuals);
    }
    Vectors.addScaled(residuals, -1, whitened ? readings.y() : problem.equations().y());
    if (whitened && units.deflates()) {
      Arrays.setAll(residuals, i -> residuals[i] + units.level());
    }
    return residuals;
  }
}
