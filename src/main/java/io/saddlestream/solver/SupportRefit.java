package io.saddlestream.solver;

import io.saddlestream.linalg.ColumnSet;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.regularizer.Traits;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The warm start for J = ‖w‖₁. While the support and the signs of w stay the same, the iteration
 * spirals toward a point that is known in closed form: w fits b by least squares on the support,
 * and Aᵀθ = −sign w there. Starting at that point saves the spiral, and it ties w to the horizon's
 * rows alone, so that no noise is handed on. Entries that the rows no longer bear out leave first;
 * new ones enter through the iteration.
 */
final class SupportRefit {
  /** An entry stays if it is this many of its standard errors from zero. */
  private static final double SIGNIFICANT = 2;

  /** Off the support, |Aᵀθ| is brought down to this, clear of the 1 at which an entry enters. */
  private static final double CLEAR = 0.8;

  private static final double SLACK = 0.05;
  private static final int ROUNDS = 6;
  private static final int SPARE_COLUMNS = 64;

  /** The closed form may cost as much as this many iterations. */
  private static final int WORTH = 100;

  private final Equations equations;
  private final boolean nonnegative;
  private final ColumnSet set;
  private final double[] column;

  private SupportRefit(Equations equations, boolean nonnegative, int capacity) {
    this.equations = equations;
    this.nonnegative = nonnegative;
    set = new ColumnSet(equations.rows(), capacity);
    column = new double[equations.rows()];
  }

  /** The point for the support of {@code start}, if the problem has one in closed form. */
  static @Nullable Point of(Problem problem, Point start) {
    Traits.Refit refit = problem.prior().traits().refit();
    return refit != Traits.Refit.NONE
            && problem.fit() == DataFit.EQUALITY
            && problem.weightedDelta() > 0
        ? near(
            start, problem.equations(), problem.weightedDelta(), refit == Traits.Refit.NONNEGATIVE)
        : null;
  }

  /** The point for the support of {@code start}; null if it is too dear, or no θ holds it. */
  static @Nullable Point near(Point start, Equations equations, double delta, boolean nonnegative) {
    int support = Vectors.nonZeros(start.w());
    int capacity = Math.min(equations.count(), 3 * support + SPARE_COLUMNS);
    boolean affordable =
        (double) equations.rows() * support * support <= WORTH * (double) equations.cost();
    if (!equations.hasColumns() || support == 0 || 2 * support > equations.count() || !affordable) {
      return null;
    }
    var refit = new SupportRefit(equations, nonnegative, capacity);
    double[] coefficients = refit.refit(start.w(), delta / Math.sqrt(equations.count()));
    var w = new double[start.w().length];
    for (int position = 0; position < coefficients.length; position++) {
      w[refit.set.label(position)] = coefficients[position];
      if (nonnegative && coefficients[position] < 0) {
        return null;
      }
    }
    double[] theta = start.theta().clone();
    return refit.certify(coefficients, theta) ? new Point(w, theta) : null;
  }

  /** Least squares on those entries of the support that stand out from the noise. */
  private double[] refit(double[] w, double stddev) {
    for (int j = 0; j < w.length; j++) {
      if (w[j] != 0) {
        add(j);
      }
    }
    double[] coefficients = leastSquares();
    double[] variances = set.variances();
    var keep = new boolean[coefficients.length];
    boolean all = true;
    for (int i = 0; i < keep.length; i++) {
      double size = nonnegative ? coefficients[i] : Math.abs(coefficients[i]);
      keep[i] = size >= SIGNIFICANT * stddev * Math.sqrt(variances[i]);
      all &= keep[i];
    }
    if (all) {
      return coefficients;
    }
    set.retain(keep);
    return leastSquares();
  }

  private double[] leastSquares() {
    double[] coefficients = set.correlate(equations.target());
    set.solve(coefficients);
    return coefficients;
  }

  /** Moves θ as little as makes −Aᵀθ a subgradient at w; whether that succeeded. */
  private boolean certify(double[] coefficients, double[] theta) {
    var wanted = new double[set.size()];
    var held = new boolean[equations.columns()];
    for (int position = 0; position < coefficients.length; position++) {
      wanted[position] = -Math.signum(coefficients[position]);
      held[set.label(position)] = true;
    }
    var g = new double[equations.columns()];
    for (int round = 1; ; round++) {
      double[] shortfall = set.correlate(theta);
      for (int i = 0; i < shortfall.length; i++) {
        shortfall[i] = wanted[i] - shortfall[i];
      }
      set.solve(shortfall);
      set.addCombination(theta, shortfall);
      equations.adjoint(theta, g);

      int before = set.size();
      double worst = 0;
      for (int j = 0; j < g.length; j++) {
        double size = nonnegative ? -g[j] : Math.abs(g[j]);
        if (size > CLEAR + SLACK && !held[j]) {
          worst = Math.max(worst, size);
          held[j] = round < ROUNDS && !set.isFull() && add(j);
        }
      }
      if (set.size() == before) {
        return worst <= 1;
      }
      wanted = Arrays.copyOf(wanted, set.size());
      for (int position = before; position < set.size(); position++) {
        wanted[position] = Math.copySign(CLEAR, g[set.label(position)]);
      }
    }
  }

  private boolean add(int j) {
    equations.column(j, column);
    return set.add(j, column);
  }
}
