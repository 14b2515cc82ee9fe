package io.saddlestream.solver;

import io.saddlestream.linalg.Vectors;
import io.saddlestream.regularizer.Traits;

/** The path that gives the estimate: its steps, which of its points counts, and what stops it. */
record Plan(Steps steps, boolean averaged, StoppingRule rule) {
  /** A warm start runs at least this many iterations. */
  private static final int WARM_BATCH = 5;

  /** The residual has settled when its slope is this share of that of pure noise. */
  private static final double FLAT = 1e-3;

  /** The mean of the iterates forgets a slow start only as 1/k, so it wants at least this ratio. */
  private static final double MEAN_RATIO = 1;

  /** With too few rows to validate, they are fitted down to this share of ‖b‖. */
  private static final double EXACT = 1e-6;

  /** The automatic rule never fits below half of δ. */
  private static final double MOST_ABSORBED = 0.75;

  /** Makes the plans of one solve. */
  record Planner(Problem problem, Method method, StartPoint start, Scales scales, double kappa) {
    /** The path that validation chose, on all the rows. */
    Plan chosen(LearnedTuning.Choice choice, double bound) {
      boolean capped = choice.iterations() >= method.maxIterations();
      var reason = capped ? StopReason.ITERATION_CAP : StopReason.HOLDOUT;
      var rule = new StoppingRule.Countdown(choice.iterations(), reason, kappa);
      return new Plan(steps(bound, choice.stepRatio()), choice.averaged(), rule);
    }

    /** The path where nothing is validated. */
    Plan direct(double bound) {
      Traits traits = problem.prior().traits();
      boolean averaged = method.averages(traits);
      double least = averaged && !traits.averaged() ? MEAN_RATIO : 0;
      Steps steps = steps(bound, Math.max(least, traits.stepRatio()));
      return new Plan(steps, averaged, rule(steps));
    }

    /** Whether the path starts at a fixed point, and may end there. */
    boolean testsSignificance() {
      return start.refitted()
          && method.stop() instanceof Stop.Auto
          && !method.averages(problem.prior().traits());
    }

    Steps steps(double bound, double ratio) {
      return method.steps(problem.prior().traits(), scales, bound, ratio);
    }

    private StoppingRule rule(Steps steps) {
      Stop stop = method.stop();
      if (stop instanceof Stop.Fixed fixed) {
        return new StoppingRule.Countdown(fixed.iterations(), StopReason.FIXED, kappa);
      }
      if (problem.delta() == 0) {
        return new StoppingRule.Countdown(method.maxIterations(), StopReason.ITERATION_CAP, kappa);
      }
      if (stop instanceof Stop.APriori given && problem.noiseKnown() && !Double.isNaN(given.c())) {
        long time = StoppingTime.iterations(given.c() / problem.delta());
        return new StoppingRule.Countdown(time, StopReason.A_PRIORI, kappa);
      }
      double level =
          problem.noiseKnown()
              ? problem.weightedDelta()
              : EXACT * Vectors.norm(problem.equations().target());
      boolean automatic = stop instanceof Stop.Auto && problem.noiseKnown();
      // Under any other J the residual swings, and a pause in its fall says nothing.
      double chance =
          automatic && problem.prior().traits().quadratic()
              ? level * level * Math.sqrt(2.0 / problem.equations().count())
              : 0;
      var discrepancy =
          new DiscrepancyRule(
              stop instanceof Stop.Discrepancy given ? given.factor() * level : level,
              chance,
              automatic ? this::share : w -> 1,
              start.warm() == null ? 1 : WARM_BATCH,
              FLAT * Vectors.norm(scales.noise()),
              StoppingTime.of(problem.prior().traits(), scales, steps, level, kappa),
              start.warm() != null);
      if (testsSignificance()) {
        return SignificanceRule.of(discrepancy, scales, problem.equations().count());
      }
      return stop instanceof Stop.APriori ? new APrioriRule(discrepancy) : discrepancy;
    }

    /** The best estimate absorbs some of the noise, so its residual is this share of δ. */
    private double share(double[] w) {
      int rows = problem.equations().count();
      // ‖Aᵀε‖² is about ‖A‖_F² / rows, which gives the length of a typical column.
      double column = Vectors.norm(scales.noise()) * Math.sqrt((double) rows / w.length);
      double noiseInW = problem.weightedDelta() / Math.sqrt(rows) / column;
      Prior prior = problem.prior();
      double absorbed = prior.traits().absorbed(w, () -> prior.j().complexity(w), rows, noiseInW);
      return Math.sqrt(1 - Math.min(MOST_ABSORBED, absorbed));
    }
  }
}
