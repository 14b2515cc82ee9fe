package io.saddlestream.regularizer.series;

import io.saddlestream.linalg.Eigenpairs;
import io.saddlestream.linalg.Matrix;
import io.saddlestream.linalg.Medians;
import io.saddlestream.linalg.Product;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.WhiteNoise;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Few common causes behind many sensors, and a rest that is each sensor's own. A full covariance
 * would then learn mostly noise, at a cost that grows with the square of the sensors.
 *
 * @param basis orthonormal rows, one for each cause, over the sensors at equal rest
 * @param scales bring the sensors' rests to unit spread
 */
record Factors(Matrix basis, double[] scales) {
  private static final int MOST = 32;

  /** So many are looked for first. */
  private static final int FEW = 8;

  /** The causes are at most this share of the sensors. */
  private static final int SENSORS_FOR_A_CAUSE = 3;

  /** A full covariance is not tried for more sensors than this, nor than half of the columns. */
  private static final int MOST_IN_FULL = 256;

  private static final int FEWEST_SENSORS = 12;

  /** A cause stands this far above the largest eigenvalue that the rests alone would give. */
  private static final double CLEAR = 1.2;

  /**
   * No rest is taken to be below this share of the typical one, or it would become a cause itself.
   */
  private static final double LEAST_REST = 0.2;

  private static final int POWER_STEPS = 3;
  private static final int RECOUNTS = 2;

  /**
   * The series in both layouts, so that either product runs along whole rows.
   *
   * @param shares of the times, which sum to 1
   * @param squares each sensor's mean square
   */
  private record Weighed(Matrix z, Matrix byTime, double[] shares, double[] squares) {
    Weighed(Matrix z, double[] trust) {
      this(z, Series.copy(z.transposed()), trust.clone(), new double[z.rows()]);
      Vectors.scale(shares, 1 / Vectors.sum(trust));
      Arrays.setAll(squares, i -> Series.meanSquare(z, i, trust, false));
    }
  }

  int count() {
    return basis.rows();
  }

  /** Those of z; null if a full covariance is expected to predict better. */
  static @Nullable Factors of(Matrix z, double[] trust) {
    int sensors = z.rows();
    double columns = Series.effectiveColumns(trust);
    int most = Math.max(1, Math.min(MOST, Math.min(sensors, (int) columns) / SENSORS_FOR_A_CAUSE));
    if (sensors < FEWEST_SENSORS) {
      return null;
    }
    var weighed = new Weighed(z, trust);
    var ones = new double[sensors];
    Arrays.fill(ones, 1);
    // A sensor with a large rest passes for a cause, so they are counted again at equal rests.
    Factors found = counted(weighed, ones, Math.min(most, FEW), columns);
    found = most > FEW && found.count() + 2 > FEW ? counted(weighed, ones, most, columns) : found;
    for (int pass = 0; pass < RECOUNTS; pass++) {
      found =
          counted(weighed, found.evenScales(z, trust), Math.min(most, found.count() + 2), columns);
    }
    return sensors <= Math.min(MOST_IN_FULL, columns / 2) && found.losesToFull(z, trust, columns)
        ? null
        : found;
  }

  /** As many as stand out, of at most so many. */
  private static Factors counted(Weighed weighed, double[] scales, int most, double columns) {
    int sensors = scales.length;
    var found = new Factors(Matrix.of(WhiteNoise.of(most * sensors), most, sensors), scales);
    var values = new double[most];
    for (int step = 0; step < POWER_STEPS; step++) {
      found = found.improved(weighed, values);
    }
    double left = 0;
    for (int i = 0; i < sensors; i++) {
      left += scales[i] * scales[i] * weighed.squares[i];
    }
    int count = 1;
    // By Marchenko and Pastur, noise of unit variance reaches (1 + √(sensors / columns))².
    for (int k = 0; k < most; k++) {
      left -= values[k];
      double noise =
          Math.max(left, 1e-12 * values[0])
              / (sensors - k - 1)
              / (1 - (k + 1) / Math.max(columns, k + 2));
      count =
          values[k] > CLEAR * noise * Math.pow(1 + Math.sqrt(sensors / columns), 2) ? k + 1 : count;
    }
    return new Factors(Series.copy(found.basis.firstRows(count)), scales);
  }

  /** One step of subspace iteration, which also gives the eigenvalues. */
  private Factors improved(Weighed weighed, double[] values) {
    Matrix causes =
        Series.scaledColumns(
            Product.of(Series.scaledColumns(basis, scales), weighed.z), weighed.shares);
    Matrix next = Series.scaledColumns(Product.of(causes, weighed.byTime), scales);
    // Gram and Schmidt, twice over, since the causes' sizes lie orders of magnitude apart.
    var rows = new double[count()][];
    for (int k = 0; k < rows.length; k++) {
      rows[k] = Arrays.copyOfRange(next.data(), k * scales.length, (k + 1) * scales.length);
      for (int pass = 0; pass < 2 * k; pass++) {
        Vectors.addScaled(rows[k], -Vectors.dot(rows[k], rows[pass % k]), rows[pass % k]);
      }
      values[k] = Vectors.norm(rows[k]);
      Vectors.scale(rows[k], values[k] > 0 ? 1 / values[k] : 0);
      System.arraycopy(rows[k], 0, next.data(), k * scales.length, scales.length);
    }
    return new Factors(next, scales);
  }

  /** As many causes, for a better z: each sensor weighs by the rest that it has shown. */
  Factors refitted(Matrix z, double[] trust) {
    double[] next = evenScales(z, trust);
    Matrix turned =
        Series.scaledColumns(
            basis, IntStream.range(0, next.length).mapToDouble(i -> next[i] / scales[i]).toArray());
    return new Factors(turned, next).improved(new Weighed(z, trust), new double[count()]);
  }

  private double[] evenScales(Matrix z, double[] trust) {
    Matrix split = split(z);
    double[] rests = restVariances(split, trust, false);
    for (int i = 0; i < rests.length; i++) {
      double free = Math.max(1e-6, 1 - leverage(i));
      // A Heywood case: the sensor has become a cause. Its rest is all that the others do not tell.
      if (free < LEAST_REST) {
        rests[i] = Series.meanSquare(split, count() + i, trust, false) / free / free;
      }
      rests[i] = Math.sqrt(rests[i]) / scales[i];
    }
    double least = Math.max(1e-6, LEAST_REST * Medians.of(rests));
    return Arrays.stream(rests).map(rest -> 1 / Math.max(least, rest)).toArray();
  }

  /** Of each sensor's rest, with the part that the causes have absorbed. */
  private double[] restVariances(Matrix split, double[] trust, boolean differenced) {
    var variances = new double[scales.length];
    Arrays.setAll(
        variances,
        i ->
            Series.meanSquare(split, count() + i, trust, differenced)
                / Math.max(LEAST_REST, 1 - leverage(i)));
    return variances;
  }

  /** The share of a sensor's own rest that the causes absorb. */
  double leverage(int sensor) {
    double sum = 0;
    for (int k = 0; k < count(); k++) {
      sum += basis.get(k, sensor) * basis.get(k, sensor);
    }
    return sum;
  }

  /** By Akaike's criterion on the changes, which unlike the levels are nearly independent. */
  private boolean losesToFull(Matrix z, double[] trust, double columns) {
    int sensors = scales.length;
    Matrix split = split(z);
    double[] rests = restVariances(split, trust, true);
    double floor = 1e-3 * Vectors.mean(rests) + 1e-100;
    double own =
        logDeterminant(Series.gram(split.firstRows(count()), trust, true), floor)
            + 2.0 * sensors * (count() + 1) / columns;
    for (int i = 0; i < sensors; i++) {
      own += (1 - leverage(i)) * Math.log(rests[i] + floor);
    }
    Matrix changes = Series.gram(z, trust, true);
    Arrays.setAll(
        changes.data(), at -> changes.data()[at] * scales[at / sensors] * scales[at % sensors]);
    return logDeterminant(changes, floor) + sensors * (sensors + 1.0) / (columns - sensors - 2)
        < own;
  }

  private static double logDeterminant(Matrix gram, double floor) {
    return Arrays.stream(Eigenpairs.valuesOf(gram))
        .map(value -> Math.log(Math.max(0, value) + floor))
        .sum();
  }

  /** The causes' series, and below them the sensors' rests. */
  Matrix split(Matrix z) {
    int width = z.columns();
    Matrix both = Matrix.zeros(count() + scales.length, width);
    Matrix rests = both.block(count(), 0, scales.length, width);
    Matrix causes = both.firstRows(count());
    Product.BEST.multiply(Series.scaledColumns(basis, scales), z, causes);
    Product.BEST.multiply(basis.transposed(), causes, rests);
    double[] in = z.data();
    double[] out = both.data();
    for (int i = 0; i < scales.length; i++) {
      double scale = scales[i];
      for (int at = i * width, to = at + count() * width; at < (i + 1) * width; at++, to++) {
        out[to] = scale * in[at] - out[to];
      }
    }
    return both;
  }

  /** The adjoint of {@link #split}. */
  double[] join(Matrix both) {
    int width = both.columns();
    double[] causes = Arrays.copyOf(both.data(), count() * width);
    Vectors.addScaled(
        causes, -1, Product.of(basis, both.block(count(), 0, scales.length, width)).data());
    double[] z = Product.of(basis.transposed(), Matrix.of(causes, count(), width)).data();
    for (int i = 0; i < scales.length; i++) {
      for (int at = i * width, from = at + count() * width; at < (i + 1) * width; at++, from++) {
        z[at] = (z[at] + both.data()[from]) * scales[i];
      }
    }
    return z;
  }
}
