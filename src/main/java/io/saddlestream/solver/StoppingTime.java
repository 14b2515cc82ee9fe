package io.saddlestream.solver;

import io.saddlestream.regularizer.Traits;

/**
 * The a-priori time k = c/δ. After k iterations θ holds kσ times the noise, which starts to shape w
 * when its image under Aᵀ reaches 1 in J's dual norm. So c = κ / (σ · ‖Aᵀε‖), for noise ε of unit
 * norm, and what remains to be learned, κ, is free of units and of order 1.
 *
 * @param unit the iterations for κ = 1
 * @param usual the κ to expect. It is 1 unless J is quadratic, whose gradient is as large as w.
 * @param kappa NaN until a solve has been seen
 */
public record StoppingTime(double unit, double usual, double kappa) {
  /** As a cap on the discrepancy rule, the time leaves this much room above the usual stop. */
  private static final double HEADROOM = 2;

  /** The κ of the cap while none has been learned. */
  private static final double FIRST_CAP = 8;

  // Too short a time costs accuracy and too long a one only work, so κ rises faster than it falls.
  private static final double RISE = 0.7;
  private static final double FALL = 0.25;

  private static final double LONGEST = 1e15;

  static StoppingTime of(Traits traits, Scales scales, Steps steps, double delta, double kappa) {
    return new StoppingTime(
        1 / (steps.sigma() * scales.noiseSize() * delta),
        traits.quadratic() ? scales.signalSize() * steps.sigma() * steps.tau() : 1,
        kappa);
  }

  /**
   * The time that a shortcut stands for, which leaves this noise unfitted: the iterations after
   * which the plain method would begin to fit it.
   *
   * @param signal Aᵀb
   * @param noise Aᵀε, for the noise ε at its own size
   */
  public static long equivalent(Prior prior, double[] signal, double[] noise) {
    Traits traits = prior.traits();
    double sigma = traits.stepRatio() / traits.primalStep(signal, prior.j().dualNorm(signal), 1);
    return iterations(1 / (sigma * prior.j().dualNorm(noise)));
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
    return iterations(
        unit * (hasLearned() ? Math.max(usual, HEADROOM * kappa) : FIRST_CAP * usual));
  }

  /** The time after a solve that should have stopped at this iteration. */
  StoppingTime learn(int stop) {
    double seen = Math.max(1, stop) / unit;
    if (!(seen > 0 && Double.isFinite(seen))) {
      return this;
    }
    return new StoppingTime(
        unit,
        usual,
        hasLearned() ? kappa * Math.pow(seen / kappa, seen > kappa ? RISE : FALL) : seen);
  }
}
