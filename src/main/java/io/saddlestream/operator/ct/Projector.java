package io.saddlestream.operator.ct;

import static io.saddlestream.operator.ct.Rays.FRACTION_BITS;
import static io.saddlestream.operator.ct.Rays.PADDING;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.LinearOperator;
import java.util.Arrays;

/**
 * Joseph's CT projector: a line integral is the sum, over the rows or columns that the ray crosses,
 * of the image interpolated linearly there. The adjoint is its exact transpose.
 */
public final class Projector implements LinearOperator {
  private static final long FRACTION = (1L << FRACTION_BITS) - 1;
  private static final long ONE = Double.doubleToLongBits(1);
  private static final int MANTISSA_BITS = 52;
  private static final int RAYS_IN_A_PIECE = 256;
  private static final int LINES_IN_A_PIECE = 32;

  private final int height;
  private final int width;
  private final Rays rays;
  private final Workers workers;
  private final double[] byRow;
  private final double[] byColumn;

  public Projector(Shape shape, Rays rays, Workers workers) {
    this.height = shape.height();
    this.width = shape.width();
    this.rays = rays;
    this.workers = workers;
    byRow = new double[height * (width + PADDING)];
    byColumn = new double[width * (height + PADDING)];
  }

  @Override
  public int rows() {
    return rays.count();
  }

  @Override
  public int columns() {
    return height * width;
  }

  @Override
  public void apply(double[] w, double[] out) {
    clear();
    for (int row = 0; row < height; row++) {
      System.arraycopy(w, row * width, byRow, row * (width + PADDING) + 1, width);
      for (int column = 0; column < width; column++) {
        byColumn[column * (height + PADDING) + 1 + row] = w[row * width + column];
      }
    }
    workers.run(
        (rows() + RAYS_IN_A_PIECE - 1) / RAYS_IN_A_PIECE,
        piece -> {
          int end = Math.min(rows(), (piece + 1) * RAYS_IN_A_PIECE);
          for (int ray = piece * RAYS_IN_A_PIECE; ray < end; ray++) {
            double[] image = rays.flat[ray] ? byColumn : byRow;
            out[ray] =
                rays.length[ray]
                    * gather(image, start(ray, rays.firstLine[ray]), step(ray), rays.lines[ray]);
          }
        });
  }

  /** A position among all the lines. */
  private long start(int ray, int line) {
    return line * stride(ray) + rays.at(ray, line);
  }

  private long step(int ray) {
    return stride(ray) + rays.rise[ray];
  }

  private long stride(int ray) {
    return (long) ((rays.flat[ray] ? height : width) + PADDING) << FRACTION_BITS;
  }

  private static double gather(double[] image, long start, long step, int lines) {
    double whole = 0;
    double fractional = 0;
    long at = start;
    for (int line = 0; line < lines; line++, at += step) {
      int i = Rays.whole(at);
      whole += image[i];
      fractional += fraction(at) * (image[i + 1] - image[i]);
    }
    return whole + fractional;
  }

  /** Each piece owns a band of lines, so every pixel adds up its rays in the same order. */
  @Override
  public void adjoint(double[] theta, double[] out) {
    clear();
    workers.run(
        (Math.max(height, width) + LINES_IN_A_PIECE - 1) / LINES_IN_A_PIECE,
        piece -> backProject(theta, piece * LINES_IN_A_PIECE, (piece + 1) * LINES_IN_A_PIECE));
    for (int row = 0; row < height; row++) {
      for (int column = 0; column < width; column++) {
        out[row * width + column] =
            byRow[row * (width + PADDING) + 1 + column]
                + byColumn[column * (height + PADDING) + 1 + row];
      }
    }
  }

  private void backProject(double[] theta, int fromLine, int toLine) {
    for (int ray = 0; ray < rays.count(); ray++) {
      int first = Math.max(fromLine, rays.firstLine[ray]);
      int lines = Math.min(toLine, rays.firstLine[ray] + rays.lines[ray]) - first;
      if (lines > 0) {
        double[] image = rays.flat[ray] ? byColumn : byRow;
        scatter(image, start(ray, first), step(ray), lines, rays.length[ray] * theta[ray]);
      }
    }
  }

  private static void scatter(double[] image, long start, long step, int lines, double value) {

    long at = start;
    for (int line = 0; line < lines; line++, at += step) {
      int i = Rays.whole(at);
      double right = fraction(at) * value;
      image[i] += value - right;
      image[i + 1] += right;
    }
  }

  /**
   * By way of the bits of 1 + f, since converting a long takes longer than the rest of a sample.
   */
  private static double fraction(long at) {
    return Double.longBitsToDouble(ONE | ((at & FRACTION) << (MANTISSA_BITS - FRACTION_BITS))) - 1;
  }

  private void clear() {
    Arrays.fill(byRow, 0);
    Arrays.fill(byColumn, 0);
  }

  @Override
  public long cost() {
    return 2 * rays.samples() + 2L * columns();
  }
}
