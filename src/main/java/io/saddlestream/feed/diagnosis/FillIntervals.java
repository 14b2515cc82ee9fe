package io.saddlestream.feed.diagnosis;

import io.saddlestream.feed.Band;
import io.saddlestream.feed.SensorKind;
import io.saddlestream.feed.screen.sensor.SensorProfile;
import io.saddlestream.feed.screen.sensor.Sensors;
import io.saddlestream.linalg.Symmetric;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.solver.Resumable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Intervals for a table's fills that hold the missing reading nine times in ten, under any engine.
 * Readings are hidden in the pattern of the table's own gaps and filled once more. Their errors
 * show how an error grows with the gap's length, with the others' absence and with restless times.
 */
public final class FillIntervals {
  private static final double COVERAGE = 0.9;

  /**
   * The share of the readings that is hidden: about so much in the gaps' pattern, and so much at
   * random.
   */
  private static final double HIDDEN = 0.1;

  private static final double SCATTERED = 0.02;

  /** The pattern is kept whole over so many columns at least. */
  private static final int BLOCK = 64;

  /**
   * A sensor's errors differ from the others' only as far as more hidden readings than these show.
   */
  private static final double POOLED = 10;

  /** A small table is tried again, until so many readings have been hidden. */
  private static final int ENOUGH = 2500;

  private static final int MOST_TRIALS = 3;
  private static final int FITS = 8;

  /** No error counts as more than this many times the expected one. */
  private static final double WILD = 10;

  private final Sensors sensors;
  private final List<double[]> features = new ArrayList<>();
  private final IntStream.Builder owners = IntStream.builder();
  private final DoubleStream.Builder errors = DoubleStream.builder();

  private FillIntervals(Sensors sensors) {
    this.sensors = sensors;
  }

  /**
   * For each cell of the estimate w.
   *
   * @param filler gives the estimate from a table with fewer readings
   */
  public static Resumable<Band> of(
      Sensors sensors, double[] w, Function<double[][], Resumable<double[]>> filler) {
    var intervals = new FillIntervals(sensors);
    return intervals.trials(1, filler).map(unused -> intervals.band(w));
  }

  private Resumable<Integer> trials(int number, Function<double[][], Resumable<double[]>> filler) {
    double[][] kept = thinned(number);
    return filler
        .apply(kept)
        .then(
            trial -> {
              learn(kept, trial);
              return number < MOST_TRIALS && features.size() < ENOUGH
                  ? trials(number + 1, filler)
                  : Resumable.of(number);
            });
  }

  private double[][] thinned(int trial) {
    double[][] read = sensors.table().values();
    int end = sensors.table().end();
    long gaps =
        Arrays.stream(read)
            .flatMapToDouble(series -> Arrays.stream(series, 0, end))
            .filter(Double::isNaN)
            .count();
    double share = HIDDEN * read.length * end / Math.max(1, gaps);
    int shift = (int) (0.382 * trial % 1 * end);
    int block = Math.max(1, Math.min(BLOCK, end / 8));
    var random = new SplittableRandom(trial);
    var kept = new double[read.length][];
    for (int i = 0; i < read.length; i++) {
      kept[i] = read[i].clone();
      for (int t = 0; t < end; t++) {
        int number = t / block;
        boolean chosen = Math.round(number * share) != Math.round((number + 1) * share);
        if (random.nextDouble() < SCATTERED
            || (chosen && Double.isNaN(read[i][(t + shift) % end]))) {
          kept[i][t] = Double.NaN;
        }
      }
      kept[i] = Arrays.stream(kept[i]).allMatch(Double::isNaN) ? read[i] : kept[i];
    }
    return kept;
  }

  private void learn(double[][] kept, double[] trial) {
    double[][] read = sensors.table().values();
    int width = sensors.table().width();
    var gaps = new GapFeatures(sensors, kept, trial);
    for (int i = 0; i < read.length; i++) {
      for (int t = 0; t < width && gaps.varies(i); t++) {
        if (Double.isNaN(kept[i][t]) && !Double.isNaN(read[i][t])) {
          features.add(gaps.of(i * width + t));
          owners.add(i);
          errors.add(
              Math.abs(sensors.profiles().get(i).difference(trial[i * width + t], read[i][t])));
        }
      }
    }
  }

  private Band band(double[] w) {
    double[][] read = sensors.table().values();
    int width = sensors.table().width();
    ErrorModel model =
        ErrorModel.fit(
            features.toArray(double[][]::new),
            owners.build().toArray(),
            errors.build().toArray(),
            read.length);
    var gaps = new GapFeatures(sensors, read, w);
    double[] low = w.clone();
    double[] high = w.clone();
    for (int i = 0; i < read.length; i++) {
      SensorProfile profile = sensors.profiles().get(i);
      DoubleSummaryStatistics seen =
          Arrays.stream(read[i]).filter(value -> !Double.isNaN(value)).summaryStatistics();
      boolean angle = profile.is(SensorKind.Type.ANGLE);
      for (int t = 0, cell = i * width; t < width && gaps.varies(i); t++, cell++) {
        if (Double.isNaN(read[i][t])) {
          double margin =
              Math.min(
                  model.margin(gaps.of(cell), i),
                  angle ? (profile.high() - profile.low()) / 2 : seen.getMax() - seen.getMin());
          // A direction's interval may reach past north, so that its low end stays below its high
          // one.
          low[cell] =
              angle
                  ? w[cell] - margin
                  : Math.max(w[cell] - margin, Math.min(w[cell], gaps.least(cell)));
          high[cell] =
              angle
                  ? w[cell] + margin
                  : Math.min(w[cell] + margin, Math.max(w[cell], gaps.most(cell)));
        }
      }
    }
    return new Band(low, high);
  }

  /** The expected size of an error is exp(features · weights + its sensor's offset). */
  private record ErrorModel(double[] weights, double[] offsets, double quantile) {
    /** By Fisher's scoring for a gamma distribution, which bears errors of zero. */
    static ErrorModel fit(double[][] x, int[] sensors, double[] errors, int height) {
      int size = GapFeatures.COUNT;
      var gram = new double[size * size];
      for (double[] row : x) {
        for (int at = 0; at < gram.length; at++) {
          gram[at] += row[at / size] * row[at % size];
        }
      }
      double[] inverse = Symmetric.inverse(gram, size, 1 + 1e-9 * Vectors.maxAbs(gram));
      var model = new ErrorModel(new double[size], new double[height], 1);
      for (int fit = 0; fit < FITS; fit++) {
        double[] score = model.weights.clone();
        Vectors.scale(score, -1);
        for (int n = 0; n < x.length; n++) {
          Vectors.addScaled(
              score, Math.min(WILD, errors[n] / model.margin(x[n], sensors[n])) - 1, x[n]);
        }
        Vectors.addScaled(model.weights, fit == 0 ? 0.5 : 1, Symmetric.times(inverse, score));
        var sums = new double[height];
        var counts = new double[height];
        for (int n = 0; n < x.length; n++) {
          sums[sensors[n]] += Math.min(WILD, errors[n] / model.margin(x[n], sensors[n]));
          counts[sensors[n]]++;
        }
        Arrays.setAll(
            model.offsets,
            i ->
                model.offsets[i]
                    + Math.log(
                            (sums[i] + POOLED * Math.exp(-model.offsets[i])) / (counts[i] + POOLED))
                        / 2);
      }
      // A fill at rest is mostly exact, and must not vouch for the others.
      double[] ratios =
          IntStream.range(0, x.length)
              .filter(n -> errors[n] > 0)
              .mapToDouble(n -> errors[n] / model.margin(x[n], sensors[n]))
              .sorted()
              .toArray();
      int rank = (int) Math.ceil(COVERAGE * (ratios.length + 1)) - 1;
      return new ErrorModel(
          model.weights,
          model.offsets,
          rank >= ratios.length ? WILD : ratios[rank] * (1 + (double) size / ratios.length));
    }

    /** The last feature is the logarithm of the sensor's own scale. */
    double margin(double[] features, int sensor) {
      return quantile
          * Math.exp(
              Vectors.dot(weights, features, weights.length)
                  + features[weights.length]
                  + offsets[sensor]);
    }
  }
}
