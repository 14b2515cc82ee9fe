package io.saddlestream.operator.mri;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The calibration region: several coils' k-space in a box about zero in which nothing is missing.
 */
final class KSpaceCentre {
  /** The side of the box that is used; {@link Espirit#NARROWEST} is the least that serves. */
  private static final int WIDEST = 24;

  /** The frequencies from (top, left) to (bottom, right), both included. */
  record Box(int top, int bottom, int left, int right) {
    int height() {
      return bottom - top + 1;
    }

    int width() {
      return right - left + 1;
    }
  }

  /** The image's. */
  final Shape shape;

  final int coils;
  final Box box;

  /** The frequencies that are kept, by which the two arrays are laid out. */
  private final Shape kept;

  private final int[] counts;
  private final double[] sums;

  /**
   * {@code y} holds, for each sample in turn, each coil's real and imaginary part.
   *
   * @throws IllegalArgumentException with the reason for users, if the centre is not fully sampled
   */
  static KSpaceCentre of(Shape shape, int coils, Design.Trajectory at, double[] y) {
    boolean cartesian = at.isCartesian();
    Regridded grid = cartesian ? new Regridded(at, y) : Regridded.of(shape, coils, at, y, WIDEST);
    var centre = new KSpaceCentre(shape, coils, grid.at(), grid.y());
    if (Math.min(centre.box.height(), centre.box.width()) < Espirit.NARROWEST) {
      throw new IllegalArgumentException(
          "the coils' sensitivities need a calibration region, but only %d x %d frequencies about [0, 0] are all sampled; "
                  .formatted(centre.box.height(), centre.box.width())
              + (cartesian
                  ? "send every frequency from [-12, -12] to [11, 11] within the horizon, or at least from [-4, -4] to [3, 3]"
                  : "send more spokes or arms through the centre within the horizon, with frequencies in cycles across the image"));
    }
    return centre;
  }

  private KSpaceCentre(Shape shape, int coils, Design.Trajectory at, double[] y) {
    this.shape = shape;
    this.coils = coils;
    kept =
        Shape.matrix(
            Math.min(shape.height(), 2 * WIDEST + 1), Math.min(shape.width(), 2 * WIDEST + 1));
    counts = new int[kept.size()];
    sums = new double[kept.size() * 2 * coils];
    for (int i = 0; i < at.rows().length; i++) {
      int row = signed(at.rows()[i], shape.height());
      int column = signed(at.columns()[i], shape.width());
      if (Math.abs(row) <= WIDEST && Math.abs(column) <= WIDEST) {
        int cell = cell(row, column);
        counts[cell]++;
        for (int part = 0; part < 2 * coils; part++) {
          sums[2 * coils * cell + part] += y[2 * coils * i + part];
        }
      }
    }
    box = largestBox();
  }

  private static int signed(double frequency, int length) {
    return Math.floorMod((int) frequency + length / 2, length) - length / 2;
  }

  private int cell(int row, int column) {
    return Math.floorMod(row, kept.height()) * kept.width() + Math.floorMod(column, kept.width());
  }

  /** Part 2c is the real part of coil c, and 2c + 1 its imaginary part. Repeats have their mean. */
  double value(int row, int column, int part) {
    int cell = cell(row, column);
    return sums[2 * coils * cell + part] / Math.max(1, counts[cell]);
  }

  /** Grown side by side. */
  private Box largestBox() {
    if (counts[0] == 0) {
      return new Box(0, -1, 0, -1);
    }
    var full = new Box(0, 0, 0, 0);
    for (int turn = 0; turn < 4 * WIDEST; turn++) {
      Box larger =
          new Box(
              full.top - (turn % 4 == 0 ? 1 : 0),
              full.bottom + (turn % 4 == 2 ? 1 : 0),
              full.left - (turn % 4 == 1 ? 1 : 0),
              full.right + (turn % 4 == 3 ? 1 : 0));
      if (larger.height() <= Math.min(WIDEST, shape.height())
          && larger.width() <= Math.min(WIDEST, shape.width())
          && isFull(larger)) {
        full = larger;
      }
    }
    return full;
  }

  private boolean isFull(Box tried) {
    for (int row = tried.top; row <= tried.bottom; row++) {
      for (int column = tried.left; column <= tried.right; column++) {
        if (counts[cell(row, column)] == 0) {
          return false;
        }
      }
    }
    return true;
  }

  /** Each coil's image from the box alone, under a Hann window, as {@link ComplexRows}. */
  float[][][] blurredImages() {
    int[] rows =
        IntStream.rangeClosed(box.top, box.bottom)
            .map(row -> Math.floorMod(row, shape.height()))
            .toArray();
    var transform = new PaddedFft(shape, shape, rows, ComplexRows.BEST);
    double unit = Vectors.floatUnit(sums, sums.length);
    var images = new float[coils][shape.height()][];
    for (int coil = 0; coil < coils; coil++) {
      transform.clearSpectrum();
      for (int column = box.left; column <= box.right; column++) {
        float[] line = transform.column(Math.floorMod(column, shape.width()));
        double across = hann(column, box.left, box.right) / unit;
        for (int row = box.top; row <= box.bottom; row++) {
          double taper = across * hann(row, box.top, box.bottom);
          line[row - box.top] = (float) (taper * value(row, column, 2 * coil));
          line[line.length / 2 + row - box.top] =
              (float) (taper * value(row, column, 2 * coil + 1));
        }
      }
      transform.adjoint();
      Arrays.setAll(images[coil], row -> transform.row(row).clone());
    }
    return images;
  }

  private static double hann(int frequency, int first, int last) {
    int reach = Math.min(-first, last) + 1;
    return Math.abs(frequency) < reach ? 1 + StrictMath.cos(Math.PI * frequency / reach) : 0;
  }
}
