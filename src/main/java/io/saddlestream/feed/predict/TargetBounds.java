package io.saddlestream.feed.predict;

import io.saddlestream.feed.SensorKind;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds the floor or the ceiling at which a target comes to rest, such as a machine's rated power.
 */
public final class TargetBounds {
  /** At least so many targets, and this share of them, lie at a bound. */
  private static final int FEWEST = 5;

  private static final double SHARE = 0.04;

  /**
   * They lie within this share of the usual change from target to target, which mere noise does
   * not.
   */
  private static final double NEAR = 0.2;

  /** Fewer distinct values are a scale of marks, whose ends may not have been seen. */
  private static final int FEWEST_VALUES = 20;

  private TargetBounds() {}

  /**
   * Of these targets, in the order of their times. Either bound is infinite unless they show it.
   */
  public static SensorKind of(double[] targets) {
    if (Arrays.stream(targets).distinct().count() < FEWEST_VALUES) {
      return SensorKind.ANY;
    }
    double[] changes =
        IntStream.range(1, targets.length)
            .mapToDouble(i -> Math.abs(targets[i] - targets[i - 1]))
            .filter(change -> change > 0)
            .sorted()
            .toArray();
    double[] sorted = Arrays.stream(targets).sorted().toArray();
    int last = sorted.length - 1;
    int many = Math.max(FEWEST, (int) (SHARE * sorted.length));
    double near =
        Math.min(NEAR * changes[changes.length * 3 / 4], 0.005 * (sorted[last] - sorted[0]));
    return SensorKind.between(
        sorted[many] - sorted[0] <= near ? sorted[0] : Double.NEGATIVE_INFINITY,
        sorted[last] - sorted[last - many] <= near ? sorted[last] : Double.POSITIVE_INFINITY);
  }

  /** The given bounds, and the found ones where none is given. */
  static SensorKind either(SensorKind given, SensorKind found) {
    double min = Double.isFinite(given.min()) ? given.min() : found.min();
    double max = Double.isFinite(given.max()) ? given.max() : found.max();
    return min < max ? SensorKind.between(min, max) : given;
  }
}
