package io.saddlestream.operator;

import io.saddlestream.linalg.Shape;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What is fixed about a feed's measurements, and so is not repeated in each message. Supported API.
 *
 * @param rolling whether columns are time, so that a cell's column grows without bound
 * @param coils through how many coils, of unknown sensitivity, Fourier samples see a complex image;
 *     0 if they see a real one directly
 * @param slices the rows of a CT detector, each of which sees an image of this shape; 0 for one
 *     image
 */
public record Instrument(
    Shape shape,
    @Nullable Blur blur,
    @Nullable Geometry geometry,
    boolean rolling,
    int coils,
    int slices)
    implements Serializable {

  /** Without coils or slices. */
  public Instrument(
      Shape shape, @Nullable Blur blur, @Nullable Geometry geometry, boolean rolling) {
    this(shape, blur, geometry, rolling, 0, 0);
  }

  /** An odd-sized convolution kernel, stored row by row. */
  public record Blur(int height, int width, double[] taps) implements Serializable {}

  /** The side of a pixel; 1 unless a geometry gives another. */
  public double pixelSize() {
    return geometry == null ? 1 : geometry.pixelSize();
  }

  public static Instrument of(Shape shape) {
    return new Instrument(shape, null, null, false);
  }
}
