package io.saddlestream.operator;

import java.io.Serializable;

/**
 * A CT scanner's beam. Lengths are in pixels, and the axis of rotation is the image's middle.
 * Supported API.
 */
public sealed interface Geometry extends Serializable {
  /** As a {@link #centre}: the axis is found from the views. */
  double AUTO = Double.POSITIVE_INFINITY;

  /** The bin on which the axis falls, or {@link #AUTO}; NaN is the detector's middle. */
  double centre();

  default boolean findsCentre() {
    return centre() == AUTO;
  }

  /** The same beam about another axis. */
  default Geometry about(double centre) {
    return this instanceof Fan fan
        ? new Fan(centre, binWidth(), fan.sourceToAxis(), fan.sourceToDetector())
        : new Parallel(centre, binWidth());
  }

  /** The distance between bins, on the detector. */
  double binWidth();

  /** Parallel rays. */
  record Parallel(double centre, double binWidth) implements Geometry {}

  /** Rays from a point source to a flat detector. */
  record Fan(double centre, double binWidth, double sourceToAxis, double sourceToDetector)
      implements Geometry {}
}
