package io.saddlestream.operator.blur;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.LinearOperator;
import java.util.Arrays;

/**
 * A centred convolution of an image whose edges are mirrored (c b a | a b c): the image is extended
 * by the kernel's reach, then filtered. The adjoint filters, then folds the margins back in.
 */
public final class BlurOperator implements LinearOperator {
  private final int height;
  private final int width;
  private final Instrument.Blur blur;
  private final int top;
  private final int left;
  private final Correlation forward;
  private final Correlation backward;
  private final double[] extended;
  // θ amid margins of twice the reach, which stay zero.
  private final double[] framed;

  public BlurOperator(Shape shape, Instrument.Blur blur, Workers workers) {
    this.height = shape.height();
    this.width = shape.width();
    this.blur = blur;
    top = blur.height() / 2;
    left = blur.width() / 2;
    double[][] kernel = new double[blur.height()][blur.width()];
    double[][] flipped = new double[blur.height()][blur.width()];
    for (int i = 0; i < blur.height(); i++) {
      for (int j = 0; j < blur.width(); j++) {
        kernel[i][j] = tap(i, j);
        flipped[i][j] = tap(2 * top - i, 2 * left - j);
      }
    }
    forward = Correlation.of(flipped, height, width, workers);
    backward = Correlation.of(kernel, height + 2 * top, width + 2 * left, workers);
    extended = new double[(height + 2 * top) * (width + 2 * left)];
    framed = new double[(height + 4 * top) * (width + 4 * left)];
  }

  private double tap(int row, int column) {
    return blur.taps()[row * blur.width() + column];
  }

  private static int mirror(int index, int length) {
    return index < 0 ? -1 - index : index >= length ? 2 * length - 1 - index : index;
  }

  @Override
  public int rows() {
    return height * width;
  }

  @Override
  public int columns() {
    return height * width;
  }

  @Override
  public void apply(double[] w, double[] out) {
    for (int row = -top; row < height + top; row++) {
      int source = mirror(row, height) * width;
      int target = (row + top) * (width + 2 * left) + left;
      System.arraycopy(w, source, extended, target, width);
      for (int j = 0; j < left; j++) {
        extended[target - 1 - j] = w[source + j];
        extended[target + width + j] = w[source + width - 1 - j];
      }
    }
    forward.apply(extended, out);
  }

  @Override
  public void adjoint(double[] theta, double[] out) {
    for (int row = 0; row < height; row++) {
      int target = (row + 2 * top) * (width + 4 * left) + 2 * left;
      System.arraycopy(theta, row * width, framed, target, width);
    }
    backward.apply(framed, extended);
    Arrays.fill(out, 0, height * width, 0);
    for (int row = -top; row < height + top; row++) {
      int source = (row + top) * (width + 2 * left) + left;
      int target = mirror(row, height) * width;
      for (int j = 0; j < width; j++) {
        out[target + j] += extended[source + j];
      }
      for (int j = 0; j < left; j++) {
        out[target + j] += extended[source - 1 - j];
        out[target + width - 1 - j] += extended[source + width + j];
      }
    }
  }

  /**
   * A non-negative kernel that is symmetric about both axes gives a symmetric matrix in which every
   * row adds up to the sum of the taps, and that sum is its norm.
   */
  @Override
  public double normBound() {
    double sum = 0;
    for (int i = 0; i < blur.height(); i++) {
      for (int j = 0; j < blur.width(); j++) {
        double tap = tap(i, j);
        if (tap < 0 || tap != tap(2 * top - i, j) || tap != tap(i, 2 * left - j)) {
          return Double.NaN;
        }
        sum += tap;
      }
    }
    return sum;
  }

  @Override
  public long cost() {
    return backward.cost() + extended.length;
  }
}
