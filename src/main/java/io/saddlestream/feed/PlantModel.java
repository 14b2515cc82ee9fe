package io.saddlestream.feed;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a soft sensor has learned beyond its linear estimate. A prediction is {@code linear}
 * times that estimate's, plus the formulas. Supported API.
 *
 * @param from the time of the first row that was learned from
 * @param until that of the last
 * @param step the usual time from row to row, in milliseconds; 0 where lags count rows
 * @param min the least value that was learned from, of each column and then of the target
 * @param max likewise the greatest
 * @param mean and the mean
 * @param floor below which the target cannot go; or null
 * @param ceiling likewise above
 * @param effects of the columns that matter most, the largest first
 * @param noise the logarithm of a row's margin over the usual one; null if all have the same
 * @param record how its predictions have fared on a stream; null until one was scored
 * @param files the flags with which its file was read, without their dashes
 */
public record PlantModel(
    long from,
    long until,
    long step,
    double[] min,
    double[] max,
    double[] mean,
    @Nullable Double floor,
    @Nullable Double ceiling,
    List<Effect> effects,
    double linear,
    List<Formula> formulas,
    @Nullable Formula noise,
    @Nullable TrackRecord record,
    Map<String, List<String>> files) {
  public PlantModel {
    Stream.of(min, max, mean).forEach(Objects::requireNonNull);
    effects = List.copyOf(effects);
    formulas = List.copyOf(formulas);
    files = Collections.unmodifiableMap(new TreeMap<>(files));
  }

  /**
   * What one column does to the target while the others stay at their means.
   *
   * @param size the target's lasting change for a rise of one standard deviation, or for a curve
   *     that turns, half its swing
   * @param lag the rows after a change of the column until half of the target's has come
   * @param delay the same in milliseconds; 0 if the rows have no times
   * @param x values of the column, across its range
   * @param y the target at each, once it has settled
   */
  public record Effect(String column, double size, int lag, long delay, double[] x, double[] y) {}

  /**
   * The errors of all answers that were given before their targets came, in the target's units.
   *
   * @param bias the mean of prediction less target
   * @param coverage the share of the targets that were inside their interval
   * @param lastValueRmse of answering each of these rows with the newest target that was known
   */
  public record TrackRecord(
      long targets,
      double rmse,
      double bias,
      double coverage,
      double lastValueRmse,
      double lastValueBias) {
    public static final TrackRecord NONE = new TrackRecord(0, 0, 0, 0, 0, 0);

    /** With one more target. */
    public TrackRecord with(double error, boolean inside, double lastValueError) {
      double rate = 1.0 / (targets + 1);
      return new TrackRecord(
          targets + 1,
          Math.hypot(Math.sqrt(1 - rate) * rmse, Math.sqrt(rate) * error),
          bias + rate * (error - bias),
          coverage + rate * ((inside ? 1 : 0) - coverage),
          Math.hypot(Math.sqrt(1 - rate) * lastValueRmse, Math.sqrt(rate) * lastValueError),
          lastValueBias + rate * (lastValueError - lastValueBias));
    }
  }

  /** The values that the target can take. */
  public SensorKind bounds() {
    return SensorKind.between(
        floor == null ? Double.NEGATIVE_INFINITY : floor,
        ceiling == null ? Double.POSITIVE_INFINITY : ceiling);
  }

  /** With these flags for reading a file. */
  public PlantModel readWith(Map<String, List<String>> flags) {
    return new PlantModel(
        from, until, step, min, max, mean, floor, ceiling, effects, linear, formulas, noise, record,
        flags);
  }
}
