package io.saddlestream.solver;

import org.jspecify.annotations.Nullable;

/**
 * Stops at k = c/δ with a learned c, which follows the time at which the residual passes δ. The
 * discrepancy rule stops the first solve, from which c is first learned.
 */
record APrioriRule(DiscrepancyRule first) implements StoppingRule {
  /** The guess at a crossing of δ that lay beyond the stop, as a multiple of the stop. */
  private static final double BEYOND = 1.25;

  @Override
  public @Nullable StopReason test(Path path) {
    if (!first.aPriori().hasLearned()) {
      return first.test(path);
    }
    return path.iterations() >= first.aPriori().time() ? StopReason.A_PRIORI : null;
  }

  @Override
  public Verdict conclude(Path path, StopReason reason) {
    StoppingTime aPriori = first.aPriori();
    int k = path.iterations();
    if (!aPriori.hasLearned()) {
      return new Verdict(k, aPriori.learn(k).kappa());
    }
    boolean early = path.lowestResidual(k) > first.level();
    int crossing =
        early && DiscrepancyRule.isOnItsWay(path, first.level())
            ? (int) Math.ceil(BEYOND * k)
            : path.firstBelow(first.level());
    return new Verdict(aPriori.time(), aPriori.learn(crossing).kappa());
  }
}
