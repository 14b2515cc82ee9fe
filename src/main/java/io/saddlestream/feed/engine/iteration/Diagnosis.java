package io.saddlestream.feed.engine.iteration;

import io.saddlestream.feed.Health;
import io.saddlestream.feed.Health.Status;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.features.PosedProblem;
import io.saddlestream.operator.Instrument;
import io.saddlestream.solver.LearnedTuning.Choice;
import io.saddlestream.solver.Outcome;
import io.saddlestream.solver.Prior;
import io.saddlestream.solver.StopReason;
import java.util.List;

/** Reads a finished solve for what an operator should know. */
record Diagnosis(PosedProblem window, Outcome outcome, WarmStart past) {
  /** The residual may exceed δ by this share, and by three standard errors of the noise's norm. */
  private static final double TOLERANCE = 0.25;

  // Ratios of the squared prediction error to the squared noise. No estimate predicts better than
  // the true noise allows; predicting far worse may also be drift, so it counts only if crowded.
  private static final double OVERSTATED = 0.25;
  private static final double UNDERSTATED = 9;

  Solution solution(Instrument instrument) {
    Prior prior = window.problem().prior();
    int complexity = prior.j().complexity(outcome.w());
    double residual = Math.sqrt(window.readings().errors(outcome.fitted(), 0, 0).squares());

    Coverage coverage = Coverage.of(instrument, window);
    var health =
        new Health(
            window.readings().count(),
            delta(residual),
            window.readings().noiseKnown(),
            outcome.stoppingTime(),
            outcome.iterations(),
            outcome.reason(),
            residual,
            prior.j().value(outcome.w()),
            complexity,
            Math.sqrt(past.prediction().mean()),
            0,
            status(),
            window.readings().count(),
            0,
            "iteration",
            List.of());
    return new Solution(
        window.toEstimate(outcome.w()),
        outcome.intercept(),
        health,
        coverage.unseenRows(),
        coverage.unseenColumns());
  }

  Status status() {
    // An estimate that should be sparse is crowded if it spends an entry on every other row.
    Prior prior = window.problem().prior();
    boolean crowded =
        prior.traits().sparse()
            && 2L * prior.j().complexity(outcome.w()) > window.readings().count();
    Choice choice = outcome.learned().choice();
    if (outcome.reason() == StopReason.DIVERGED) {
      return Status.DIVERGED;
    }
    if (past.detector().changed()) {
      return Status.CHANGED;
    }
    if (outcome.reason() == StopReason.ITERATION_CAP) {
      return Status.CAPPED;
    }
    if (window.readings().noiseKnown()
        && (residualContradictsNoise() || predictionContradictsNoise(crowded))) {
      return Status.NOISE_MISMATCH;
    }
    return choice != null && choice.poor() ? Status.POOR_FIT : Status.OK;
  }

  /** A count of iterations, or held-out rows, may stop a path wherever they like. */
  private boolean residualContradictsNoise() {
    double allowed = 1 + TOLERANCE + 3 / Math.sqrt(2.0 * window.readings().count());
    return outcome.reason() != StopReason.FIXED
        && outcome.reason() != StopReason.HOLDOUT
        && outcome.reason() != StopReason.DISCREPANCY
        && outcome.weightedResidual() > allowed * window.problem().weightedDelta();
  }

  private boolean predictionContradictsNoise(boolean crowded) {
    boolean full = window.readings().overlaps() && window.readings().numbers().first() > 0;
    return past.detector().errorOverNoise() < OVERSTATED
        || (full && crowded && past.detector().errorOverNoise() > UNDERSTATED);
  }

  /**
   * δ as reported, or else inferred. The residual understates the noise by about the factor by
   * which the held-out error overstates it, so their geometric mean is close.
   */
  private double delta(double residual) {
    if (window.readings().noiseKnown()) {
      return window.readings().delta();
    }
    Choice choice = outcome.learned().choice();
    return choice == null
        ? residual
        : Math.sqrt(residual * Math.sqrt(window.readings().count() * choice.heldOutError()));
  }
}
