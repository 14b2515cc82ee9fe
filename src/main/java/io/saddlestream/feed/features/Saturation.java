package io.saddlestream.feed.features;

import io.saddlestream.feed.SensorKind;
import io.saddlestream.feed.screen.sensor.SensorProfile;
import io.saddlestream.feed.screen.sensor.Sensors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Stretches the ends of a sensor that flattens out at both, as a turbine's power does, so that it
 * follows its cause in proportion. It is the arcsine of the root, which does so for proportions.
 */
record Saturation(double low, double high) {
  /** The sensor's changes must then go with another's by this much more. */
  private static final double GAIN = 0.01;

  private static final int MOST_OTHERS = 32;

  /** Null unless it brings this sensor closer to one of the others. */
  static @Nullable Saturation of(Sensors sensors, int sensor) {
    SensorProfile profile = sensors.profiles().get(sensor);
    if (!profile.is(SensorKind.Type.QUANTITY)
        || !Double.isFinite(profile.high() - profile.low())
        || profile.low() == profile.high()) {
      return null;
    }
    var saturation = new Saturation(profile.low(), profile.high());
    double[][] values = sensors.table().values();
    double[] stretched = Arrays.stream(values[sensor]).map(saturation::stretch).toArray();
    return closest(stretched, values, sensor) > closest(values[sensor], values, sensor) + GAIN
        ? saturation
        : null;
  }

  /** The greatest correlation of its changes with those of a sensor beside it in the table. */
  private static double closest(double[] own, double[][] values, int sensor) {
    double closest = 0;
    for (int i = Math.max(0, sensor - MOST_OTHERS / 2);
        i < Math.min(values.length, sensor + MOST_OTHERS / 2);
        i++) {
      double product = 0;
      double ownSquare = 0;
      double otherSquare = 0;
      for (int t = 1; t < own.length && i != sensor; t++) {
        double step = own[t] - own[t - 1];
        double other = values[i][t] - values[i][t - 1];
        if (!Double.isNaN(step + other)) {
          product += step * other;
          ownSquare += step * step;
          otherSquare += other * other;
        }
      }
      closest =
          product == 0
              ? closest
              : Math.max(
                  closest, Math.abs(product) / Math.sqrt(ownSquare) / Math.sqrt(otherSquare));
    }
    return closest;
  }

  /** It keeps the range. */
  double stretch(double value) {
    return (high - low)
        * 2
        / Math.PI
        * Math.asin(Math.sqrt(Math.max(0, Math.min(1, (value - low) / (high - low)))));
  }

  double restore(double stretched) {
    return low
        + (high - low)
            * Math.pow(
                Math.sin(Math.PI / 2 * Math.max(0, Math.min(1, stretched / (high - low)))), 2);
  }
}
