package io.saddlestream.regularizer.series;

import io.saddlestream.linalg.Eigenpairs;
import io.saddlestream.linalg.Matrix;
import io.saddlestream.linalg.Product;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Turns sensors into components that are uncorrelated both in level and in change. With {@link
 * Factors}, only the causes are mixed, and each sensor's rest is a further component.
 *
 * @param turn from the sensors, or from the causes
 * @param common from the sensors to the mixed components
 * @param ownSquares for each sensor, the sum of the squares of its weights in all rests; 0 without
 *     factors
 */
record Mixing(@Nullable Factors factors, Matrix turn, Matrix common, double[] ownSquares) {
  /**
   * @param floors for each sensor, white noise to add to what z shows
   */
  static Mixing of(Matrix z, double[] trust, @Nullable Factors factors, double[] floors) {
    Matrix reduce =
        factors == null ? null : Series.scaledColumns(factors.basis(), factors.scales());
    Matrix series = reduce == null ? z : Product.of(reduce, z);
    Matrix changes = Series.gram(series, trust, true);
    Matrix levels = Series.gram(series, trust, false);
    for (int k = 0; k < series.rows(); k++) {
      double floor = reduce == null ? floors[k] : noise(reduce, k, floors);
      changes.set(k, k, changes.get(k, k) + 2 * floor);
      levels.set(k, k, levels.get(k, k) + floor);
    }
    Matrix whitening = Series.whitening(changes);
    Matrix whitened =
        Product.of(whitening, Series.copy(Product.of(whitening, levels).transposed()));
    Matrix turn = Product.of(Eigenpairs.of(whitened).vectors(), whitening);
    var ownSquares = new double[z.rows()];
    Arrays.setAll(
        ownSquares,
        i ->
            factors == null
                ? 0
                : Math.pow(factors.scales()[i], 2) * Math.max(0, 1 - factors.leverage(i)));
    return new Mixing(factors, turn, reduce == null ? turn : Product.of(turn, reduce), ownSquares);
  }

  private static double noise(Matrix map, int row, double[] floors) {
    double sum = 1e-100;
    for (int i = 0; i < floors.length; i++) {
      sum += floors[i] * map.get(row, i) * map.get(row, i);
    }
    return sum;
  }

  /** How many of the components are mixed; they come first. */
  int mixed() {
    return turn.rows();
  }

  int components() {
    return mixed() + (factors == null ? 0 : common.columns());
  }

  /** What the sensors' floors add to a component's variance. */
  double noise(int component, double[] floors) {
    int sensor = component - mixed();
    return sensor < 0
        ? noise(common, component, floors)
        : floors[sensor] * ownSquares[sensor] + 1e-100;
  }

  /**
   * For each sensor, the sum over the components of a value times the sensor's squared weight
   * there.
   */
  double[] squaredSums(double[] values) {
    var sums = new double[common.columns()];
    for (int i = 0; i < sums.length; i++) {
      for (int k = 0; k < mixed(); k++) {
        sums[i] += values[k] * common.get(k, i) * common.get(k, i);
      }
      sums[i] += factors == null ? 0 : values[mixed() + i] * ownSquares[i];
    }
    return sums;
  }

  double[] apply(Matrix z) {
    if (factors == null) {
      return Product.of(turn, z).data();
    }
    Matrix both = factors.split(z);
    System.arraycopy(
        Product.of(turn, both.firstRows(mixed())).data(), 0, both.data(), 0, mixed() * z.columns());
    return both.data();
  }

  /** It changes its argument. */
  double[] adjoint(Matrix components) {
    double[] back = Product.of(turn.transposed(), components.firstRows(mixed())).data();
    if (factors == null) {
      return back;
    }
    System.arraycopy(back, 0, components.data(), 0, back.length);
    return factors.join(components);
  }
}
