package io.saddlestream.solver;

import io.saddlestream.regularizer.Traits;
import io.saddlestream.solver.Folds.Fold;
import io.saddlestream.solver.LearnedTuning.Choice;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the step ratio, the iterate and the stop by the error on held-out rows. A large ratio
 * with the averaged iterate suits most real regressions, and a small one with the last iterate
 * suits an exactly sparse truth; so the ratio is lowered for as long as that pays.
 */
final class Validation {
  /** A smaller ratio must bring the error below this share of the best so far. */
  private static final double PAYS = 0.97;

  /** A fit is poor unless it brings the error below this share of that of w = 0. */
  private static final double POOR = 0.9;

  /** A low-rank path of this many iterations is fine enough: no smaller ratio stops better. */
  private static final int FINE = 100;

  private final Plan.Planner planner;
  private final Equations equations;
  private final Traits traits;
  private final double bound;
  private final List<Fold> folds;
  private final List<Double> stepRatios;
  private final double nullError;
  private int rung;
  private @Nullable Trial trial;
  private @Nullable Candidate chosen;
  private double lowest = Double.POSITIVE_INFINITY;

  /** Prepares to validate, given a bound on ‖A‖². */
  Validation(Plan.Planner planner, double bound) {
    this.planner = planner;
    equations = planner.problem().equations();
    traits = planner.problem().prior().traits();
    this.bound = bound;
    folds = Folds.of(planner.problem());
    stepRatios = planner.method().steps() == null ? traits.validationRatios() : List.of(1.0);
    nullError = nullError();
    trial = nextTrial();
  }

  private double nullError() {
    var zero = new double[equations.columns()];
    double sum = 0;
    int count = 0;
    for (Fold fold : folds) {
      double intercept = fold.training().intercept(zero);
      for (int row : fold.heldOut()) {
        double error = equations.weights()[row] * (intercept - equations.y()[row]);
        sum += planner.problem().fit().loss(error);
        count++;
      }
    }
    return sum / count;
  }

  private Trial nextTrial() {
    return new Trial(planner, folds, bound, stepRatios.get(rung++));
  }

  void step() {
    Trial running = Objects.requireNonNull(trial);
    running.step();
    if (!running.done() && !(chosen != null && running.trails(chosen))) {
      return;
    }
    double before = lowest;
    for (Candidate candidate : running.candidates()) {
      lowest = Math.min(lowest, candidate.error());
      if (chosen == null || candidate.beats(chosen)) {
        chosen = candidate;
      }
    }
    boolean slows =
        rung < stepRatios.size()
            && lowest < PAYS * before
            && (!traits.lowRank() || Objects.requireNonNull(chosen).iterations() < FINE);
    trial = slows ? nextTrial() : null;
  }

  boolean done() {
    return trial == null;
  }

  Choice choice() {
    Candidate best = Objects.requireNonNull(chosen);
    boolean poor = !(best.error() < POOR * nullError);
    return new Choice(best.stepRatio(), best.averaged(), best.iterations(), best.error(), poor);
  }

  /** The held-out error along the chosen path. */
  ErrorCurve curve() {
    return Objects.requireNonNull(chosen).curve();
  }
}
