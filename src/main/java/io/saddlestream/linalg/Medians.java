package io.saddlestream.linalg;

import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.commons.math3.util.KthSelector;

/** Statistics that a few wild values do not move. NaN entries are passed over. */
public final class Medians {
  /** The median of |z| for a standard normal z. */
  private static final double NORMAL_MEDIAN = 0.6745;

  /** Values beyond this many standard deviations are not noise. */
  private static final double WILD = 4;

  /**
   * Random pivots, since a fixed rule takes quadratic time on some ramps. No result depends on
   * them.
   */
  private static final KthSelector SELECTOR =
      new KthSelector((values, from, to) -> ThreadLocalRandom.current().nextInt(from, to));

  private Medians() {}

  /**
   * The value that sorting would put at this place. The values are rearranged, and none may be NaN.
   */
  public static double select(double[] values, int place) {
    return SELECTOR.select(values, null, place);
  }

  /** The median; NaN if there is no value. */
  public static double of(double[] values) {
    var known = new double[values.length];
    int count = 0;
    for (double value : values) {
      known[count] = value + 0.0; // Without -0, equal values are the same.
      count += Double.isNaN(value) ? 0 : 1;
    }
    if (count == 0) {
      return Double.NaN;
    }
    // Selection leaves the smaller values in front.
    known = count < known.length ? Arrays.copyOf(known, count) : known;
    double upper = SELECTOR.select(known, null, count / 2);
    double lower = count % 2 == 1 ? upper : known[0];
    for (int i = 1; i < count / 2; i++) {
      lower = known[i] > lower ? known[i] : lower;
    }
    return (lower + upper) / 2;
  }

  /** The median of the sizes, as the standard deviation of normal noise about zero. */
  public static double deviation(double[] values) {
    var sizes = new double[values.length];
    Arrays.setAll(sizes, i -> Math.abs(values[i]));
    return of(sizes) / NORMAL_MEDIAN;
  }

  /** The root mean square of the values that are not wild: finer than the deviation on integers. */
  public static double spread(double[] values) {
    double limit = WILD * deviation(values);
    double squares = 0;
    int count = 0;
    for (double value : values) {
      if (Math.abs(value) <= limit) {
        squares += value * value;
        count++;
      }
    }
    return Math.sqrt(squares / count);
  }
}
