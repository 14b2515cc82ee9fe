package io.saddlestream.feed.screen.sensor;

import io.saddlestream.feed.SensorKind;
import io.saddlestream.linalg.Vectors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which values a sensor can read, as the user says or as its readings show.
 *
 * @param kind what holds for its later readings too
 * @param low and {@code high} bound its fills. They also follow an end of the range at which these
 *     readings pile up.
 * @param rests values at an end of the range that it keeps for long, such as no rain
 * @param levels of a state or a category, ascending
 */
public record SensorProfile(
    SensorKind kind, double low, double high, double[] rests, double[] levels) {
  /** Fewer readings than this show no kind. */
  private static final int LEAST = 24;

  private static final int MOST_LEVELS = 4;

  /**
   * An end of the range is this share of it. Readings crowd there if it holds twice their share.
   */
  private static final double END = 0.01;

  /** A humidity or another percentage that comes this near is taken to end at 100. */
  private static final double NEARLY_FULL = 95;

  /** Of these readings in time, and the kind that the user gave, if any. */
  public static SensorProfile of(double[] series, @Nullable SensorKind given) {
    double[] readings = Vectors.known(series);
    DoubleSummaryStatistics range = Arrays.stream(readings).summaryStatistics();
    boolean enough = readings.length >= LEAST;
    double[] rests = enough ? rests(readings, range) : new double[0];
    SensorKind kind =
        given != null ? given : enough ? find(readings, range, rests) : SensorKind.ANY;
    double low = kind.min();
    double high = kind.max();
    if (!SensorKind.ANY.equals(given) && enough && kind.type() == SensorKind.Type.QUANTITY) {
      double reach = END * (range.getMax() - range.getMin());
      low =
          Double.isFinite(low)
              ? low
              : pile(readings, range.getMin(), reach)
                  ? range.getMin()
                  : range.getMin() >= 0 ? 0 : low;
      high =
          Double.isInfinite(high) && pile(readings, range.getMax(), reach) ? range.getMax() : high;
    }
    boolean discrete =
        kind.type() == SensorKind.Type.STATE || kind.type() == SensorKind.Type.CATEGORY;
    return new SensorProfile(
        kind,
        low,
        high,
        kind.type() == SensorKind.Type.QUANTITY ? rests : new double[0],
        discrete ? Arrays.stream(readings).distinct().sorted().toArray() : new double[0]);
  }

  /** Whether it jumps and stands still by its nature, so that neither is a fault. */
  public boolean isIntermittent() {
    return rests.length > 0 || levels.length > 0;
  }

  public boolean is(SensorKind.Type type) {
    return kind.type() == type;
  }

  /** From the second value to the first; for a direction, the short way round. */
  public double difference(double value, double other) {
    return is(SensorKind.Type.ANGLE)
        ? Math.IEEEremainder(value - other, kind.max() - kind.min())
        : value - other;
  }

  public boolean restsAt(double value) {
    return Arrays.stream(rests).anyMatch(rest -> rest == value);
  }

  /**
   * Readings pile up at a limit, twice as densely as just inside it. A controlled quantity crowds
   * about its set point instead, and passes it now and then.
   */
  private static boolean pile(double[] readings, double end, double reach) {
    return crowd(readings, end, reach)
        && 3 * near(readings, end, reach) >= near(readings, end, 5 * reach);
  }

  private static boolean crowd(double[] readings, double end, double reach) {
    return near(readings, end, reach) >= Math.max(LEAST / 2.0, 2 * END * readings.length);
  }

  private static long near(double[] readings, double end, double reach) {
    return count(readings, value -> Math.abs(value - end) <= reach);
  }

  /**
   * A frozen sensor repeats one value too, but only once, and seldom a round one at an end of its
   * range.
   */
  private static double[] rests(double[] readings, DoubleSummaryStatistics range) {
    var runs = new TreeMap<Double, Integer>();
    var repeats = new TreeMap<Double, Integer>();
    for (int i = 1; i < readings.length; i++) {
      if (readings[i] == readings[i - 1]) {
        runs.merge(
            readings[i] + 0.0, i == 1 || readings[i - 2] != readings[i] ? 1 : 0, Integer::sum);
        repeats.merge(readings[i] + 0.0, 1, Integer::sum);
      }
    }
    double reach = END * (range.getMax() - range.getMin());
    return repeats.isEmpty()
        ? new double[0]
        : repeats.entrySet().stream()
            .filter(each -> each.getValue() >= Math.max(3, END * readings.length))
            .mapToDouble(Map.Entry::getKey)
            .filter(value -> value == 0 || value == 100 || runs.getOrDefault(value, 0) > 1)
            .filter(
                value ->
                    Math.min(
                            count(readings, other -> other < value - reach),
                            count(readings, other -> other > value + reach))
                        <= END * readings.length / 2)
            .toArray();
  }

  private static long count(double[] values, DoublePredicate test) {
    long count = 0;
    for (double value : values) {
      count += test.test(value) ? 1 : 0;
    }
    return count;
  }

  private static SensorKind find(double[] readings, DoubleSummaryStatistics range, double[] rests) {
    var steps = new double[readings.length - 1];
    for (int i = 0; i < steps.length; i++) {
      steps[i] = readings[i + 1] - readings[i];
    }
    boolean whole = Arrays.stream(readings).allMatch(value -> value == Math.rint(value));
    long levels = whole ? Arrays.stream(readings).distinct().limit(MOST_LEVELS + 1L).count() : 0;
    // Rain of a few whole millimetres has few levels too, but its next shower may bring another.
    if (levels > 1
        && levels <= MOST_LEVELS
        && 2 * count(steps, step -> step == 0) > steps.length
        && Arrays.stream(readings)
            .distinct()
            .allMatch(level -> count(readings, other -> other == level) >= LEAST / 4)) {
      return SensorKind.of(SensorKind.Type.STATE);
    }
    if (isCounter(readings, steps)) {
      return SensorKind.of(SensorKind.Type.COUNTER);
    }
    for (double turn : new double[] {360, 2 * Math.PI}) {
      for (double from : new double[] {0, -turn / 2}) {
        if (isAngle(readings, steps, range, from, turn)) {
          return new SensorKind(SensorKind.Type.ANGLE, from, from + turn);
        }
      }
    }
    boolean floored = range.getMin() == 0 && Arrays.stream(rests).anyMatch(rest -> rest == 0);
    boolean percent =
        range.getMin() >= 0
            && range.getMax() <= 100
            && range.getMax() >= NEARLY_FULL
            && count(readings, value -> value >= NEARLY_FULL) >= 5 * END * readings.length
            && crowd(readings, 100, 1);
    return SensorKind.between(
        floored || percent ? 0 : Double.NEGATIVE_INFINITY,
        percent ? 100 : Double.POSITIVE_INFINITY);
  }

  /** It rises often, and falls only to begin anew. */
  private static boolean isCounter(double[] readings, double[] steps) {
    int rises = 0;
    int falls = 0;
    for (double step : steps) {
      rises += step > 0 ? 1 : 0;
      falls += step < 0 ? 1 : 0;
    }
    return rises >= LEAST
        && falls <= rises / LEAST
        && readings[0] >= 0
        && IntStream.range(0, steps.length)
            .allMatch(
                i -> steps[i] >= 0 || (readings[i + 1] >= 0 && readings[i + 1] < readings[i] / 4));
  }

  /** It fills the circle, and leaps by nearly a turn more often than by half of one. */
  private static boolean isAngle(
      double[] readings, double[] steps, DoubleSummaryStatistics range, double from, double turn) {
    if (range.getMin() < from - 1e-4 * turn
        || range.getMax() > from + 1.0001 * turn
        || range.getMax() - range.getMin() < 0.95 * turn) {
      return false;
    }
    long wraps = count(steps, step -> Math.abs(step) > 0.85 * turn);
    // A switch leaps between two values, and a direction passes through many on either side.
    return wraps >= 2
        && wraps > count(steps, step -> Math.abs(Math.abs(step) - turn / 2) < 0.075 * turn)
        && Arrays.stream(readings)
                .filter(value -> value > from && value < from + turn / 4)
                .distinct()
                .limit(3)
                .count()
            == 3
        && Arrays.stream(readings)
                .filter(value -> value > from + 0.75 * turn)
                .distinct()
                .limit(3)
                .count()
            == 3;
  }
}
