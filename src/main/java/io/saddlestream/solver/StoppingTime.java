package io.saddlestream.solver;

/**
 * The a-priori time k = c/δ. After k iterations θ holds kσ times the noise, which starts to shape w
 * when its image under Aᵀ reaches 1 in J's dual norm. So c = κ / (σ · ‖Aᵀε‖), for noise ε of unit
 * norm, and what remains to be learned, κ, is free of units and of order 1.
 *
 * @param unit the iterations for κ = 1
 * @param kappa NaN until a solve has been seen
 */
record StoppingTime(double unit, double kappa) {
  /** As a cap on the discrepancy rule, the time leaves this much room above the usual stop. */
  private static final double HEADROOM = 2;

  /** The κ of the cap while none has been learned. */
  private static final double FIRST_CAP = 8;

  // Too short a time costs accuracy and too long a one only work, so κ rises faster than it falls.
  private static final double RISE = 0.7;
  private static final double FALL = 0.25;

  private static final double LONGEST = 1e15;

  static StoppingTime of(Scales scales, Steps steps, double delta, double kappa) {
    return new StoppingTime(1 / (steps.sigma() * scales.noiseSize() * delta), kappa);
  }

  static long iterations(double time) {
    return Math.max(1, Math.round(Math.min(LONGEST, time)));
  }

  boolean hasLearned() {
    return !Double.isNaN(kappa);
  }

  /** Where the discrepancy rule is expected to stop. */
  long time() {
    return iterations(kappa * unit);
  }

  /** How long the discrepancy rule may take. */
  long cap() {
    return iterations(unit * (hasLearned() ? Math.max(1, HEADROOM * kappa) : FIRST_CAP));
  }

  /** The time after a solve that should have stopped at this iteration. */
  StoppingTime learn(int stop) {
    double seen = Math.max(1, stop) / unit;
    if (!(seen > 0 && Double.isFinite(seen))) {
      return this;
    }
    return new StoppingTime(
        unit, hasLearned() ? kappa * Math.pow(seen / kappa, seen > kappa ? RISE : FALL) : seen);
  }
}
