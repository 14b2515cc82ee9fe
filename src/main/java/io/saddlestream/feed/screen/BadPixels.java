package io.saddlestream.feed.screen;

import io.saddlestream.imaging.DeadLines;
import java.util.Arrays;
import java.util.HashMap;
import java.util.stream.IntStream;

/** Finds the pixels of a frame that their neighbours contradict: dead, hot, or salt and pepper. */
public final class BadPixels {
  /**
   * A bad pixel lies beyond its neighbours by this many deviations of the noise, and their range.
   */
  private static final double NOISE = 5;

  private static final double RANGE = 1.5;

  /** A cluster lies this many times as far out, since a small saturated object looks much alike. */
  private static final double CLUSTER = 20;

  /**
   * A value is an error code if it is this often, and this share of the time, that of a bad pixel.
   */
  private static final int OFTEN = 4;

  private static final double CODE = 0.3;

  private BadPixels() {}

  /** Marks them in {@code bad}, from {@code offset} on. */
  static void find(double[] y, int width, double stddev, boolean[] bad, int offset) {
    double shown = Roughness.noise(y, width, 4 * Residuals.LEAST);
    double noise = Double.isNaN(stddev) || shown > stddev ? shown : stddev;
    if (!(noise > 0)) {
      return;
    }
    DeadLines.find(y, 0, y.length / width, width).forEach(i -> bad[offset + i] = true);
    var counts = new HashMap<Double, Integer>();
    var around = new double[8];
    for (int i = 0, x = 0; i < y.length; i++, x = x + 1 < width ? x + 1 : 0) {
      if (differs(y, i, x, width, NOISE * noise) && standsOut(y, i, width, NOISE * noise, around)) {
        bad[offset + i] = true;
        counts.merge(y[i], 1, Integer::sum);
      }
    }
    counts.forEach(
        (value, count) -> {
          if (count >= OFTEN
              && count >= CODE * Arrays.stream(y).filter(each -> each == value).count()) {
            IntStream.range(0, y.length)
                .filter(i -> y[i] == value)
                .forEach(i -> bad[offset + i] = true);
          }
        });
  }

  /** From a neighbour in its row, which few pixels do. */
  private static boolean differs(double[] y, int i, int x, int width, double margin) {
    return Math.abs(y[i] - y[x > 0 ? i - 1 : Math.min(i + 1, y.length - 1)]) > margin
        || Math.abs(y[i] - y[x + 1 < width ? i + 1 : Math.max(i - 1, 0)]) > margin;
  }

  /** Whether it shares one value with a few of its sorted neighbours, far from all the others. */
  private static boolean isInCluster(double value, double[] around, int count, double margin) {
    int from = 0;
    int to = count;
    while (from < to && around[from] == value) {
      from++;
    }
    while (from < to && around[to - 1] == value) {
      to--;
    }
    return to - from < count
        && 2 * (to - from) > count
        && Math.max(around[from] - value, value - around[to - 1])
            > CLUSTER * (margin + around[to - 1] - around[from]);
  }

  private static boolean standsOut(double[] y, int i, int width, double margin, double[] around) {
    int x = i % width;
    // A signal has no rows above and below, so it looks further along.
    boolean line = width == y.length;
    int count = 0;
    for (int row = line ? 0 : -1; row <= (line ? 0 : 1); row++) {
      for (int column = line ? -3 : -1; column <= (line ? 3 : 1); column++) {
        int at = i + row * width + column;
        if (at != i
            && at >= 0
            && at < y.length
            && x + column >= 0
            && x + column < width
            && !Double.isNaN(y[at])) {
          around[count++] = y[at];
        }
      }
    }
    if (count < 3) {
      return false;
    }
    Arrays.sort(around, 0, count);
    if (isInCluster(y[i], around, count, margin)) {
      return true;
    }
    // One neighbour at each end may be bad too; a line through the pixel has two.
    int spare = count == around.length ? 1 : 0;
    double low = around[spare];
    double high = around[count - 1 - spare];
    return Math.max(low - y[i], y[i] - high) > margin + RANGE * (high - low);
  }
}
