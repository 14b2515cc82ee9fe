package io.saddlestream.operator.mri;

import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import java.util.List;

/** Several coils' samples on the grid of frequencies. A frequency that is repeated has its mean. */
final class KSpaceGrid {
  final Shape shape;
  final int coils;
  private final int[] counts;
  private final double[] sums;

  /** {@code y} holds, for each sample in turn, each coil's real and imaginary part. */
  KSpaceGrid(Shape shape, int coils, List<Design.Fourier> messages, double[] y) {
    this.shape = shape;
    this.coils = coils;
    counts = new int[shape.size()];
    sums = new double[Math.multiplyExact(shape.size(), 2 * coils)];
    int reading = 0;
    for (Design.Fourier message : messages) {
      for (int i = 0; i < message.rows().length; i++) {
        int cell = cell(message.rows()[i], message.columns()[i]);
        counts[cell]++;
        for (int part = 0; part < 2 * coils; part++) {
          sums[2 * coils * cell + part] += y[reading++];
        }
      }
    }
  }

  private int cell(int row, int column) {
    return Math.floorMod(row, shape.height()) * shape.width()
        + Math.floorMod(column, shape.width());
  }

  /** Part 2c is the real part of coil c, and 2c + 1 its imaginary part. */
  double value(int row, int column, int part) {
    int cell = cell(row, column);
    return sums[2 * coils * cell + part] / Math.max(1, counts[cell]);
  }

  /** The frequencies from (top, left) to (bottom, right), both included. */
  record Box(int top, int bottom, int left, int right) {
    int height() {
      return bottom - top + 1;
    }

    int width() {
      return right - left + 1;
    }
  }

  /** A box about zero in which nothing is missing, grown side by side up to this size. */
  Box centre(int most) {
    if (counts[0] == 0) {
      return new Box(0, -1, 0, -1);
    }
    var box = new Box(0, 0, 0, 0);
    for (int turn = 0; turn < 4 * most; turn++) {
      Box larger =
          new Box(
              box.top - (turn % 4 == 0 ? 1 : 0),
              box.bottom + (turn % 4 == 2 ? 1 : 0),
              box.left - (turn % 4 == 1 ? 1 : 0),
              box.right + (turn % 4 == 3 ? 1 : 0));
      if (larger.height() <= Math.min(most, shape.height())
          && larger.width() <= Math.min(most, shape.width())
          && isFull(larger)) {
        box = larger;
      }
    }
    return box;
  }

  private boolean isFull(Box box) {
    for (int row = box.top; row <= box.bottom; row++) {
      for (int column = box.left; column <= box.right; column++) {
        if (counts[cell(row, column)] == 0) {
          return false;
        }
      }
    }
    return true;
  }
}
