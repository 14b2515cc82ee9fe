package io.saddlestream.operator.ct;

import static io.saddlestream.operator.ct.ParallelView.start;
import static io.saddlestream.operator.ct.ParallelView.stride;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Geometry;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.operator.Part;
import java.util.Arrays;
import java.util.List;

/**
 * The weights of {@link Projector} for a parallel beam, in single precision and without indexed
 * access: {@link ParallelView} says how. Numbers are scaled by a power of two to fit a float.
 */
public final class ParallelProjector implements LinearOperator {
  /** The image is transposed in strips of so many rows, which stay in the cache. */
  private static final int STRIP = 16;

  private final Shape shape;
  private final LineSums kernel;
  private final Workers workers;
  private final int rows;

  /** The steep views and then the flat, so that each copy of the image is fetched once. */
  private final ParallelView[] views;

  private final float[] byRow;
  private final float[] byColumn;
  private final float[][] sums;

  public ParallelProjector(
      Shape shape, Geometry.Parallel beam, List<Part> parts, Workers workers, LineSums kernel) {
    this.shape = shape;
    this.kernel = kernel;
    this.workers = workers;
    views = new ParallelView[parts.size()];
    var firstRows = new int[views.length + 1];
    for (int i = 0; i < views.length; i++) {
      firstRows[i + 1] = firstRows[i] + parts.get(i).readings();
    }
    rows = firstRows[views.length];
    workers.run(
        views.length,
        i -> {
          double degrees = ((Design.View) parts.get(i).design()).degrees();
          views[i] = new ParallelView(shape, beam, degrees, parts.get(i).readings(), firstRows[i]);
        });
    Arrays.sort(views, (a, b) -> Boolean.compare(a.flat, b.flat));
    byRow = new float[start(shape.height(), stride(shape.width()))];
    byColumn = new float[start(shape.width(), stride(shape.height()))];
    sums = new float[workers.threads()][];
    Arrays.setAll(sums, lane -> ParallelView.sums(shape));
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return shape.size();
  }

  @Override
  public void apply(double[] w, double[] out) {
    double unit = Vectors.floatUnit(w, columns());
    Arrays.fill(byRow, 0);
    Arrays.fill(byColumn, 0);
    workers.run(strips(), strip -> load(w, 1 / unit, strip));
    int lanes = sums.length;
    workers.run(
        lanes,
        lane -> {
          for (int i = lane; i < views.length; i += lanes) {
            views[i].project(kernel, views[i].flat ? byColumn : byRow, sums[lane], unit, out);
          }
        });
  }

  /** Each thread owns a band of lines, so every pixel adds up its views in the same order. */
  @Override
  public void adjoint(double[] theta, double[] out) {
    double unit = Vectors.floatUnit(theta, rows);
    Arrays.fill(byRow, 0);
    Arrays.fill(byColumn, 0);
    int lanes = sums.length;
    workers.run(
        lanes,
        lane -> {
          for (ParallelView view : views) {
            long lines = view.flat ? shape.width() : shape.height();
            int from = (int) (lines * lane / lanes);
            int to = (int) (lines * (lane + 1) / lanes);
            float[] image = view.flat ? byColumn : byRow;
            view.backProject(kernel, theta, 1 / unit, sums[lane], image, from, to);
          }
        });
    workers.run(strips(), strip -> unload(out, unit, strip));
  }

  private int strips() {
    return (shape.height() + STRIP - 1) / STRIP;
  }

  private void load(double[] w, double scale, int strip) {
    int width = shape.width();
    int across = stride(width);
    int down = stride(shape.height());
    for (int row = strip * STRIP; row < Math.min(shape.height(), (strip + 1) * STRIP); row++) {
      int inRow = start(row, across);
      int inColumn = start(0, down) + row;
      for (int column = 0; column < width; column++, inColumn += down) {
        float pixel = (float) (scale * w[row * width + column]);
        byRow[inRow + column] = pixel;
        byColumn[inColumn] = pixel;
      }
    }
  }

  private void unload(double[] w, double scale, int strip) {
    int width = shape.width();
    int across = stride(width);
    int down = stride(shape.height());
    for (int row = strip * STRIP; row < Math.min(shape.height(), (strip + 1) * STRIP); row++) {
      int inRow = start(row, across);
      int inColumn = start(0, down) + row;
      for (int column = 0; column < width; column++, inColumn += down) {
        w[row * width + column] = scale * (byRow[inRow + column] + byColumn[inColumn]);
      }
    }
  }

  /** Two multiplications a pixel and view, in whole vectors of floats, which count an eighth. */
  @Override
  public long cost() {
    return (views.length / 4 + 4L) * columns() + 10L * rows;
  }
}
