package io.saddlestream.feed;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.LongStream;

/** A plant's rows and its true target, from a seed. */
public record MadeUpPlant(double[][] x, double[] y) {
  /** What the target is, without its noise. */
  public interface Law {
    double at(IntFunction<double[]> rowsAgo);
  }

  /** Columns of unit spread, each with this correlation from row to row. */
  public static MadeUpPlant of(
      long seed, int rows, int columns, double persistence, double noise, Law law) {
    var random = new SplittableRandom(seed);
    var x = new double[rows][columns];
    var y = new double[rows];
    for (int t = 0; t < rows; t++) {
      int now = t;
      Arrays.setAll(
          x[t],
          j ->
              now == 0
                  ? random.nextGaussian()
                  : persistence * x[now - 1][j]
                      + Math.sqrt(1 - persistence * persistence) * random.nextGaussian());
      y[t] = law.at(lag -> x[Math.max(0, now - lag)]) + noise * random.nextGaussian();
    }
    return new MadeUpPlant(x, y);
  }

  /**
   * The first column acts after 12 rows along a curve, the second after 3, and the third at once.
   */
  public static MadeUpPlant late(long seed, int rows, int columns) {
    return of(
        seed,
        rows,
        columns,
        0.9,
        0.1,
        ago -> 2 * Math.tanh(ago.apply(12)[0]) - ago.apply(3)[1] + 0.5 * ago.apply(0)[2]);
  }

  public static MadeUpPlant linear(long seed, int rows) {
    return of(
        seed,
        rows,
        4,
        0.9,
        0.2,
        ago -> 5 + 2 * ago.apply(0)[0] - ago.apply(0)[1] + 0.5 * ago.apply(0)[2]);
  }

  /** One row a minute. */
  public long[] times() {
    return LongStream.range(0, y.length).map(t -> t * PlantRig.MINUTE).toArray();
  }
}
