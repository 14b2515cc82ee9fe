package io.saddlestream.solver;

import org.jspecify.annotations.Nullable;

/**
 * The discrepancy rule from a {@link SupportRefit}. δ is only the noise's expected norm, so by
 * chance the right support may leave a residual a little above it, and fitting on would let in
 * false entries. This also stops there if no column explains more of the residual than it would of
 * noise.
 *
 * @param level the largest residual that is put down to chance
 * @param correlation the largest |Aᵀr| that is put down to chance
 */
record SignificanceRule(DiscrepancyRule discrepancy, double level, double correlation)
    implements StoppingRule {
  private static final double STANDARD_ERRORS = 3;
  private static final double ABOVE_NOISE = 1.4;

  static SignificanceRule of(DiscrepancyRule discrepancy, Scales scales, int rows) {
    double delta = discrepancy.level();
    return new SignificanceRule(
        discrepancy,
        delta * (1 + STANDARD_ERRORS / Math.sqrt(2.0 * rows)),
        delta * ABOVE_NOISE * scales.noiseSize());
  }

  @Override
  public @Nullable StopReason test(Path path) {
    boolean onlyNoise =
        path.residual() <= level && path.iteration().largestCorrelation() <= correlation;
    return onlyNoise ? StopReason.DISCREPANCY : discrepancy.test(path);
  }

  @Override
  public Verdict conclude(Path path, StopReason reason) {
    return discrepancy.conclude(path, reason);
  }
}
