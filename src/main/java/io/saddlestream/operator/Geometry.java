package io.saddlestream.operator;

import java.io.Serializable;

/**
 * A CT scanner's beam. Lengths but the pixel's own are in pixels, and the axis of rotation is the
 * image's middle. Supported API.
 */
public sealed interface Geometry extends Serializable {
  /** As a {@link #centre}: the axis is found from the views. */
  double AUTO = Double.POSITIVE_INFINITY;

  /** The bin on which the axis falls, or {@link #AUTO}; NaN is the detector's middle. */
  double centre();

  /** The side of a pixel in some unit, such as millimetres. w is the attenuation per that unit. */
  default double pixelSize() {
    return 1;
  }

  default boolean findsCentre() {
    return centre() == AUTO;
  }

  /** The same beam about another axis. */
  default Geometry about(double centre) {
    return this instanceof Fan fan
        ? new Fan(centre, binWidth(), fan.sourceToAxis(), fan.sourceToDetector(), pixelSize())
        : new Parallel(centre, binWidth(), pixelSize());
  }

  /** The distance between bins, on the detector. */
  double binWidth();

  /** The distance between neighbouring rays, at the axis. */
  default double raySpacing() {
    return this instanceof Fan fan
        ? binWidth() * fan.sourceToAxis() / fan.sourceToDetector()
        : binWidth();
  }

  /** Parallel rays. */
  record Parallel(double centre, double binWidth, double pixelSize) implements Geometry {
    /** With the pixel as the unit. */
    public Parallel(double centre, double binWidth) {
      this(centre, binWidth, 1);
    }
  }

  /** Rays from a point source to a flat detector. */
  record Fan(
      double centre,
      double binWidth,
      double sourceToAxis,
      double sourceToDetector,
      double pixelSize)
      implements Geometry {
    /** With the pixel as the unit. */
    public Fan(double centre, double binWidth, double sourceToAxis, double sourceToDetector) {
      this(centre, binWidth, sourceToAxis, sourceToDetector, 1);
    }
  }
}
