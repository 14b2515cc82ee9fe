package io.saddlestream.feed.screen.sensor;

import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Medians;
import io.saddlestream.linalg.Symmetric;
import io.saddlestream.linalg.Vectors;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * How one sensor used to go with those that tell most about it. A smoothed matrix follows a faulty
 * sensor, so only a fit that ended before the fault can show it.
 *
 * @param sensors the sensor itself, and then its neighbours
 * @param means of those, as are the spreads
 * @param correlations among them, with a ridge
 * @param scatter the deviation that its standardized residual really had
 * @param wander that of the residual's means over {@link #SPAN} columns, in units of the scatter
 * @param roughness the deviation that the residual's steps imply, likewise: 1 for noise, and less
 *     for a slow course
 */
record Neighbours(
    int[] sensors,
    double[] means,
    double[] spreads,
    double[] correlations,
    double scatter,
    double wander,
    double roughness) {
  /** A fault is judged by so many columns. */
  static final int SPAN = 24;

  /** The neighbours must explain this share of the sensor's variance, or it has no witness. */
  private static final double EXPLAINED = 0.4;

  /**
   * Null if they say too little about it.
   *
   * @param series all sensors' readings
   * @param columns those on which it is fitted, ascending
   */
  static @Nullable Neighbours of(
      int[] sensors,
      double[] means,
      double[] spreads,
      double[] correlations,
      double[][] series,
      int[] columns) {
    var plain = new Neighbours(sensors, means, spreads, correlations, 1, 0, 1);
    double[] z = plain.residuals(series, columns, new BitSet()).standardized();
    double[] known = Arrays.stream(z).filter(value -> !Double.isNaN(value)).toArray();
    int spare = known.length - sensors.length;
    if (spare < 2 * SPAN) {
      return null;
    }
    // A fit flatters itself by the weights that it has.
    double scatter =
        Math.max(
            1e-3,
            Math.sqrt(
                Vectors.dot(known, known)
                    * (known.length + sensors.length)
                    / spare
                    / known.length));
    double squares = 0;
    double sum = 0;
    for (int t = 0; t < known.length; t++) {
      sum += known[t] - (t < SPAN ? 0 : known[t - SPAN]);
      squares += t < SPAN - 1 ? 0 : sum * sum / (SPAN * SPAN);
    }
    var fitted =
        new Neighbours(
            sensors,
            means,
            spreads,
            correlations,
            scatter,
            Math.sqrt(squares / (known.length - SPAN + 1)) / scatter,
            roughness(known) / scatter);
    return Math.pow(fitted.unexplained(), 2) < 1 - EXPLAINED ? fitted : null;
  }

  /**
   * By how much the sensor differs from what its neighbours say; NaN where either is missing.
   *
   * @param errors in its own unit
   * @param standardized in deviations of such errors
   */
  record Residuals(double[] errors, double[] standardized) {}

  /**
   * @param distrusted the sensors that are not to be asked
   */
  Residuals residuals(double[][] series, int[] columns, BitSet distrusted) {
    var errors = new double[columns.length];
    var standardized = new double[columns.length];
    var rows = new double[1 << sensors.length][];
    double[] precision = precision();
    var z = new double[sensors.length];
    for (int at = 0; at < columns.length; at++) {
      int missing = 0;
      for (int k = 0; k < z.length; k++) {
        z[k] = (series[sensors[k]][columns[at]] - means[k]) / spreads[k];
        if (k > 0 && (Double.isNaN(z[k]) || distrusted.get(sensors[k]))) {
          missing |= 1 << k;
          z[k] = 0;
        }
      }
      rows[missing] = rows[missing] == null ? firstRow(precision, missing) : rows[missing];
      double[] row = rows[missing];
      double error =
          Math.pow(scatter, 2) / row[0] < 1 - EXPLAINED / 2 || scatter == 1
              ? Vectors.dot(row, z) / row[0]
              : Double.NaN;
      errors[at] = error * spreads[0];
      standardized[at] = error * Math.sqrt(row[0]) / scatter;
    }
    return new Residuals(errors, standardized);
  }

  private double[] precision() {
    return Symmetric.inverse(correlations, sensors.length, 0);
  }

  /** The sensor's row of the precision, without the neighbours whose bits are set. */
  private double[] firstRow(double[] precision, int missing) {
    double[] kept = precision.clone();
    for (int k = 1; k < sensors.length; k++) {
      if ((missing >> k & 1) != 0) {
        Symmetric.eliminate(kept, sensors.length, k);
      }
    }
    return Arrays.copyOf(kept, sensors.length);
  }

  static double roughness(double[] z) {
    var steps = new double[z.length - 1];
    Arrays.setAll(steps, t -> z[t + 1] - z[t]);
    return Medians.deviation(steps) / Math.sqrt(2);
  }

  /** The deviation of its residual, in its own spreads. */
  double unexplained() {
    return scatter / Math.sqrt(precision()[0]);
  }

  /** How far from their usual levels the neighbours lie on these columns, in their spreads. */
  double novelty(double[][] series, int[] columns) {
    var distances = new double[sensors.length - 1];
    Arrays.setAll(
        distances,
        k ->
            Math.abs(
                    Arrays.stream(columns)
                            .mapToDouble(t -> series[sensors[k + 1]][t])
                            .filter(value -> !Double.isNaN(value))
                            .average()
                            .orElse(Double.NaN)
                        - means[k + 1])
                / spreads[k + 1]);
    return Medians.of(distances);
  }

  void write(DataOutput out) throws IOException {
    Binary.write(sensors, out);
    Binary.write(means, out);
    Binary.write(spreads, out);
    Binary.write(correlations, out);
    out.writeDouble(scatter);
    out.writeDouble(wander);
    out.writeDouble(roughness);
  }

  static Neighbours read(DataInput in) throws IOException {
    return new Neighbours(
        Binary.ints(in),
        Binary.doubles(in),
        Binary.doubles(in),
        Binary.doubles(in),
        in.readDouble(),
        in.readDouble(),
        in.readDouble());
  }
}
