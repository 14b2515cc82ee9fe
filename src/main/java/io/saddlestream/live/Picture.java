package io.saddlestream.live;

import io.saddlestream.linalg.Shape;

/** An array at a size that a screen can show. */
record Picture(int height, int width, double[] values) {
  private static final int LONGEST_SIDE = 512;
  private static final int MOST_READINGS = 1 << 19;
  private static final int LONGEST_VECTOR = 16_384;

  /** Whether a table of sensors is small enough to be drawn reading by reading. */
  static boolean keepsWhole(Shape shape) {
    return shape.size() <= MOST_READINGS;
  }

  /** A matrix is shrunk by means of blocks; a vector by their peaks, so that no spike is lost. */
  static Picture of(Shape shape, double[] values) {
    int down = ceilDiv(shape.height(), LONGEST_SIDE);
    int across = ceilDiv(shape.width(), shape.isMatrix() ? LONGEST_SIDE : LONGEST_VECTOR);
    if (down == 1 && across == 1) {
      return new Picture(shape.height(), shape.width(), values);
    }
    int height = ceilDiv(shape.height(), down);
    int width = ceilDiv(shape.width(), across);
    double[] shrunk = new double[height * width];
    for (int row = 0; row < shape.height(); row++) {
      int rows = Math.min(down, shape.height() - row / down * down);
      for (int column = 0; column < shape.width(); column++) {
        int block = row / down * width + column / across;
        double value = values[row * shape.width() + column];
        if (shape.isMatrix()) {
          shrunk[block] +=
              value / rows / Math.min(across, shape.width() - column / across * across);
        } else if (Math.abs(value) > Math.abs(shrunk[block])) {
          shrunk[block] = value;
        }
      }
    }
    return new Picture(height, width, shrunk);
  }

  private static int ceilDiv(int count, int each) {
    return (count - 1) / each + 1;
  }
}
