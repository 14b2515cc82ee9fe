package io.saddlestream.solver;

import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.LinearOperator;
import java.util.Arrays;

/**
 * The constraint Xw = y as the iteration sees it: Aw = b, with A = PDX and b = PDy. The diagonal D
 * weighs the rows, and leaves out those of weight 0. With an intercept, P removes the weighted
 * mean, which eliminates the intercept exactly; otherwise P is the identity. X is never changed, so
 * sparse rows stay sparse.
 */
public final class Equations {
  private final LinearOperator x;
  private final double[] y;
  private final double[] weights;
  private final boolean hasIntercept;
  private final int count;
  private final boolean unweighted;
  private final double[] squaredWeights;
  private final double totalWeight;
  private final double[] meanRow;
  private final double meanY;
  private final double[] target;
  private final double[] offsets;
  private final double[] scratch;

  /**
   * The arrays are shared, not copied.
   *
   * @param y finite, also where the weight is 0
   * @param weights from 0 to 1
   */
  public Equations(LinearOperator x, double[] y, double[] weights, boolean intercept) {
    if (y.length != x.rows() || weights.length != x.rows()) {
      throw new IllegalArgumentException(
          "X has " + x.rows() + " rows, y " + y.length + " and the weights " + weights.length);
    }
    this.x = x;
    this.y = y;
    this.weights = weights;
    count = Vectors.nonZeros(weights);
    hasIntercept = intercept && count > 0;
    totalWeight = Vectors.dot(weights, weights);
    unweighted = totalWeight == y.length;
    squaredWeights = unweighted ? weights : new double[y.length];
    if (!unweighted) {
      Vectors.multiply(weights, weights, squaredWeights);
    }
    meanRow = new double[hasIntercept ? x.columns() : 0];
    if (hasIntercept) {
      x.adjoint(squaredWeights, meanRow);
      Vectors.scale(meanRow, 1 / totalWeight);
    }
    meanY = hasIntercept ? Vectors.dot(squaredWeights, y) / totalWeight : 0;
    target = new double[y.length];
    for (int i = 0; i < y.length; i++) {
      target[i] = weights[i] * (y[i] - meanY);
    }
    offsets = new double[x.sweeps() ? y.length : 0];
    scratch = new double[y.length];
  }

  /** Xw = y as it stands. */
  public static Equations plain(LinearOperator x, double[] y) {
    var ones = new double[y.length];
    Arrays.fill(ones, 1);
    return new Equations(x, y, ones, false);
  }

  /** The same X and y under other weights. */
  Equations reweighted(double[] others) {
    return new Equations(x, y, others, hasIntercept);
  }

  int rows() {
    return y.length;
  }

  int columns() {
    return x.columns();
  }

  boolean hasIntercept() {
    return hasIntercept;
  }

  /** The rows that have any weight. */
  int count() {
    return count;
  }

  /** Roughly the multiplications in one {@link #evaluate}. */
  long cost() {
    return 2 * x.cost() + 8L * (rows() + columns());
  }

  /** A bound on ‖A‖ known without a search, or NaN. Neither D nor P lengthens a vector. */
  double normBound() {
    return x.normBound();
  }

  LinearOperator x() {
    return x;
  }

  public double[] y() {
    return y;
  }

  public double[] weights() {
    return weights;
  }

  /** b. */
  double[] target() {
    return target;
  }

  /** The intercept that fits best with this w. */
  double intercept(double[] w) {
    return hasIntercept ? meanY - Vectors.dot(meanRow, w) : 0;
  }

  /** fitted ← Xw + intercept, residual ← Aw − b and gradient ← Aᵀ(Aw − b). */
  void evaluate(double[] w, double[] fitted, double[] residual, double[] gradient) {
    double intercept = intercept(w);
    if (x.sweeps()) {
      for (int i = 0; i < y.length; i++) {
        offsets[i] = squaredWeights[i] * (intercept - y[i]);
      }
      x.sweep(w, squaredWeights, offsets, fitted, gradient);
      shiftAndWeigh(intercept, fitted, residual);
    } else {
      x.apply(w, fitted);
      shiftAndWeigh(intercept, fitted, residual);
      if (unweighted) {
        x.adjoint(residual, gradient);
      } else {
        Vectors.multiply(weights, residual, scratch);
        x.adjoint(scratch, gradient);
      }
    }
  }

  private void shiftAndWeigh(double intercept, double[] fitted, double[] residual) {
    for (int i = 0; i < y.length; i++) {
      fitted[i] += intercept;
      residual[i] = weights[i] * (fitted[i] - y[i]);
    }
  }

  /** fitted ← Xw + intercept and residual ← Aw − b. */
  void evaluate(double[] w, double[] fitted, double[] residual) {
    x.apply(w, fitted);
    shiftAndWeigh(intercept(w), fitted, residual);
  }

  /** Xw + intercept. */
  double[] fitted(double[] w) {
    var fitted = new double[y.length];
    evaluate(w, fitted, scratch);
    return fitted;
  }

  /** Av. */
  double[] apply(double[] v) {
    var out = new double[y.length];
    x.apply(v, out);
    double mean = hasIntercept ? Vectors.dot(meanRow, v) : 0;
    for (int i = 0; i < out.length; i++) {
      out[i] = weights[i] * (out[i] - mean);
    }
    return out;
  }

  /** out ← Aᵀθ. */
  void adjoint(double[] theta, double[] out) {
    double mean = hasIntercept ? Vectors.dot(weights, theta) / totalWeight : 0;
    for (int i = 0; i < y.length; i++) {
      scratch[i] = weights[i] * theta[i] - mean * squaredWeights[i];
    }
    x.adjoint(scratch, out);
  }

  /** out ← AᵀAv. */
  void normal(double[] v, double[] out) {
    double mean = hasIntercept ? Vectors.dot(meanRow, v) : 0;
    if (x.sweeps()) {
      for (int i = 0; i < y.length; i++) {
        offsets[i] = -mean * squaredWeights[i];
      }
      x.sweep(v, squaredWeights, offsets, scratch, out);
    } else {
      x.apply(v, scratch);
      for (int i = 0; i < y.length; i++) {
        scratch[i] = squaredWeights[i] * (scratch[i] - mean);
      }
      x.adjoint(scratch, out);
    }
  }

  /** Whether {@link #column} may be called. */
  boolean hasColumns() {
    return x.hasColumns();
  }

  /** out ← a column of A. */
  void column(int column, double[] out) {
    x.column(column, out);
    double mean = hasIntercept ? meanRow[column] : 0;
    for (int i = 0; i < y.length; i++) {
      out[i] = weights[i] * (out[i] - mean);
    }
  }
}
