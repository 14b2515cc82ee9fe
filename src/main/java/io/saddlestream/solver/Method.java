package io.saddlestream.solver;

import io.saddlestream.regularizer.Traits;
import org.jspecify.annotations.Nullable;

/**
 * How a feed's problems are solved.
 *
 * @param steps in place of the automatic steps
 * @param warm whether a path goes on from the previous estimate; null leaves that to the prior
 * @param shortcuts whether anything but the iteration may run
 */
public record Method(
    Stop stop,
    Iterate iterate,
    @Nullable Steps steps,
    @Nullable Boolean warm,
    int maxIterations,
    boolean shortcuts) {
  private static final double STEP_PRODUCT = 0.99;

  /** Whether nothing asks for a particular path, so that a closed form may stand in for it. */
  public boolean isAutomatic() {
    return shortcuts
        && stop instanceof Stop.Auto
        && iterate == Iterate.AUTO
        && steps == null
        && warm == null;
  }

  /** Whether held-out rows decide the stop, if there are enough of them. */
  boolean validates(Problem problem) {
    return stop instanceof Stop.Holdout || !(problem.noiseKnown() || stop instanceof Stop.Fixed);
  }

  /** The steps at this ratio, given a bound on ‖A‖². */
  Steps steps(Traits traits, Scales scales, double bound, double ratio) {
    if (steps != null) {
      return steps;
    }
    double tau = traits.primalStep(scales.signal(), scales.signalSize(), bound) / ratio;
    return new Steps(tau, STEP_PRODUCT / tau / bound);
  }

  /** Whether the estimate is the mean of the iterates, unless validation decides. */
  boolean averages(Traits traits) {
    return iterate == Iterate.AVERAGE || (iterate == Iterate.AUTO && traits.averaged());
  }
}
