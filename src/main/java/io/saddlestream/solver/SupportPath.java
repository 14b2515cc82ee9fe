package io.saddlestream.solver;

import io.saddlestream.linalg.ColumnSet;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.regularizer.Traits;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The path of J = ‖w‖₁ in the limit of a small step ratio, which has a closed form. w rests at the
 * least-squares fit on its support while θ moves along the residual, until another column reaches
 * |Aᵀθ| = 1 and enters. So only these breakpoints are computed. The path stops where a column no
 * longer explains more of the residual than the best of all columns would of noise, which needs no
 * noise level.
 */
final class SupportPath implements Resumable<SupportPath.Fit> {
  /** An entry enters with a t² of 2·log(columns) plus this, and stays with a share of that. */
  private static final double RARITY = 4;

  /** Beyond so many rows it takes more, as under BIC: a false entry would stay for as long. */
  private static final int FEW_ROWS = 200;

  private static final double TO_STAY = 0.4;

  /** From zero, the path goes on for twice the best support plus this many breakpoints. */
  private static final int PATIENCE = 16;

  private static final int MOST_ENTRIES = 256;

  /** The closed form may cost as much as this many iterations. */
  private static final int WORTH = 100;

  /** A squared residual below this share of ‖b‖² is rounding. */
  private static final double ROUNDING = 1e-12;

  /**
   * @param theta with Aᵀθ = −sign w on the support
   * @param stddev the noise of a reading that the residual implies
   * @param residuals at each breakpoint up to the stop
   * @param scales as the path saw them, with its last residual as the noise
   * @param complete false if the support outgrew what is affordable
   */
  record Fit(
      double[] w,
      double[] theta,
      double residual,
      double stddev,
      double[] residuals,
      Scales scales,
      boolean complete) {}

  private final Equations equations;
  private final boolean nonnegative;
  private final int capacity;
  private final int mostSteps;
  private final double entry;
  private final double least;
  private final ColumnSet set;
  private final double[] column;
  private final double[] correlation;
  private final double[] subgradient;
  private final boolean[] held;
  private final boolean warm;
  private final DoubleStream.Builder residuals = DoubleStream.builder();
  private double[] coefficients = new double[0];
  private double[] residual = new double[0];
  private double squares;

  /** The length of the residual that {@link #correlation} is of; 0 before the first step. */
  private double correlated;

  private int[] best;
  private double bestScore;
  private int steps;
  private int bestStep;

  /** From the support of {@code start}, or from zero if that is too large. */
  SupportPath(Equations equations, Traits.Refit refit, double[] start, int mostSteps) {
    this.mostSteps = mostSteps;
    this.equations = equations;
    nonnegative = refit == Traits.Refit.NONNEGATIVE;
    capacity = capacity(equations);
    entry =
        2 * Math.log(equations.columns() * Math.max(1, (double) equations.count() / FEW_ROWS))
            + RARITY;
    least =
        Math.max(Double.MIN_NORMAL, ROUNDING * Vectors.dot(equations.target(), equations.target()));
    set = new ColumnSet(equations.rows(), capacity);
    column = new double[equations.rows()];
    correlation = new double[equations.columns()];
    subgradient = new double[equations.columns()];
    held = new boolean[equations.columns()];
    boolean fits = Vectors.nonZeros(start) < capacity;
    for (int j = 0; j < start.length && fits; j++) {
      if (start[j] != 0) {
        add(j);
      }
    }
    int offered = set.size();
    refit();
    prune();
    warm = offered > 0 && 2 * set.size() >= offered;
    for (int position = 0; position < set.size(); position++) {
      subgradient[set.label(position)] = Math.signum(coefficients[position]);
    }
    best = labels();
    bestScore = score();
    residuals.add(Math.sqrt(squares));
  }

  static boolean appliesTo(Problem problem) {
    return problem.prior().traits().refit() != Traits.Refit.NONE
        && problem.fit() == DataFit.EQUALITY
        && problem.equations().hasColumns()
        && problem.equations().count() >= Folds.LEAST_ROWS;
  }

  /** The most entries that a support may have. */
  static int capacity(Equations equations) {
    double affordable = Math.sqrt(WORTH * (double) equations.cost() / equations.rows());
    return (int) Math.min(Math.min(MOST_ENTRIES, affordable), equations.count() / 2.0);
  }

  @Override
  public @Nullable Fit advance(long work) {
    long cost = equations.cost() + 4L * equations.rows() * set.size();
    for (long left = Math.max(1, work / cost); left > 0; left--) {
      int patience = warm ? 0 : 2 * best.length + PATIENCE;
      if (steps - bestStep > patience
          || steps + 1 >= mostSteps
          || set.isFull()
          || squares <= least
          || !step()) {
        return conclude();
      }
    }
    return null;
  }

  /** Goes to the next breakpoint; false if there is none. */
  private boolean step() {
    equations.adjoint(residual, correlation);
    correlated = Math.sqrt(squares);
    int next = -1;
    double time = Double.POSITIVE_INFINITY;
    for (int j = 0; j < held.length; j++) {
      double speed = nonnegative ? correlation[j] : Math.abs(correlation[j]);
      double distance = 1 - (correlation[j] > 0 ? subgradient[j] : -subgradient[j]);
      if (!held[j] && speed > 0 && distance < time * speed) {
        time = distance / speed;
        next = j;
      }
    }
    if (next < 0) {
      return false;
    }
    Vectors.addScaled(subgradient, time, correlation);
    add(next);
    refit();
    // An entry cannot change its sign on this path: it leaves.
    while (retain(i -> coefficients[i] * subgradient[set.label(i)] > 0)) {
      refit();
    }
    steps++;
    residuals.add(Math.sqrt(squares));
    if (score() < bestScore) {
      bestScore = score();
      best = labels();
      bestStep = steps;
    }
    return true;
  }

  /** An extended information criterion, whose price of an entry rises as the rows are used up. */
  private double score() {
    return Math.log(Math.max(least, squares))
        - entry * Math.log1p(-(double) set.size() / equations.count());
  }

  private Fit conclude() {
    boolean[] wanted = new boolean[held.length];
    for (int j : best) {
      wanted[j] = true;
    }
    retain(i -> wanted[set.label(i)]);
    for (int j : best) {
      if (!held[j]) {
        add(j);
      }
    }
    refit();
    if (bestStep > 0) {
      prune();
    }
    var w = new double[held.length];
    var signs = new double[set.size()];
    for (int position = 0; position < signs.length; position++) {
      w[set.label(position)] = coefficients[position];
      signs[position] = -Math.signum(coefficients[position]);
    }
    set.solve(signs);
    var theta = new double[equations.rows()];
    set.addCombination(theta, signs);
    double[] curve = residuals.build().limit(bestStep + 1L).toArray();
    curve[bestStep] = Math.sqrt(squares);
    boolean complete =
        steps + 1 < mostSteps && (best.length < capacity || best.length == held.length);
    return new Fit(w, theta, Math.sqrt(squares), Math.sqrt(variance()), curve, scales(), complete);
  }

  /** The largest entries of Aᵀb are those of the support, which spares a pass over X. */
  private Scales scales() {
    double[] signal = set.correlate(equations.target());
    Vectors.scale(correlation, correlated > 0 ? 1 / correlated : 0);
    return new Scales(signal, correlation, Vectors.maxAbs(signal), Vectors.maxAbs(correlation));
  }

  private double variance() {
    return squares
        / Math.max(1, equations.count() - set.size() - (equations.hasIntercept() ? 1 : 0));
  }

  /**
   * Drops entries that do not stand out from the noise: the weakest first, as they may be twins.
   */
  private void prune() {
    while (set.size() > 0) {
      double[] variances = set.variances();
      var evidence = new double[variances.length];
      for (int i = 0; i < evidence.length; i++) {
        evidence[i] =
            coefficients[i]
                * (nonnegative ? Math.abs(coefficients[i]) : coefficients[i])
                / variances[i];
      }
      double needed = TO_STAY * entry * Math.max(variance(), least / equations.count());
      double[] sorted = evidence.clone();
      Arrays.sort(sorted);
      int weak = 0;
      while (weak < sorted.length && sorted[weak] < needed) {
        weak++;
      }
      if (weak == 0) {
        return;
      }
      double dropped = sorted[weak / 4];
      retain(i -> evidence[i] > dropped);
      refit();
    }
  }

  private void refit() {
    coefficients = set.correlate(equations.target());
    set.solve(coefficients);
    residual = equations.target().clone();
    double[] negated = coefficients.clone();
    Vectors.scale(negated, -1);
    set.addCombination(residual, negated);
    squares = Vectors.dot(residual, residual);
  }

  /** A column that depends on those in the set is held out for good. */
  private void add(int j) {
    equations.column(j, column);
    set.add(j, column);
    held[j] = true;
  }

  /** Keeps the marked positions, and returns whether any other left. */
  private boolean retain(IntPredicate stays) {
    var keep = new boolean[set.size()];
    for (int position = 0; position < keep.length; position++) {
      keep[position] = stays.test(position);
      held[set.label(position)] = keep[position];
    }
    set.retain(keep);
    return set.size() < keep.length;
  }

  private int[] labels() {
    var labels = new int[set.size()];
    Arrays.setAll(labels, set::label);
    return labels;
  }
}
