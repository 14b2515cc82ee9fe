package io.saddlestream.feed;

import java.io.Serializable;

/**
 * Which values a sensor or a column can take. Supported API.
 *
 * @param min the least; negative infinity if there is none
 * @param max the greatest, and of an angle the full turn; infinity if there is none
 */
public record SensorKind(Type type, double min, double max) implements Serializable {
  /** Any number. */
  public static final SensorKind ANY = of(Type.QUANTITY);

  /** How its values relate to each other. */
  public enum Type {
    /** Anything between its bounds, at which it may rest. */
    QUANTITY,
    /** A direction, which begins anew after a full turn. */
    ANGLE,
    /** A total, which only grows unless it is reset. */
    COUNTER,
    /** One of a few levels, such as off and on. */
    STATE,
    /** One of a few labels without an order, such as a product's grade. */
    CATEGORY
  }

  public SensorKind {
    if (!(min < max)) {
      throw new IllegalArgumentException(
          "min must be below max, and " + min + " is not below " + max);
    }
  }

  /** Without bounds; an angle is in degrees. */
  public static SensorKind of(Type type) {
    return type == Type.ANGLE
        ? new SensorKind(type, 0, 360)
        : new SensorKind(type, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** A quantity with these bounds, of which either may be infinite. */
  public static SensorKind between(double min, double max) {
    return new SensorKind(Type.QUANTITY, min, max);
  }

  /** The nearest value within the bounds. */
  public double clamp(double value) {
    return Math.max(min, Math.min(max, value));
  }
}
