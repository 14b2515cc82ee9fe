package io.saddlestream.plot;

import java.util.List;

/**
 * An axis's label and scale.
 *
 * @param names of the places 0, 1, 2 and so on; empty for an axis of numbers
 */
public record Axis(String label, boolean logarithmic, List<String> names) {
  public Axis(String label, boolean logarithmic) {
    this(label, logarithmic, List.of());
  }

  public static Axis linear(String label) {
    return new Axis(label, false);
  }

  public static Axis log(String label) {
    return new Axis(label, true);
  }

  public static Axis named(List<String> names) {
    return new Axis("", false, names);
  }

  /** Whether the value has a place on this axis. */
  boolean holds(double value) {
    return Double.isFinite(value) && (!logarithmic || value > 0);
  }
}
