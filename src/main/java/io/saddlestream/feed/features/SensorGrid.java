package io.saddlestream.feed.features;

import io.saddlestream.feed.screen.sensor.SensorSeries;
import io.saddlestream.linalg.Vectors;
import java.util.Arrays;

/**
 * The cells of a horizon as sensors by time, without the readings that are set aside.
 *
 * @param readings the mean of a cell's readings; NaN in a gap
 * @param aside for each cell, row by row, whether it is wrong
 * @param means of each sensor, as are the spreads by which it is scaled
 */
public record SensorGrid(double[][] readings, boolean[] aside, double[] means, double[] spreads) {
  /**
   * Measures the sensors.
   *
   * @param own whether each sensor is scaled by its own spread, or all by the typical one
   */
  public static SensorGrid of(double[][] readings, boolean[] aside, boolean own) {
    int width = readings[0].length;
    var means = new double[readings.length];
    var spreads = new double[readings.length];
    for (int i = 0; i < readings.length; i++) {
      int count = 0;
      for (int t = 0; t < width; t++) {
        if (!Double.isNaN(readings[i][t]) && !aside[i * width + t]) {
          double step = readings[i][t] - means[i];
          means[i] += step / ++count;
          spreads[i] += step * (readings[i][t] - means[i]);
        }
      }
      spreads[i] = Math.sqrt(spreads[i] / Math.max(1, count - 1));
    }
    if (!own) {
      Arrays.fill(spreads, Vectors.norm(spreads) / Math.sqrt(spreads.length));
    }
    return new SensorGrid(readings, aside, means, spreads);
  }

  public int height() {
    return readings.length;
  }

  public int width() {
    return readings[0].length;
  }

  /** In the sensor's own spread; 0 if it has none. */
  public double standardized(int sensor, double reading) {
    return (reading - means[sensor]) * (spreads[sensor] > 0 ? 1 / spreads[sensor] : 0);
  }

  /** Each sensor's standardized readings, with NaN for those that are missing or set aside. */
  public double[][] series() {
    var series = new double[height()][width()];
    for (int i = 0; i < height(); i++) {
      for (int t = 0; t < width(); t++) {
        series[i][t] = aside[i * width() + t] ? Double.NaN : standardized(i, readings[i][t]);
      }
    }
    return series;
  }

  /** Whether each cell has a reading that is used. */
  public boolean[] read() {
    var read = new boolean[aside.length];
    int cell = 0;
    for (double[] series : readings) {
      for (double reading : series) {
        read[cell] = !aside[cell] && !Double.isNaN(reading);
        cell++;
      }
    }
    return read;
  }

  /**
   * Standardized, with the gaps from a guess in the user's units, and by straight lines where that
   * is NaN.
   */
  public double[] filled(double[] guess) {
    var z = new double[aside.length];
    double[][] series = series();
    for (int i = 0; i < height(); i++) {
      for (int t = 0; t < width(); t++) {
        series[i][t] =
            Double.isNaN(series[i][t]) ? standardized(i, guess[i * width() + t]) : series[i][t];
      }
      System.arraycopy(SensorSeries.interpolated(series[i]), 0, z, i * width(), width());
    }
    return z;
  }

  public double[] toEstimate(double[] z) {
    var w = new double[z.length];
    for (int i = 0, width = width(); i < height(); i++) {
      for (int cell = i * width; cell < (i + 1) * width; cell++) {
        w[cell] = means[i] + spreads[i] * z[cell];
      }
    }
    return w;
  }
}
