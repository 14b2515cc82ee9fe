package io.saddlestream.solver;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Stops when the residual is down to the noise. Under drift or a wrong model it never gets there,
 * so the a-priori time caps the rule; the cap gives way only while the residual is clearly on its
 * way to δ.
 *
 * @param level δ, times the user's factor
 * @param chance the deviation of the noise's own squared norm from δ²; 0 to take the level as exact
 * @param share of the level, down to which this estimate is to fit; at most 1
 * @param leastIterations what a warm start runs in any case, so that the new rows can act
 * @param flatSlope the slope of the residual below which no w fits noticeably better
 * @param warm whether the path went on from an earlier one, so that its own count says too little
 */
record DiscrepancyRule(
    double level,
    double chance,
    ToDoubleFunction<double[]> share,
    int leastIterations,
    double flatSlope,
    StoppingTime aPriori,
    boolean warm)
    implements StoppingRule {

  /** On its way: doubling the iterations cut the residual's excess over δ to this share. */
  private static final double PROGRESS = 0.7;

  /** The share is pursued up to this multiple of the iterations that the level took. */
  private static final double OVERTIME = 2.5;

  /** Fewer iterations than this show no trend. */
  private static final int LEAST_CAP = 16;

  /** A squared residual within so many times the chance of δ² may be all noise. */
  private static final double WITHIN_CHANCE = 3;

  /** There, doubling the iterations must lower it by this share of the chance. */
  private static final double LEAST_GAIN = 0.25;

  @Override
  public @Nullable StopReason test(Path path) {
    int k = path.iterations();
    if (k < leastIterations) {
      return null;
    }
    if (fitsOnlyNoise(path)) {
      return StopReason.DISCREPANCY;
    }
    boolean flat = !path.averaged() && path.iteration().slope() <= flatSlope;
    if (path.residual() <= level) {
      boolean overdue = path.lowestResidual((int) (k / OVERTIME)) <= level;
      return flat || overdue || path.residual() <= level * share.applyAsDouble(path.w())
          ? StopReason.DISCREPANCY
          : null;
    }
    if (flat) {
      return StopReason.SETTLED;
    }
    long cap = Math.max(LEAST_CAP, aPriori.cap());
    if (k < cap || isOnItsWay(path, level)) {
      return null;
    }
    return k == cap ? StopReason.A_PRIORI : StopReason.SETTLED;
  }

  /**
   * δ is only the noise's expected norm. Half the time the real one is larger, and where few
   * unknowns face many rows, closing that gap takes every weak direction of X, noise and all.
   */
  private boolean fitsOnlyNoise(Path path) {
    int k = path.iterations();
    double now = Math.pow(path.lowestResidual(k), 2);
    double then = Math.pow(path.lowestResidual(k / 2), 2);
    return k >= LEAST_CAP
        && now < level * level + WITHIN_CHANCE * chance
        && then - now < LEAST_GAIN * chance;
  }

  static boolean isOnItsWay(Path path, double level) {
    double now = path.lowestResidual(path.iterations());
    double then = path.lowestResidual(path.iterations() / 2);
    return then > level && now * now - level * level < PROGRESS * (then * then - level * level);
  }

  @Override
  public Verdict conclude(Path path, StopReason reason) {
    int k = path.iterations();
    // A path that fell short of δ must not lengthen the next, or the cap would creep upward.
    int useful =
        reason == StopReason.DISCREPANCY
            ? path.firstBelow(level)
            : Math.min(k / 2, path.firstBelow(1.01 * path.lowestResidual(k)));
    StoppingTime next = aPriori.learn(useful);
    return new Verdict(
        warm && reason != StopReason.A_PRIORI ? Math.max(k, next.cap()) : k, next.kappa());
  }
}
