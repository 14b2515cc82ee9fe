package io.saddlestream.solver;

import io.saddlestream.linalg.Vectors;
import io.saddlestream.regularizer.Regularizer;
import io.saddlestream.regularizer.Traits;
import io.saddlestream.solver.LearnedTuning.Choice;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * A solve that does not take the noise level on trust. The level stops the path as long as the rows
 * bear it out. Where they do not, or there is none, held-out rows do, and they also choose between
 * the iteration and its {@link SupportPath closed form}.
 */
public final class CheckedSolve {
  /** Noise below this share of the level, or above its inverse, contradicts the level. */
  private static final double CONTRADICTS = 0.6;

  /** Within this factor, the level is believed again. */
  private static final double AGREES = 0.75;

  /**
   * A residual that correlates with X this many times as much as noise would still holds signal.
   */
  private static final double STRUCTURE = 1.3;

  /** The closed form is validated again if its squared noise exceeds its held-out error so much. */
  private static final double WORSE = 1.5;

  /** With few rows for each entry, a refit wins validation by luck, so it must win by this much. */
  private static final double CLEARLY = 0.9;

  private static final int AMPLE_ROWS = 20;

  /**
   * With so many rows for each column, no stop of the iteration can beat the closed form clearly.
   */
  private static final int OVERWHELMING_ROWS = 200;

  /**
   * A validated estimate that leaves this share of the squared readings unexplained proves little.
   */
  private static final double UNEXPLAINED = 0.25;

  /**
   * What the feed knows of its noise level.
   *
   * @param distrusted whether the last check found against it
   * @param mayCheck whether the last check is long enough ago
   * @param mispredicts whether the fresh rows' errors are far above it
   */
  public record Trust(boolean distrusted, boolean mayCheck, boolean mispredicts) {}

  /**
   * An outcome, and what it says of the noise.
   *
   * @param stddev the noise of a reading of weight 1, as the data have it
   * @param checked whether the level was put to the test
   */
  public record Result(Outcome outcome, double stddev, boolean distrusted, boolean checked) {}

  private final Problem problem;
  private final Equations equations;
  private final Method method;
  private final StartPoint.@Nullable Previous previous;
  private final LearnedTuning learned;
  private final Trust trust;
  private final PathListener listener;
  private final boolean closedForm;
  private final double level;

  public CheckedSolve(
      Problem problem,
      Method method,
      StartPoint.@Nullable Previous previous,
      LearnedTuning learned,
      Trust trust,
      PathListener listener) {
    this.problem = problem;
    this.equations = problem.equations();
    this.method = method;
    this.previous = previous;
    this.learned = learned;
    this.trust = trust;
    this.listener = listener;
    closedForm = method.isAutomatic() && SupportPath.appliesTo(problem);
    level = problem.weightedDelta() / Math.sqrt(equations.count());
  }

  public Resumable<Result> start() {
    boolean checks =
        method.stop() instanceof Stop.Auto && level != 0 && equations.count() >= Folds.LEAST_ROWS;
    if (!checks) {
      return iterate(problem, learned).map(outcome -> result(outcome, false, false));
    }
    if (!closedForm || !(problem.noiseKnown() || refits(learned.choice()))) {
      return byPath();
    }
    return supportPath(equations, previous == null ? new double[0] : previous.point().w())
        .then(this::byClosedForm);
  }

  private Resumable<Result> byClosedForm(SupportPath.Fit fit) {
    Choice choice = learned.choice();
    double chance = 1 + 3 / Math.sqrt(2.0 * equations.count());
    boolean goesOn = previous != null && previous.predicts();
    if (fit.complete() && fit.stddev() <= (goesOn ? chance : CONTRADICTS) * level) {
      return Resumable.of(
          new Result(outcome(fit, learned.withoutChoice()), fit.stddev(), false, false));
    }
    if (fit.complete()
        && choice != null
        && refits(choice)
        && fit.stddev() * fit.stddev() <= WORSE * choice.heldOutError()) {
      return Resumable.of(
          new Result(outcome(fit, learned), fit.stddev(), trust.distrusted(), false));
    }
    return byPath();
  }

  private Resumable<Result> byPath() {
    if (!problem.noiseKnown() || trust.distrusted()) {
      return byValidation(refits(learned.choice()) ? learned.withoutChoice() : learned)
          .map(
              found ->
                  new Result(
                      found.outcome(),
                      found.stddev(),
                      problem.noiseKnown()
                          && (refits(found.outcome().learned().choice()) || differs(found, AGREES)),
                      true));
    }
    return iterate(problem, learned)
        .then(
            outcome -> {
              boolean unreached =
                  outcome.reason() != StopReason.DISCREPANCY
                      && outcome.reason() != StopReason.NO_SIGNAL;
              if (!trust.mayCheck()
                  || outcome.reason() == StopReason.DIVERGED
                  || !(unreached || trust.mispredicts() || isDoubtful(outcome))) {
                return Resumable.of(result(outcome, false, false));
              }
              return byValidation(outcome.learned().withoutChoice())
                  .map(
                      found -> {
                        Choice choice = found.outcome().learned().choice();
                        // The noise is at most the held-out error, but a small lead over zero may
                        // be luck.
                        double enough =
                            Math.max(
                                AGREES * AGREES * Math.min(level * level, problem.nullLoss()),
                                UNEXPLAINED * problem.nullLoss());
                        boolean proves =
                            unreached || (choice != null && choice.heldOutError() < enough);
                        boolean distrusted =
                            proves && (refits(choice) || differs(found, CONTRADICTS));
                        return distrusted
                            ? new Result(found.outcome(), found.stddev(), true, true)
                            : result(outcome, false, true);
                      });
            });
  }

  /** Whether the path seems to have stopped too early, or to have fitted noise. */
  private boolean isDoubtful(Outcome outcome) {
    if (closedForm && 3 * Vectors.nonZeros(outcome.w()) > equations.count()) {
      return true;
    }
    var residual = new double[equations.rows()];
    var gradient = new double[equations.columns()];
    equations.evaluate(outcome.w(), residual.clone(), residual, gradient);
    Regularizer j = problem.prior().j();
    return outcome.iterations() == 0
        || j.dualNorm(gradient)
            > STRUCTURE * Scales.of(equations, j).noiseSize() * Vectors.norm(residual);
  }

  private boolean differs(Result found, double share) {
    return found.stddev() < share * level || share * found.stddev() > level;
  }

  private Resumable<Result> byValidation(LearnedTuning known) {
    if (!closedForm
        || known.choice() != null
        || equations.count() < (long) OVERWHELMING_ROWS * equations.columns()) {
      return byContest(known);
    }
    return supportPath(equations, new double[0])
        .then(
            fit ->
                heldOutError(Folds.of(equations).iterator(), 0, 0)
                    .then(
                        error ->
                            isSound(fit, error)
                                ? Resumable.of(validated(fit, error, known.norm(), known.kappa()))
                                : byContest(known)));
  }

  private boolean isSound(SupportPath.Fit fit, double heldOutError) {
    return fit.complete()
        && Vectors.nonZeros(fit.w()) > 0
        && heldOutError < CLEARLY * problem.nullLoss();
  }

  private Result validated(
      SupportPath.Fit fit, double heldOutError, LearnedTuning.@Nullable Norm norm, double kappa) {
    var chosen = new Choice(0, false, fit.residuals().length, heldOutError, false);
    return new Result(
        outcome(fit, new LearnedTuning(norm, kappa, chosen)), fit.stddev(), false, true);
  }

  /** The iteration at its validated stop, or the closed form if that predicts better. */
  private Resumable<Result> byContest(LearnedTuning known) {
    var unrated = new Problem(equations, problem.fit(), problem.prior(), Double.NaN, Double.NaN);
    return iterate(unrated, known)
        .then(
            outcome -> {
              Choice choice = outcome.learned().choice();
              boolean sparseRows = equations.cost() < (long) equations.rows() * equations.columns();
              if (!closedForm
                  || known.choice() != null
                  || choice == null
                  || (sparseRows
                      && Vectors.nonZeros(outcome.w()) > 4 * SupportPath.capacity(equations))) {
                return Resumable.of(result(outcome, false, true));
              }
              return supportPath(equations, new double[0])
                  .then(
                      fit ->
                          heldOutError(Folds.of(equations).iterator(), 0, 0)
                              .map(
                                  error -> {
                                    boolean ample =
                                        equations.count() >= AMPLE_ROWS * Vectors.nonZeros(fit.w());
                                    return isSound(fit, error)
                                            && error
                                                < (ample ? 1 / CLEARLY : CLEARLY)
                                                    * choice.heldOutError()
                                        ? validated(
                                            fit, error, outcome.learned().norm(), known.kappa())
                                        : result(outcome, false, true);
                                  }));
            });
  }

  /** The mean loss of the closed form on the folds that validate the iteration. */
  private Resumable<Double> heldOutError(Iterator<Folds.Fold> folds, double loss, int rows) {
    if (!folds.hasNext()) {
      return Resumable.of(loss / rows);
    }
    Folds.Fold fold = folds.next();
    return supportPath(fold.training(), new double[0])
        .then(
            fit -> {
              double[] fitted = fold.training().fitted(fit.w());
              double sum = loss;
              for (int row : fold.heldOut()) {
                sum +=
                    problem
                        .fit()
                        .loss(equations.weights()[row] * (fitted[row] - equations.y()[row]));
              }
              return heldOutError(folds, sum, rows + fold.heldOut().length);
            });
  }

  private Resumable<SupportPath.Fit> supportPath(Equations rows, double[] start) {
    return new SupportPath(rows, problem.prior().traits().refit(), start, method.maxIterations());
  }

  private Resumable<Outcome> iterate(Problem posed, LearnedTuning known) {
    LearnedTuning usable = refits(known.choice()) ? known.withoutChoice() : known;
    return new Solve(posed, method, StartPoint.of(posed, method, previous), usable, listener);
  }

  private static boolean refits(@Nullable Choice choice) {
    return choice != null && choice.isClosedForm();
  }

  private Result result(Outcome outcome, boolean distrusted, boolean checked) {
    double residual = outcome.weightedResidual() / Math.sqrt(Math.max(1, equations.count()));
    Choice choice = outcome.learned().choice();
    if (choice == null) {
      return new Result(
          outcome,
          outcome.reason() == StopReason.DISCREPANCY && outcome.iterations() > 0 ? level : residual,
          distrusted,
          checked);
    }
    // The residual understates the noise by about the factor by which the held-out error overstates
    // it. That fails where the path has all but interpolated the rows.
    double heldOut = Math.sqrt(choice.heldOutError());
    return new Result(
        outcome,
        Math.max(Math.sqrt(residual * heldOut), CONTRADICTS * heldOut),
        distrusted,
        checked);
  }

  private Outcome outcome(SupportPath.Fit fit, LearnedTuning tuning) {
    Choice choice = tuning.choice();
    int breakpoints = fit.residuals().length;
    for (int k = 1; k <= breakpoints; k++) {
      listener.at(
          k,
          fit.residuals()[k - 1],
          choice != null && k == breakpoints ? Math.sqrt(choice.heldOutError()) : Double.NaN);
    }
    long time = choice == null ? aPrioriTime(fit.scales()) : choice.iterations();
    return new Outcome(
        fit.w(),
        equations.intercept(fit.w()),
        equations.fitted(fit.w()),
        fit.residual(),
        breakpoints,
        time,
        choice == null ? StopReason.DISCREPANCY : StopReason.HOLDOUT,
        fit.theta(),
        tuning,
        true);
  }

  /** What the iteration would take from zero. σ, and so the time, does not depend on ‖A‖. */
  private long aPrioriTime(Scales seen) {
    Traits traits = problem.prior().traits();
    Scales scales = seen.vanish() ? Scales.of(equations, problem.prior().j()) : seen;
    if (scales.vanish()) {
      return 0;
    }
    Steps steps = method.steps(traits, scales, 1, traits.stepRatio());
    return StoppingTime.of(traits, scales, steps, problem.weightedDelta(), learned.kappa()).cap();
  }
}
