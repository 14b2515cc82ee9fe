package io.saddlestream.feed.predict;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Solution;
import io.saddlestream.operator.Design;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * How far a regression's weights may be from the truth. Each figure is the root of two squares: the
 * standard error of least squares on the same rows, by Newey and West's sandwich, which allows for
 * noise that is uneven and correlated in time; and the distance from least squares, which is the
 * most that the rows can show of the regularizer's bias.
 */
public final class StandardErrors {
  private static final int MOST_COLUMNS = 200;
  private static final int SPARE_ROWS = 5;

  /** A column that the others explain to all but this share of its variance has no own weight. */
  private static final double LEAST_OWN_SHARE = 1e-10;

  /** In median residuals, which is about seven standard deviations. */
  private static final double OUTLIER = 10;

  private static final double[] NONE = {};

  private StandardErrors() {}

  /**
   * Those of the weights and then of any intercept, from the newest rows that the estimate rests
   * on. They are empty unless the rows are dense and determine every weight on their own.
   */
  public static double[] of(List<Measurement> measurements, Solution solution, boolean intercept) {
    int p = solution.w().length;
    int size = p + (intercept ? 1 : 0);
    if (p > MOST_COLUMNS
        || !measurements.stream().allMatch(each -> each.design() instanceof Design.Dense)) {
      return NONE;
    }
    List<double[]> rows = rows(measurements, solution);
    int n = rows.size();
    if (n < size + SPARE_ROWS) {
      return NONE;
    }
    // Columns at unit length, and centred if there is an intercept, keep the inverse accurate.
    var z = new DMatrixRMaj(n, size);
    var back = new DMatrixRMaj(size, size);
    for (int j = 0; j < size; j++) {
      int column = j;
      double mean =
          intercept && j < p
              ? rows.stream().mapToDouble(row -> row[column]).average().orElse(0)
              : 0;
      double[] centred =
          rows.stream().mapToDouble(row -> column < p ? row[column] - mean : 1).toArray();
      double length = Math.sqrt(Arrays.stream(centred).map(value -> value * value).sum());
      if (!(length > 1e-12 * Math.abs(mean) * Math.sqrt(n))) {
        return NONE;
      }
      for (int i = 0; i < n; i++) {
        z.set(i, j, centred[i] / length);
      }
      back.set(j, j, 1 / length);
      if (intercept && j < p) {
        back.set(p, j, -mean / length);
      }
    }
    DMatrixRMaj inverse = CommonOps_DDRM.multTransA(z, z, null);
    if (!CommonOps_DDRM.invertSPD(inverse.copy(), inverse)
        || !(CommonOps_DDRM.elementMaxAbs(inverse) < 1 / LEAST_OWN_SHARE)) {
      return NONE;
    }
    var residual = DMatrixRMaj.wrap(n, 1, rows.stream().mapToDouble(row -> row[p]).toArray());
    DMatrixRMaj shift =
        CommonOps_DDRM.mult(inverse, CommonOps_DDRM.multTransA(z, residual, null), null);
    CommonOps_DDRM.multAdd(-1, z, shift, residual);
    DMatrixRMaj bias = CommonOps_DDRM.mult(back, shift, null);
    DMatrixRMaj influence =
        CommonOps_DDRM.multTransB(z, CommonOps_DDRM.mult(back, inverse, null), null);
    double[] errors = new double[size];
    for (int j = 0; j < size; j++) {
      double[] terms = new double[n];
      for (int i = 0; i < n; i++) {
        terms[i] = influence.get(i, j) * residual.get(i);
      }
      errors[j] = Math.sqrt(varianceOfSum(terms) * n / (n - size) + bias.get(j) * bias.get(j));
    }
    return Arrays.stream(errors).allMatch(Double::isFinite) ? errors : NONE;
  }

  /** Each row's x and then its residual, without outliers. */
  private static List<double[]> rows(List<Measurement> measurements, Solution solution) {
    double[] w = solution.w();
    var rows = new ArrayDeque<double[]>();
    for (int m = measurements.size() - 1; m >= 0 && rows.size() < solution.health().memory(); m--) {
      double[] y = measurements.get(m).y();
      double[] x = ((Design.Dense) measurements.get(m).design()).values();
      for (int i = y.length - 1; i >= 0 && rows.size() < solution.health().memory(); i--) {
        double[] row = Arrays.copyOfRange(x, i * w.length, (i + 1) * w.length + 1);
        row[w.length] =
            y[i]
                - solution.intercept()
                - IntStream.range(0, w.length).mapToDouble(j -> row[j] * w[j]).sum();
        if (!Double.isNaN(y[i])) {
          rows.addFirst(row);
        }
      }
    }
    double median =
        rows.stream()
            .mapToDouble(row -> Math.abs(row[w.length]))
            .sorted()
            .skip(rows.size() / 2)
            .findFirst()
            .orElse(0);
    return rows.stream()
        .filter(row -> median == 0 || Math.abs(row[w.length]) <= OUTLIER * median)
        .toList();
  }

  /** With Bartlett's weights, over as many lags as Andrews (1991) gives for the first one. */
  private static double varianceOfSum(double[] terms) {
    double squares = product(terms, 0);
    double rho = squares > 0 ? Math.max(0, Math.min(0.97, product(terms, 1) / squares)) : 0;
    double lags =
        Math.min(
            terms.length / 4.0,
            1.1447 * Math.cbrt(terms.length * Math.pow(2 * rho / (1 - rho * rho), 2)));
    double variance = squares;
    for (int lag = 1; lag < lags; lag++) {
      variance += 2 * (1 - lag / lags) * product(terms, lag);
    }
    return Math.max(0, variance);
  }

  private static double product(double[] terms, int lag) {
    double sum = 0;
    for (int i = lag; i < terms.length; i++) {
      sum += terms[i] * terms[i - lag];
    }
    return sum;
  }
}
