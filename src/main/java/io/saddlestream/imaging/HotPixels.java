package io.saddlestream.imaging;

import io.saddlestream.linalg.Shape;
import java.util.stream.IntStream;

/**
 * Finds the pixels of a frame that neither the last estimate nor their neighbours explain, and its
 * {@link DeadLines}.
 */
public final class HotPixels {
  /** Such a pixel is off by so many noise levels. */
  private static final double OFF = 6;

  /** So many of its eight neighbours may be as far off. A line or an edge that moved has more. */
  private static final int COMPANIONS = 1;

  private HotPixels() {}

  /** The places in y, which holds whole frames. */
  public static int[] find(Shape shape, double[] y, double[] residual, double stddev) {
    IntStream.Builder found = IntStream.builder();
    for (int i = 0; stddev > 0 && i < y.length; i++) {
      if (Math.abs(residual[i]) > OFF * stddev && isAlone(shape, y, residual, i)) {
        found.add(i);
      }
    }
    for (int start = 0; start < y.length; start += shape.size()) {
      DeadLines.find(y, start, shape.height(), shape.width()).forEach(found::add);
    }
    return found.build().sorted().distinct().toArray();
  }

  private static boolean isAlone(Shape shape, double[] y, double[] residual, int at) {
    int row = at % shape.size() / shape.width();
    int column = at % shape.width();
    int companions = 0;
    for (int down = row > 0 ? -1 : 0; down <= (row < shape.height() - 1 ? 1 : 0); down++) {
      for (int across = column > 0 ? -1 : 0;
          across <= (column < shape.width() - 1 ? 1 : 0);
          across++) {
        int next = at + down * shape.width() + across;
        boolean alike =
            residual[next] / residual[at] > 0.5 || (y[at] - y[next]) / residual[at] < 0.5;
        companions += next != at && alike ? 1 : 0;
      }
    }
    return companions <= (shape.height() > 1 ? COMPANIONS : 0);
  }
}
