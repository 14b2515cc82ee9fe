package io.saddlestream.solver;

import io.saddlestream.linalg.Vectors;
import io.saddlestream.regularizer.Traits;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where a path begins, which is decided here alone.
 *
 * @param warm the previous estimate with its θ, or the fixed point for its support; or null
 * @param refitted whether {@code warm} is that fixed point
 * @param paper whether a path without a past has the paper's start, θ_before = 0
 * @param flat whether such a path begins at the constant that fits best, which costs J nothing
 */
public record StartPoint(@Nullable Point warm, boolean refitted, boolean paper, boolean flat) {
  /** A constant is left at zero if A has less than this share of its squared gain for it. */
  private static final double UNSEEN = 1e-3;

  /**
   * The previous window's end, in this window's rows and variables.
   *
   * @param prox what an iterative prox carried
   * @param predicts whether it explains much of the new rows
   */
  public record Previous(Point point, double[] prox, boolean predicts) {}

  /** Also sets the state of the problem's prox. */
  public static StartPoint of(Problem problem, Method method, @Nullable Previous previous) {
    boolean paper = method.steps() != null;
    boolean flat = problem.prior().traits().blindToConstants();
    if (previous == null
        || !continues(problem, method)
        || !(previous.predicts() || method.warm() != null)) {
      problem.prior().j().restore(new double[0]);
      return new StartPoint(null, false, paper, flat);
    }
    problem.prior().j().restore(previous.prox());
    Point refit = SupportRefit.of(problem, previous.point());
    return new StartPoint(refit == null ? previous.point() : refit, refit != null, paper, flat);
  }

  /** Validation, the a-priori time and the mean of the iterates all count from zero. */
  public static boolean continues(Problem problem, Method method) {
    Traits traits = problem.prior().traits();
    boolean suits =
        traits.warm() && !(method.stop() instanceof Stop.APriori) && !method.averages(traits);
    return !method.validates(problem) && Objects.requireNonNullElse(method.warm(), suits);
  }

  /** The point for these rows, given a bound on ‖A‖²; null for the paper's start. */
  @Nullable Point on(Equations equations, double bound) {
    if (warm != null || paper) {
      return warm;
    }
    Point point = Point.zero(equations);
    if (flat) {
      Arrays.fill(point.w(), 1);
      double[] image = equations.apply(point.w());
      double squares = Vectors.dot(image, image);
      boolean seen = squares > UNSEEN * bound * equations.columns();
      Arrays.fill(point.w(), seen ? Vectors.dot(image, equations.target()) / squares : 0);
    }
    return point;
  }
}
