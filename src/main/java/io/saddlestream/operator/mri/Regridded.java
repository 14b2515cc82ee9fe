package io.saddlestream.operator.mri;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.LinearOperator;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The centre of k-space on the grid, from samples between its points: the spectrum of the coarse
 * image that fits them by least squares.
 *
 * @param y for each sample in turn, each coil's real and imaginary part
 */
record Regridded(Design.Trajectory at, double[] y) {
  /** The coarse image has so many frequencies more on each side than are kept. */
  private static final int MARGIN = 4;

  /** A square is covered if this share of its outermost frequencies are the nearest to a sample. */
  private static final double COVERED = 0.8;

  private static final int STEPS = 12;

  /** As far out as the samples cover the grid, and over at most this side. */
  static Regridded of(Shape shape, int coils, Design.Trajectory at, double[] y, int widest) {
    int half = coveredRadius(at, Math.min(widest, Math.min(shape.height(), shape.width())) / 2);
    int reach = half + MARGIN;
    int[] near =
        IntStream.range(0, at.rows().length)
            .filter(i -> Math.max(Math.abs(at.rows()[i]), Math.abs(at.columns()[i])) < reach - 1)
            .toArray();
    var inner =
        new Design.Trajectory(
            Arrays.stream(near).mapToDouble(i -> at.rows()[i]).toArray(),
            Arrays.stream(near).mapToDouble(i -> at.columns()[i]).toArray());
    int side = 2 * half;
    var grid =
        new Design.Trajectory(
            IntStream.range(0, side * side).map(i -> i / side - half).asDoubleStream().toArray(),
            IntStream.range(0, side * side).map(i -> i % side - half).asDoubleStream().toArray());
    var values = new double[2 * coils * side * side];
    if (side > 0) {
      Shape coarse = Shape.matrix(2 * reach, 2 * reach);
      CoilOperator from = CoilOperator.plain(coarse, inner);
      CoilOperator to = CoilOperator.plain(coarse, grid);
      double[] density = Density.of(coarse, inner);
      var spectrum = new double[to.rows()];
      for (int coil = 0; coil < coils; coil++) {
        var readings = new double[from.rows()];
        for (int i = 0; i < readings.length; i++) {
          readings[i] = y[2 * (coils * near[i / 2] + coil) + i % 2];
        }
        to.apply(leastSquares(from, readings, density), spectrum);
        for (int i = 0; i < spectrum.length; i++) {
          values[2 * (coils * (i / 2) + coil) + i % 2] = spectrum[i];
        }
      }
    }
    return new Regridded(grid, values);
  }

  private static int coveredRadius(Design.Trajectory at, int most) {
    var hit = new boolean[2 * most + 1][2 * most + 1];
    var hits = new int[most + 1];
    for (int i = 0; i < at.rows().length; i++) {
      int row = (int) Math.round(at.rows()[i]);
      int column = (int) Math.round(at.columns()[i]);
      int ring = Math.max(Math.abs(row), Math.abs(column));
      if (ring <= most && !hit[most + row][most + column]) {
        hit[most + row][most + column] = true;
        hits[ring]++;
      }
    }
    int radius = 0;
    while (radius < most && hits[radius] >= COVERED * Math.max(1, 8 * radius)) {
      radius++;
    }
    return radius;
  }

  /** By conjugate gradients, with each sample weighed by the inverse of its density. */
  private static double[] leastSquares(LinearOperator x, double[] y, double[] density) {
    double unit = Vectors.floatUnit(y, y.length);
    var image = new double[x.columns()];
    var gradient = new double[x.columns()];
    var direction = new double[x.columns()];
    var moved = new double[y.length];
    var residual = new double[y.length];
    Arrays.setAll(residual, i -> y[i] / unit / density[i / 2]);
    double before = 1;
    for (int step = 0; step < STEPS; step++) {
      x.adjoint(residual, gradient);
      double squares = Vectors.dot(gradient, gradient);
      if (squares == 0) {
        break;
      }
      Vectors.scale(direction, squares / before);
      Vectors.addScaled(direction, 1, gradient);
      x.apply(direction, moved);
      double curvature = 0;
      for (int i = 0; i < y.length; i++) {
        curvature += moved[i] * moved[i] / density[i / 2];
        moved[i] /= density[i / 2];
      }
      Vectors.addScaled(image, unit * squares / curvature, direction);
      Vectors.addScaled(residual, -squares / curvature, moved);
      before = squares;
    }
    return image;
  }
}
