package io.saddlestream.solver;

import io.saddlestream.linalg.NormSearch;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.solver.LearnedTuning.Choice;
import io.saddlestream.solver.LearnedTuning.Norm;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One solve: it bounds the norm, validates if it must, and then follows the path to its stop. */
public final class Solve implements Resumable<Outcome> {
  /** A residual of this many times the first one means divergence. */
  private static final double RUNAWAY = 1e4;

  /** A bound that the path has disproved is raised by this factor, at most so many times. */
  private static final double RAISE = 2;

  private static final int MOST_RAISES = 20;

  /** The slope is compared with the bound this often. */
  private static final int GUARD_EVERY = 8;

  private final Problem problem;
  private final Equations equations;
  private final Method method;
  private final PathWatcher listener;
  private final Scales scales;
  private final double kappa;
  private final Plan.Planner planner;
  private @Nullable Norm norm;
  private double bound;
  private int raises;
  private @Nullable NormSearch search;
  private @Nullable Validation validation;
  private @Nullable Choice choice;
  private @Nullable Plan plan;
  private @Nullable Path path;
  private @Nullable Outcome outcome;

  public Solve(
      Problem problem,
      Method method,
      StartPoint start,
      LearnedTuning learned,
      PathListener listener) {
    this.problem = problem;
    this.equations = problem.equations();
    this.method = method;
    this.listener = PathWatcher.of(listener);
    scales = Scales.of(equations, problem.prior().j());
    kappa = learned.kappa();
    planner = new Plan.Planner(problem, method, start, scales, kappa);
    norm = learned.norm();
    choice = validates() ? learned.choice() : null;

    bound = equations.normBound() * equations.normBound();
    if (scales.vanish()) {
      outcome = zero(StopReason.NO_SIGNAL, 0);
    } else if (isAllNoise()) {
      outcome = zero(StopReason.DISCREPANCY, 0);
    } else if (Double.isNaN(bound) && method.steps() == null) {
      if (norm != null && norm.fingerprint() == scales.fingerprint()) {
        bound = norm.bound();
      } else if (norm == null || !endsAtRefit(norm)) {
        float[] direction = norm == null ? new float[0] : norm.direction();
        search = new NormSearch(equations::normal, scales.noise(), direction);
      }
    }
  }

  /**
   * A refit stays where it is under any τ. So if one step from it meets the rule, the window needs
   * no new bound on the norm, and the last one serves to scale that step.
   */
  private boolean endsAtRefit(Norm last) {
    Point refit = planner.start().warm();
    if (refit == null || !planner.testsSignificance()) {
      return false;
    }
    Plan trial = planner.direct(last.bound());
    var step = new Path(problem, trial, refit);
    step.step();
    StopReason reason = trial.rule().test(step);
    if (reason != StopReason.DISCREPANCY
        || Vectors.nonZeros(step.w()) != Vectors.nonZeros(refit.w())) {
      return false;
    }
    // The direction ages as the rows change, so the next search starts without it.
    norm = new Norm(last.fingerprint(), last.bound(), new float[0]);
    listener.at(1, step.residual(), Double.NaN);
    finish(step, trial.rule().conclude(step, reason), reason);
    return true;
  }

  private boolean validates() {
    return method.validates(problem) && equations.count() >= Folds.LEAST_ROWS;
  }

  /** Whether w = 0 already meets the discrepancy rule. */
  private boolean isAllNoise() {
    double factor = method.stop() instanceof Stop.Discrepancy given ? given.factor() : 1;
    boolean counts =
        method.stop() instanceof Stop.Fixed
            || (method.stop() instanceof Stop.APriori given && !Double.isNaN(given.c()));
    return !counts
        && !validates()
        && Vectors.norm(equations.target()) <= factor * problem.weightedDelta();
  }

  @Override
  public @Nullable Outcome advance(long work) {
    long cost = equations.cost() + problem.prior().j().cost(equations.columns());
    for (long left = Math.max(1, work / cost); outcome == null && left > 0; left--) {
      if (search != null) {
        stepSearch(search);
      } else if (choice == null && validates()) {
        stepValidation();
      } else {
        stepPath();
      }
    }
    return outcome;
  }

  private void stepSearch(NormSearch running) {
    running.step();
    if (running.done()) {
      bound = running.bound();
      norm = new Norm(scales.fingerprint(), bound, running.direction());
      search = null;
      if (!(bound >= Double.MIN_NORMAL && Double.isFinite(bound))) {
        norm = null;
        outcome = zero(StopReason.NO_SIGNAL, 0);
      }
    }
  }

  private void stepValidation() {
    if (validation == null) {
      validation = new Validation(planner, bound);
    }
    validation.step();
    if (validation.done()) {
      choice = validation.choice();
    }
  }

  private void stepPath() {
    if (plan == null || path == null) {
      plan = choice == null ? planner.direct(bound) : planner.chosen(choice, bound);
      path = new Path(problem, plan, planner.start().on(equations, bound));
      listener.expect(plan.rule() instanceof StoppingRule.Countdown known ? known.iterations() : 0);
    }
    path.step();
    int k = path.iterations();
    if (diverges(path)) {
      startAgain(k);
      return;
    }
    listener.at(k, path.residual(), heldOutRmse(k));
    listener.offer(path::w);
    StopReason reason = plan.rule().test(path);
    if (reason == null && k >= method.maxIterations()) {
      reason = StopReason.ITERATION_CAP;
    }
    if (reason != null) {
      finish(path, plan.rule().conclude(path, reason), reason);
    }
  }

  /** A slope above the bound proves it too low, long before the iterates have grown. */
  private boolean diverges(Path running) {
    ChambollePock iteration = running.iteration();
    double first = running.lowestResidual(0);
    if (!(iteration.residual() <= RUNAWAY * first)
        && !(iteration.residual() <= Vectors.norm(equations.target()))) {
      return true;
    }
    boolean due = method.steps() == null && running.iterations() % GUARD_EVERY == 0;
    return due
        && iteration.slope() > 1.01 * Math.sqrt(bound)
        && iteration.residual() > 1e-4 * first;
  }

  private void startAgain(int iterations) {
    path = null;
    problem.prior().j().restore(new double[0]);
    if (method.steps() != null || ++raises > MOST_RAISES) {
      norm = null;
      outcome = zero(StopReason.DIVERGED, iterations);
      return;
    }
    bound *= RAISE;
    if (norm != null) {
      norm = new Norm(norm.fingerprint(), bound, norm.direction());
    }
    if (validation != null) {
      validation = null;
      choice = null;
    }
  }

  private double heldOutRmse(int k) {
    return validation == null || k > validation.curve().length()
        ? Double.NaN
        : Math.sqrt(validation.curve().at(k));
  }

  private void finish(Path done, StoppingRule.Verdict verdict, StopReason reason) {
    if (validation != null) {
      for (int k = done.iterations() + 1; k <= validation.curve().length(); k++) {
        listener.at(k, Double.NaN, heldOutRmse(k));
      }
    }
    outcome =
        new Outcome(
            done.w(),
            equations.intercept(done.w()),
            done.fitted(),
            done.residual(),
            done.iterations(),
            verdict.stoppingTime(),
            reason,
            done.deflatedTheta(),
            new LearnedTuning(norm, verdict.kappa(), choice),
            false);
  }

  private Outcome zero(StopReason reason, int iterations) {
    Point zero = Point.zero(equations);
    double intercept = equations.intercept(zero.w());
    var fitted = new double[equations.rows()];
    Arrays.fill(fitted, intercept);
    double residual = Vectors.norm(equations.target());
    var learned = new LearnedTuning(norm, kappa, null);
    return new Outcome(
        zero.w(), intercept, fitted, residual, iterations, 0, reason, zero.theta(), learned, false);
  }
}
