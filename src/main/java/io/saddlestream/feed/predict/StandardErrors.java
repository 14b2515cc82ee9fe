package io.saddlestream.feed.predict;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Solution;
import io.saddlestream.linalg.Medians;
import io.saddlestream.linalg.Moments;
import io.saddlestream.linalg.Symmetric;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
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
  private static final int BLOCK = 2048;

  /** More rows than this are summed in runs before their correlation is judged. */
  private static final int MOST_TERMS = 20_000;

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

    var rows = new Rows(measurements, solution);
    int n = rows.count();
    if (n < size + SPARE_ROWS) {
      return NONE;
    }
    Moments sums = Moments.none(p + 1);
    for (int from = 0; from < n; from += BLOCK) {
      var block = new double[Math.min(BLOCK, n - from)][p + 1];
      var ones = new double[block.length];
      for (int i = 0; i < block.length; i++) {
        rows.read(from + i, block[i]);
        ones[i] = 1;
      }
      sums = sums.with(block, ones, 1);
    }
    // Columns at unit length, and centred if there is an intercept, keep the inverse accurate.
    double[] origin = intercept ? sums.mean() : new double[p + 1];
    var scales = new double[p];
    for (int j = 0; j < p; j++) {
      scales[j] = 1 / Math.sqrt(sums.product(j, j, origin));
      if (!(scales[j] * Math.abs(origin[j]) < 1e12)) {
        return NONE;
      }
    }
    var inverse = new DMatrixRMaj(p, p);
    var moment = new double[p];
    for (int j = 0; j < p; j++) {
      moment[j] = sums.product(j, p, origin);
      for (int k = 0; k < p; k++) {
        inverse.set(j, k, sums.product(j, k, origin) * scales[j] * scales[k]);
      }
    }
    if (!CommonOps_DDRM.invertSPD(inverse.copy(), inverse)
        || !(CommonOps_DDRM.elementMaxAbs(inverse) < 1 / LEAST_OWN_SHARE)) {
      return NONE;
    }
    Arrays.setAll(inverse.data, at -> inverse.data[at] * scales[at / p] * scales[at % p]);
    double[] bias = Arrays.copyOf(Symmetric.times(inverse.data, moment), p + 1);
    bias[p] = origin[p] - Vectors.dot(bias, origin, p);
    double[][] terms = influences(rows, origin, inverse.data, bias);
    var errors = new double[size];
    Arrays.setAll(
        errors, j -> Math.sqrt(varianceOfSum(terms[j]) / n / (n - size) + bias[j] * bias[j]));
    return Arrays.stream(errors).allMatch(Double::isFinite) ? errors : NONE;
  }

  /**
   * For each weight and then the intercept, n times what each row, or each run of a long table's
   * rows, adds to its error.
   */
  private static double[][] influences(
      Rows rows, double[] origin, double[] inverse, double[] bias) {
    int p = origin.length - 1;
    int run = (rows.count() - 1) / MOST_TERMS + 1;
    var terms = new double[p + 1][(rows.count() - 1) / run + 1];
    var row = new double[p + 1];
    for (int term = 0; term < terms[0].length; term++) {
      var score = new double[p];
      double sum = 0;
      for (int i = term * run; i < Math.min(rows.count(), (term + 1) * run); i++) {
        rows.read(i, row);
        Vectors.addScaled(row, -1, origin);
        double residual = row[p] - Vectors.dot(bias, row, p);
        Vectors.addScaled(score, residual, row);
        sum += residual;
      }
      double[] influence = Symmetric.times(inverse, score);
      for (int j = 0; j < p; j++) {
        terms[j][term] = influence[j];
      }
      terms[p][term] = sum - Vectors.dot(influence, origin, p);
    }
    return terms;
  }

  /** The rows that an estimate rests on, without outliers. They are shared, not copied. */
  private static final class Rows {
    private final double[][] values;
    private final int[] offsets;
    private final double[] residuals;
    private final int[] kept;

    Rows(List<Measurement> measurements, Solution solution) {
      double[] w = solution.w();
      int first =
          (int)
              Math.min(
                  Math.ceil(solution.health().memory()),
                  (double) measurements.stream().mapToLong(each -> each.y().length).sum());
      values = new double[first][];
      offsets = new int[first];
      residuals = new double[first];
      var x = new double[w.length];
      for (int m = measurements.size() - 1; m >= 0 && first > 0; m--) {
        Measurement each = measurements.get(m);
        for (int i = each.y().length - 1; i >= 0 && first > 0; i--) {
          if (!Double.isNaN(each.y()[i])) {
            values[--first] = ((Design.Dense) each.design()).values();
            offsets[first] = i * w.length;
            System.arraycopy(values[first], offsets[first], x, 0, x.length);
            residuals[first] = each.y()[i] - solution.intercept() - Vectors.dot(x, w);
          }
        }
      }
      double[] sizes = Arrays.stream(residuals, first, residuals.length).map(Math::abs).toArray();
      double median = sizes.length == 0 ? 0 : Medians.select(sizes, sizes.length / 2);
      kept =
          IntStream.range(first, residuals.length)
              .filter(i -> median == 0 || Math.abs(residuals[i]) <= OUTLIER * median)
              .toArray();
    }

    int count() {
      return kept.length;
    }

    /** Writes a row's x, and then its residual. */
    void read(int row, double[] out) {
      System.arraycopy(values[kept[row]], offsets[kept[row]], out, 0, out.length - 1);
      out[out.length - 1] = residuals[kept[row]];
    }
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
