package io.saddlestream.feed.diagnosis;

import io.saddlestream.feed.SensorKind;
import io.saddlestream.feed.screen.sensor.SensorProfile;
import io.saddlestream.feed.screen.sensor.Sensors;
import io.saddlestream.linalg.Vectors;
import java.util.Arrays;

/** What makes a gap hard to fill, for {@link FillIntervals}. */
final class GapFeatures {
  static final int COUNT = 7;

  /**
   * How restless a time is shows in about so many steps on either side: of a sensor, and of all.
   */
  private static final double OWN_STEPS = 6;

  private static final double COMMON_STEPS = 2;

  /** No time is taken to be calmer than this share of the usual. */
  private static final double CALMEST = 0.05;

  private final Sensors sensors;
  private final double[][] read;
  private final double[] w;
  private final int width;

  /** For each sensor, its mean change over 1, 2, 4 and more columns. */
  private final double[][] variograms;

  private final double[][] restless;
  private final double[] commonRestless;
  private final double[] absent;
  private final double[] means;

  /**
   * For each cell, the nearest column with a reading on either side; −1 or the width if there is
   * none.
   */
  private final int[] before;

  private final int[] after;

  GapFeatures(Sensors sensors, double[][] read, double[] w) {
    this.sensors = sensors;
    this.read = read;
    this.w = w;
    width = read[0].length;
    variograms = new double[read.length][];
    restless = new double[read.length][];
    means = new double[read.length];
    absent = new double[width];
    before = new int[w.length];
    after = new int[w.length];
    var common = new double[width];
    var counts = new int[width];
    for (int i = 0; i < read.length; i++) {
      double[] steps = changes(i, 1);
      variograms[i] = variogram(i);
      Vectors.scale(steps, 1 / variograms[i][0]);
      restless[i] = nearbyMeans(steps, OWN_STEPS);
      means[i] = mean(read[i]);
      for (int t = 0, cell = i * width; t < width; t++, cell++) {
        common[t] += Double.isNaN(steps[t]) ? 0 : steps[t];
        counts[t] += Double.isNaN(steps[t]) ? 0 : 1;
        absent[t] += Double.isNaN(read[i][t]) ? 1 : 0;
        before[cell] = !Double.isNaN(read[i][t]) ? t : t == 0 ? -1 : before[cell - 1];
      }
      for (int t = width - 1, cell = i * width + t; t >= 0; t--, cell--) {
        after[cell] = !Double.isNaN(read[i][t]) ? t : t == width - 1 ? width : after[cell + 1];
      }
    }
    Arrays.setAll(common, t -> common[t] / counts[t]);
    commonRestless = nearbyMeans(common, COMMON_STEPS);
  }

  private double[] changes(int sensor, int lag) {
    SensorProfile profile = sensors.profiles().get(sensor);
    var changes = new double[width];
    Arrays.setAll(
        changes,
        t ->
            t < lag
                ? Double.NaN
                : Math.abs(profile.difference(read[sensor][t], read[sensor][t - lag])));
    return changes;
  }

  private double[] variogram(int sensor) {
    var variogram = new double[Math.max(1, 30 - Integer.numberOfLeadingZeros(width))];
    Arrays.setAll(variogram, k -> mean(changes(sensor, 1 << k)));
    double least =
        Arrays.stream(variogram).filter(change -> change > 0).findFirst().orElse(Double.NaN);
    for (int k = 0; k < variogram.length; k++) {
      least = variogram[k] > least ? variogram[k] : least;
      variogram[k] = least;
    }
    return variogram;
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).filter(value -> !Double.isNaN(value)).average().orElse(Double.NaN);
  }

  /** Fading means of the values on both sides, which pass over those that are missing. */
  private static double[] nearbyMeans(double[] values, double span) {
    var means = new double[values.length];
    for (int side = 0; side < 2; side++) {
      double mean = 1;
      for (int step = 0; step < values.length; step++) {
        int t = side == 0 ? step : values.length - 1 - step;
        mean += Double.isNaN(values[t]) ? 0 : (values[t] - mean) / span;
        means[t] += mean / 2;
      }
    }
    return means;
  }

  /** Whether the sensor has been seen to change. */
  boolean varies(int sensor) {
    return variograms[sensor][0] > 0;
  }

  /**
   * {@link #COUNT} features of a gap, and then the logarithm of its sensor's change over such a
   * distance.
   */
  double[] of(int cell) {
    int i = cell / width;
    int t = cell % width;
    double distance =
        2
            / ((before[cell] < 0 ? 0 : 1.0 / (t - before[cell]))
                + (after[cell] == width ? 0 : 1.0 / (after[cell] - t)));
    double[] variogram = variograms[i];
    double octave = Math.min(variogram.length - 1, Math.log(distance) / Math.log(2));
    int below = (int) octave;
    double change =
        variogram[below]
            + (octave - below)
                * (variogram[Math.min(variogram.length - 1, below + 1)] - variogram[below]);
    double growth = Math.log(change / variogram[0]);
    double alone = read.length == 1 ? 1 : Math.pow((absent[t] - 1) / (read.length - 1), 2);
    double floor = sensors.profiles().get(i).low();
    // In a long gap, the times beside it say little of how restless it is.
    double near = 1 / (1 + distance / (4 * OWN_STEPS));
    double level =
        floor > Double.NEGATIVE_INFINITY
                && means[i] > floor
                && sensors.profiles().get(i).is(SensorKind.Type.QUANTITY)
            ? Math.log(CALMEST + Math.max(0, w[cell] - floor) / (means[i] - floor))
            : 0;
    return new double[] {
      1,
      growth,
      alone,
      alone * growth,
      near * Math.log(CALMEST + restless[i][t]),
      near * Math.log(CALMEST + commonRestless[t]),
      level,
      Math.log(change)
    };
  }

  /** The least that the sensor can read in this cell. */
  double least(int cell) {
    return bound(cell, before[cell], sensors.profiles().get(cell / width).low(), 0);
  }

  double most(int cell) {
    SensorProfile profile = sensors.profiles().get(cell / width);
    return bound(cell, after[cell], profile.high(), profile.levels().length - 1);
  }

  private double bound(int cell, int column, double usual, int level) {
    SensorProfile profile = sensors.profiles().get(cell / width);
    return profile.levels().length > 0
        ? profile.levels()[level]
        : profile.is(SensorKind.Type.COUNTER) && column >= 0 && column < width
            ? read[cell / width][column]
            : usual;
  }
}
