package io.saddlestream.feed.predict;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.Health.Status;
import io.saddlestream.feed.PlantModel;
import io.saddlestream.feed.SensorKind;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.Suspect;
import io.saddlestream.feed.features.ColumnRanges;
import io.saddlestream.feed.features.Sample;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Makes a soft sensor of a table's linear estimate: its dynamics and curves, its error on unseen
 * rows, and its interval.
 */
public final class TableFit {
  /** The most samples that are validated; of more, evenly spaced ones. */
  private static final int MOST_SAMPLES = 10_000;

  /**
   * Without times, more columns than this are a spectrum or the like, whose own validation stands.
   */
  private static final int MOST_UNTIMED_COLUMNS = 200;

  /** A lone residual of more than so many median ones counts only as much as one of that size. */
  private static final double WILD = 12;

  /** An error above this share of the target's spread is hardly better than none. */
  private static final double POOR = 0.9;

  private final PlantRows rows;
  private final Solution solution;
  private final ColumnRanges ranges;
  private final List<PlantRows.Prepared> known = new ArrayList<>();
  private final List<Suspect> faulty;
  private OffsetTest offsets;

  private TableFit(PlantRows rows, Solution solution) {
    this.rows = rows;
    this.solution = solution;
    int columns = solution.w().length;
    int[] labelled =
        IntStream.of(rows.order())
            .filter(i -> !Double.isNaN(rows.y()[i]) && SoftSensor.hasEnough(rows.x()[i]))
            .toArray();
    ranges =
        ColumnRanges.of(labelled.length, k -> sample(rows.x()[labelled[k]], rows.y()[labelled[k]]));
    var taken = new BitSet();
    int every = (labelled.length + MOST_SAMPLES - 1) / MOST_SAMPLES;
    IntStream.range(0, labelled.length)
        .filter(k -> k % every == 0)
        .forEach(k -> taken.set(labelled[k]));
    offsets = OffsetTest.of(columns);
    faulty =
        rows.walk(
            solution.w(),
            ranges,
            rows.step(),
            taken::get,
            row -> {
              known.add(row);
              offsets = offsets.with(row.time(), sample(row.completed(), rows.y()[row.index()]));
            });
  }

  private static double[] sample(double[] x, double y) {
    double[] sample = Arrays.copyOf(x, x.length + 1);
    sample[x.length] = y;
    return sample;
  }

  /**
   * The estimate with its plant, margin, error and suspects.
   *
   * @param linear fitted to those of the rows that are complete; its error is the solve's own, or
   *     NaN
   * @param refit the linear estimate from the complete rows at these places alone
   */
  public static Estimate of(
      Estimate linear, PlantRows rows, SoftSensor.Wishes wishes, Function<int[], Solution> refit) {
    return new TableFit(rows, linear.solution()).fit(linear, wishes, refit);
  }

  private Estimate fit(Estimate linear, SoftSensor.Wishes wishes, Function<int[], Solution> refit) {
    double[] y = known.stream().mapToDouble(row -> rows.y()[row.index()]).toArray();
    double[] residuals =
        IntStream.range(0, y.length).mapToDouble(i -> y[i] - predict(solution, i)).toArray();
    boolean ordered = rows.times().length > 0 || !isSorted(y);
    long complete = known.stream().filter(this::isComplete).count();
    boolean validates =
        complete >= 3 * BlockValidation.BLOCKS
            && complete > y.length / 2
            && (rows.times().length > 0 || solution.w().length <= MOST_UNTIMED_COLUMNS);
    var validation =
        new BlockValidation(
            samples(y, residuals),
            ranges,
            ordered,
            validates ? heldOutErrors(y, ordered, refit, wishes.workers()) : inflated(residuals),
            validates && wishes.features(),
            wishes.workers());
    double[] errors = validation.errors();
    SensorKind bounds = TargetBounds.either(wishes.bounds(), TargetBounds.of(y));
    NoiseModel noise = NoiseModel.of(ranges);
    for (int i = Math.max(0, y.length - NoiseModel.REMEMBERED); i < y.length && validates; i++) {
      noise =
          noise.with(
              known.get(i).time(),
              known.get(i).taps()[0],
              bounds.clamp(y[i] - errors[i]),
              errors[i]);
    }
    double rmse = Math.sqrt(validation.loss(errors));
    Health health = solution.health().after(rmse, solution.health().solveSeconds());
    double mean = Vectors.mean(y);
    Status status =
        validates
            ? status(
                health,
                rmse
                    / Math.sqrt(
                        validation.loss(Arrays.stream(y).map(each -> each - mean).toArray())))
            : health.status();
    PlantModel plant =
        validation
            .response(solution)
            .model(
                wishes.columns(),
                ranges,
                known.get(0).time(),
                known.get(y.length - 1).time(),
                rows.step(),
                bounds,
                noise.formula(new double[0]),
                null);
    return linear
        .with(linear.annotation().withMargin(margin(y, errors, noise, bounds)).with(plant))
        .with(
            SoftSensor.suspected(
                solution.with(withStatus(health, status)), wishes.columns(), faulty, offsets));
  }

  /** What the linear fit made of its own residuals gives way to the error on unseen rows. */
  private Status status(Health health, double relativeError) {
    boolean overruled =
        health.status() == Status.POOR_FIT
            || (health.status() == Status.OK && !health.deltaReported())
            || (health.status() == Status.TOO_FEW_ROWS && known.size() > 10 * solution.w().length);
    return !overruled ? health.status() : relativeError > POOR ? Status.POOR_FIT : Status.OK;
  }

  private static Health withStatus(Health h, Status status) {
    return new Health(
        h.rows(),
        h.delta(),
        h.deltaReported(),
        h.stoppingTime(),
        h.iterations(),
        h.stopReason(),
        h.residual(),
        h.regularizerValue(),
        h.complexity(),
        h.predictionRmse(),
        h.solveSeconds(),
        status,
        h.memory(),
        h.outliers(),
        h.engine(),
        h.suspects());
  }

  private boolean isComplete(PlantRows.Prepared row) {
    return Predictor.isComplete(rows.x()[row.index()], 0, solution.w().length);
  }

  private double predict(Solution fit, int sample) {
    return fit.intercept() + Vectors.dot(fit.w(), known.get(sample).completed());
  }

  /** A table of standards, sorted by their value, has no order in time. */
  private static boolean isSorted(double[] y) {
    long rises = IntStream.range(1, y.length).filter(i -> y[i] > y[i - 1]).count();
    long falls = IntStream.range(1, y.length).filter(i -> y[i] < y[i - 1]).count();
    return 10 * Math.min(rises, falls) <= Math.max(rises, falls);
  }

  private List<Sample> samples(double[] y, double[] residuals) {
    double wild = WILD * Arrays.stream(residuals).map(Math::abs).sorted().toArray()[y.length / 2];
    IntPredicate isWild = i -> i >= 0 && i < y.length && wild > 0 && Math.abs(residuals[i]) > wild;
    return IntStream.range(0, y.length)
        .mapToObj(
            i ->
                new Sample(
                    known.get(i).time(),
                    i,
                    known.get(i).taps(),
                    y[i],
                    isWild.test(i) && !isWild.test(i - 1) && !isWild.test(i + 1)
                        ? Math.pow(wild / residuals[i], 2)
                        : 1))
        .toList();
  }

  private double[] heldOutErrors(
      double[] y, boolean ordered, Function<int[], Solution> refit, Workers workers) {
    var errors = new double[y.length];
    workers.run(
        BlockValidation.BLOCKS,
        held -> {
          IntPredicate isHeld = i -> BlockValidation.block(i, y.length, ordered) == held;
          Solution fit =
              refit.apply(
                  IntStream.range(0, y.length)
                      .filter(
                          i ->
                              BlockValidation.teaches(i, y.length, ordered, held)
                                  && isComplete(known.get(i)))
                      .map(i -> known.get(i).index())
                      .toArray());
          IntStream.range(0, y.length)
              .filter(isHeld)
              .forEach(i -> errors[i] = y[i] - predict(fit, i));
        });
    return errors;
  }

  /**
   * New rows miss by more than the fitted ones: as the solve has shown, and at least by Akaike's
   * final prediction error.
   */
  private double[] inflated(double[] residuals) {
    double count = residuals.length;
    double fitted = Math.min(solution.health().complexity() + 1, 0.9 * count);
    double expected = Math.sqrt((count + fitted) / (count - fitted));
    double shown =
        solution.health().predictionRmse() / (Vectors.norm(residuals) / Math.sqrt(count));
    return Arrays.stream(residuals)
        .map(residual -> residual * (Double.isFinite(shown) ? Math.max(expected, shown) : expected))
        .toArray();
  }

  /** The usual margin, by which nine in ten of the unseen rows were inside. */
  private double margin(double[] y, double[] errors, NoiseModel noise, SensorKind bounds) {
    double[] sorted =
        IntStream.range(0, y.length)
            .mapToDouble(
                i -> {
                  double predicted = bounds.clamp(y[i] - errors[i]);
                  return Math.abs(y[i] - predicted)
                      / noise.scale(known.get(i).time(), known.get(i).taps()[0], predicted);
                })
            .sorted()
            .toArray();
    return sorted[
        Math.min((int) Math.ceil((1 - Calibration.MISSES) * (sorted.length + 1)), sorted.length)
            - 1];
  }
}
