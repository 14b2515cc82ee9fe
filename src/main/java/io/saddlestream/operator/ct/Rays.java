package io.saddlestream.operator.ct;

import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Geometry;
import io.saddlestream.operator.Part;
import java.util.Arrays;
import java.util.List;

/**
 * Where each CT ray crosses the image. A steep ray is sampled once in each row, and a flat ray once
 * in each column, which is a row of the transposed image; both are called lines.
 *
 * <p>A position is an index into a line that is padded with zeros at both ends, in fixed point. A
 * step to the next line is then one integer addition, and exact, so a projection and its adjoint
 * meet the same weights however their work is cut.
 */
public final class Rays {
  static final int FRACTION_BITS = 36;
  public static final long MOST_PIXELS = 1L << (Long.SIZE - 2 - FRACTION_BITS);

  /** The zeros of a line: one before it and two after. */
  static final int PADDING = 3;

  private static final double ONE = 1L << FRACTION_BITS;
  private static final int FLOAT_MANTISSA_BITS = 23;

  final boolean[] flat;
  final int[] firstLine;
  final int[] lines;

  /** The change of the position from one line to the next. */
  final long[] rise;

  /** The ray's length from one line to the next, in the geometry's unit. */
  final double[] length;

  private final long[] start;
  private final Shape shape;
  private final double pixelSize;

  public Rays(Shape shape, Geometry geometry, List<Part> views) {
    this.shape = shape;
    pixelSize = geometry.pixelSize();
    int count = Part.readings(views);
    flat = new boolean[count];
    firstLine = new int[count];
    lines = new int[count];
    start = new long[count];
    rise = new long[count];
    length = new double[count];
    int ray = 0;
    for (Part view : views) {
      double angle = Math.toRadians(((Design.View) view.design()).degrees() % 360);
      // StrictMath, so that a restored job computes the same weights on any machine.
      double cos = StrictMath.cos(angle);
      double sin = StrictMath.sin(angle);
      double centre =
          Double.isNaN(geometry.centre()) ? (view.readings() - 1) / 2.0 : geometry.centre();
      for (int bin = 0; bin < view.readings(); bin++) {
        double offset = (bin - centre) * geometry.binWidth();
        if (geometry instanceof Geometry.Fan fan) {
          double reach = fan.sourceToDetector();
          double x = fan.sourceToAxis() * sin;
          double y = -fan.sourceToAxis() * cos;
          trace(ray++, x, y, offset * cos - reach * sin, offset * sin + reach * cos, true);
        } else {
          trace(ray++, offset * cos, offset * sin, -sin, cos, false);
        }
      }
    }
  }

  /** The ray through (x, y) in the direction (dx, dy), which begins there if that is a source. */
  private void trace(int ray, double x, double y, double dx, double dy, boolean source) {
    double row = (shape.height() - 1) / 2.0 - y;
    double column = (shape.width() - 1) / 2.0 + x;
    boolean isFlat = Math.abs(dx) > Math.abs(dy);
    int lineLength = isFlat ? shape.height() : shape.width();
    double origin = isFlat ? column : row;
    double heading = isFlat ? dx : -dy;
    double slope = (isFlat ? -dy : dx) / heading;
    // In padded line l the ray is at atZero + slope · l, and meets pixels from 0 to lineLength + 1.
    double atZero = 1 + (isFlat ? row : column) - slope * origin;
    double from = 0;
    double to = (isFlat ? shape.width() : shape.height()) - 1;
    if (source) {
      from = heading > 0 ? Math.max(from, origin) : from;
      to = heading > 0 ? to : Math.min(to, origin);
    }
    if (slope != 0) {
      double left = -atZero / slope;
      double right = (lineLength + 1 - atZero) / slope;
      from = Math.max(from, Math.min(left, right));
      to = Math.min(to, Math.max(left, right));
    }
    int first = (int) Math.ceil(from);
    int last = (int) Math.floor(to);
    long step = fixed(slope);
    long at = fixed(atZero + slope * first);
    // Rounding may leave an end just outside the padding, where it has no weight.
    long edge = (lineLength + 1L) << FRACTION_BITS;
    while (first <= last && (at < 0 || at > edge)) {
      first++;
      at += step;
    }
    while (first <= last && (at + step * (last - first) < 0 || at + step * (last - first) > edge)) {
      last--;
    }
    if (first <= last) {
      flat[ray] = isFlat;
      firstLine[ray] = first;
      lines[ray] = last - first + 1;
      start[ray] = at;
      rise[ray] = step;
      length[ray] = pixelSize * Math.sqrt(1 + slope * slope);
    }
  }

  int count() {
    return lines.length;
  }

  /** The points at which all rays together meet their lines. */
  long samples() {
    return Arrays.stream(lines).asLongStream().sum();
  }

  /** The position at which a ray meets a line. */
  long at(int ray, int line) {
    return start[ray] + (line - firstLine[ray]) * rise[ray];
  }

  static long fixed(double position) {
    return Math.round(position * ONE);
  }

  static int whole(long position) {
    return (int) (position >> FRACTION_BITS);
  }

  /**
   * By way of the bits of 1 + f, since converting a long takes longer than the rest of a sample.
   */
  static float singleFraction(long position) {
    int bits =
        (int) (position >> (FRACTION_BITS - FLOAT_MANTISSA_BITS))
            & ((1 << FLOAT_MANTISSA_BITS) - 1);
    return Float.intBitsToFloat(Float.floatToRawIntBits(1) | bits) - 1;
  }
}
