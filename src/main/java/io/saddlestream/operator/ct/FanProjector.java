package io.saddlestream.operator.ct;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Geometry;
import io.saddlestream.operator.LinearOperator;
import java.util.Arrays;

/**
 * The weights of {@link Projector} for a fan beam, in single precision and without indexed access:
 * {@link BandSums} says how. A ray is followed through whole bands, so it must not begin inside the
 * image. Numbers are scaled by a power of two to fit a float.
 */
public final class FanProjector implements LinearOperator {
  private static final int RAYS_IN_A_PIECE = 256;

  private final Shape shape;
  private final Rays rays;
  private final Workers workers;
  private final BandSums kernel;
  private final int lanes;

  /** The zeros at each end of a line, into which a ray may run within its first or last band. */
  private final int margin;

  private final float[] byRow;
  private final float[] byColumn;

  public FanProjector(Shape shape, Rays rays, Workers workers, BandSums kernel) {
    this.shape = shape;
    this.rays = rays;
    this.workers = workers;
    this.kernel = kernel;
    lanes = kernel.lanes();
    margin = lanes + 3;
    byRow = new float[bands(shape.height()) * stride(false) * lanes];
    byColumn = new float[bands(shape.width()) * stride(true) * lanes];
  }

  /** Whether the source stays clear of the image at every angle. */
  public static boolean suits(Shape shape, Geometry.Fan beam) {
    return beam.sourceToAxis() > Math.hypot(shape.height(), shape.width()) / 2 + 2;
  }

  private int bands(int lines) {
    return (lines + lanes - 1) / lanes;
  }

  /** The columns of a band. */
  private int stride(boolean flat) {
    return (flat ? shape.height() : shape.width()) + 2 * margin;
  }

  @Override
  public int rows() {
    return rays.count();
  }

  @Override
  public int columns() {
    return shape.size();
  }

  @Override
  public void apply(double[] w, double[] out) {
    double unit = Vectors.floatUnit(w, columns());
    clear();
    workers.run(shape.height(), row -> load(w, 1 / unit, row));
    workers.run(
        (rows() + RAYS_IN_A_PIECE - 1) / RAYS_IN_A_PIECE,
        piece -> {
          int end = Math.min(rows(), (piece + 1) * RAYS_IN_A_PIECE);
          for (int ray = piece * RAYS_IN_A_PIECE; ray < end; ray++) {
            int first = rays.firstLine[ray] / lanes;
            int count = endBand(ray) - first;
            float sum = kernel.gather(image(ray), start(ray, first), step(ray), count, slope(ray));
            out[ray] = unit * rays.length[ray] * sum;
          }
        });
  }

  /** Each thread owns some bands, so every pixel adds up its rays in the same order. */
  @Override
  public void adjoint(double[] theta, double[] out) {
    double unit = Vectors.floatUnit(theta, rows());
    clear();
    long bands = bands(Math.max(shape.height(), shape.width()));
    int pieces = workers.threads();
    workers.run(
        pieces,
        piece ->
            backProject(
                theta,
                1 / unit,
                (int) (bands * piece / pieces),
                (int) (bands * (piece + 1) / pieces)));
    workers.run(shape.height(), row -> unload(out, unit, row));
  }

  private void backProject(double[] theta, double scale, int fromBand, int toBand) {
    for (int ray = 0; ray < rows(); ray++) {
      int first = Math.max(fromBand, rays.firstLine[ray] / lanes);
      int count = Math.min(toBand, endBand(ray)) - first;
      float value = (float) (scale * theta[ray] * rays.length[ray]);
      kernel.spread(image(ray), start(ray, first), step(ray), count, slope(ray), value);
    }
  }

  private int endBand(int ray) {
    return bands(rays.firstLine[ray] + rays.lines[ray]);
  }

  private float[] image(int ray) {
    return rays.flat[ray] ? byColumn : byRow;
  }

  /** Where the ray meets the first line of this band. */
  private long start(int ray, int band) {
    long column = (long) band * stride(rays.flat[ray]) + margin - 1;
    return (column << Rays.FRACTION_BITS) + rays.at(ray, band * lanes);
  }

  private long step(int ray) {
    return ((long) stride(rays.flat[ray]) << Rays.FRACTION_BITS) + lanes * rays.rise[ray];
  }

  private float slope(int ray) {
    return rays.rise[ray] / (float) Rays.fixed(1);
  }

  private void load(double[] w, double scale, int row) {
    int width = shape.width();
    int inRow = index(row, 0, false);
    for (int first = 0; first < width; first += lanes) {
      int inColumn = index(first, row, true);
      for (int column = first; column < Math.min(width, first + lanes); column++, inRow += lanes) {
        float pixel = (float) (scale * w[row * width + column]);
        byRow[inRow] = pixel;
        byColumn[inColumn++] = pixel;
      }
    }
  }

  private void unload(double[] w, double scale, int row) {
    int width = shape.width();
    int inRow = index(row, 0, false);
    for (int first = 0; first < width; first += lanes) {
      int inColumn = index(first, row, true);
      for (int column = first; column < Math.min(width, first + lanes); column++, inRow += lanes) {
        w[row * width + column] = scale * (byRow[inRow] + byColumn[inColumn++]);
      }
    }
  }

  private int index(int line, int place, boolean flat) {
    return (line / lanes * stride(flat) + margin + place) * lanes + line % lanes;
  }

  private void clear() {
    Arrays.fill(byRow, 0);
    Arrays.fill(byColumn, 0);
  }

  /** A sample costs about a third of {@link Projector}'s. */
  @Override
  public long cost() {
    return 2 * rays.samples() / 3 + 2L * columns();
  }
}
