package io.saddlestream.feed;

import io.saddlestream.solver.Poisson;
import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a feed's problem beside its instrument and its regularizer. Supported API.
 *
 * @param fit {@code poisson}, {@code gaussian} or a user's own; null has it found from the readings
 * @param transform a user's change of variables
 */
public record Formulation(
    Memory memory,
    Standardize standardize,
    Outliers outliers,
    @Nullable Plugin fit,
    @Nullable Plugin transform)
    implements Serializable {
  public static final Formulation DEFAULT =
      new Formulation(Memory.AUTO, Standardize.AUTO, Outliers.AUTO, null, null);

  /** Every row of the horizon counts alike, in the units that it came in. */
  public static final Formulation PLAIN =
      new Formulation(Memory.FLAT, Standardize.FALSE, Outliers.NONE, null, null);

  /** How much older rows count. */
  public enum Memory {
    /** The horizon is an upper bound, and the feed learns from its fresh rows what to rest on. */
    AUTO,
    FLAT
  }

  /** Whether the offsets and units of columns, pixels or sensors are removed for the solve. */
  public enum Standardize {
    /** Unless they seem to share one. */
    AUTO,
    TRUE,
    FALSE
  }

  /** Whether isolated wrong readings are set aside. */
  public enum Outliers {
    AUTO,
    NONE,
    /**
     * As {@code AUTO}, and a sensor that is suspected of an offset or a drift is estimated without
     * it.
     */
    CORRECT
  }

  /** What a provider in a user's jar is asked for. */
  public record Plugin(String name, Map<String, String> options) implements Serializable {}

  public boolean countsPhotons() {
    return fit != null && fit.name().equals(Poisson.NAME);
  }

  /** What one photon adds to a reading; NaN unless the fit is given it as a number. */
  public double gain() {
    try {
      return fit == null
          ? Double.NaN
          : Double.parseDouble(fit.options().getOrDefault("gain", "NaN"));
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  /** Whether the fit is a user's own. */
  public boolean hasOwnFit() {
    return fit != null && !countsPhotons() && !fit.name().equals("gaussian");
  }

  public boolean adapts() {
    return forgets() || standardizes() || screens();
  }

  public boolean forgets() {
    return memory == Memory.AUTO;
  }

  public boolean standardizes() {
    return standardize != Standardize.FALSE;
  }

  public boolean screens() {
    return outliers != Outliers.NONE;
  }
}
