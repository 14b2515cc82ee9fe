package io.saddlestream.solver;

import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.regularizer.Regularizer;
import java.util.Arrays;

/**
 * The iteration for min J(w) subject to Xw = y:
 *
 * <pre>
 *   w ← prox_τJ(w − τ Xᵀ(2θ − θ_before))
 *   θ ← θ + σ (Xw − y)
 * </pre>
 *
 * <p>With r = Xw − y, the second line makes 2θ − θ_before equal to θ + σr. So Xᵀθ is kept beside θ,
 * and a step needs only r and Xᵀr, which dense rows give in one pass. A step allocates nothing.
 * Another {@link DataFit} puts its prox around the second line, and r is then θ's move over σ.
 */
public final class ChambollePock {
  private final Equations equations;
  private final DataFit fit;
  private final Regularizer j;
  private final double tau;
  private final double sigma;
  private final double[] w;
  private final double[] theta;
  private final double[] xtTheta;
  private final double[] fitted;
  private final double[] r;
  private final double[] xtR;
  private double residual;

  /** At w = 0 and θ = θ_before = 0. */
  public ChambollePock(LinearOperator x, double[] y, Regularizer j, Steps steps) {
    this(Equations.plain(x, y), DataFit.EQUALITY, j, steps);
  }

  /** At w = 0 and θ = θ_before = 0. */
  public ChambollePock(Equations equations, DataFit fit, Regularizer j, Steps steps) {
    this.fit = fit;
    this.equations = equations;
    this.j = j;
    tau = steps.tau();
    sigma = steps.sigma();
    w = new double[equations.columns()];
    xtTheta = new double[w.length];
    xtR = new double[w.length];
    theta = new double[equations.rows()];
    fitted = new double[theta.length];
    r = new double[theta.length];
    residual = Vectors.norm(equations.target());
  }

  /**
   * Moves to this point, with θ_before = θ − σ(Xw − y) as if a step had led there. Even from zero
   * that differs from θ_before = 0: the second iterate does not overshoot to twice the signal.
   */
  public void startAt(Point point) {
    System.arraycopy(point.w(), 0, w, 0, w.length);
    System.arraycopy(point.theta(), 0, theta, 0, theta.length);
    equations.adjoint(theta, xtTheta);
    evaluate();
  }

  public void step() {
    for (int i = 0; i < w.length; i++) {
      w[i] -= tau * (xtTheta[i] + sigma * xtR[i]);
    }
    j.prox(w, tau);

    evaluate();
    Vectors.addScaled(theta, sigma, r);
    Vectors.addScaled(xtTheta, sigma, xtR);
  }

  private void evaluate() {
    if (fit == DataFit.EQUALITY) {
      equations.evaluate(w, fitted, r, xtR);
    } else {
      equations.evaluate(w, fitted, r);
      Arrays.setAll(r, i -> theta[i] + sigma * r[i]);
      fit.dualProx(r, sigma);
      Arrays.setAll(r, i -> (r[i] - theta[i]) / sigma);
      equations.adjoint(r, xtR);
    }
    residual = fit.discrepancy(r);
  }

  /** The primal iterate itself, which the next step overwrites. */
  public double[] w() {
    return w;
  }

  /** The dual iterate itself, which the next step overwrites. */
  public double[] theta() {
    return theta;
  }

  /** ‖Xw − y‖. */
  public double residual() {
    return residual;
  }

  /** Xw − y. */
  double[] r() {
    return r;
  }

  /** Xw, with the intercept and without the weights. */
  double[] fitted() {
    return fitted;
  }

  /** The largest entry of |Xᵀr|. */
  double largestCorrelation() {
    return Vectors.maxAbs(xtR);
  }

  /** ‖Xᵀr‖ / ‖r‖: at most ‖X‖, and zero where no w fits better. */
  double slope() {
    return residual == 0 ? 0 : Vectors.norm(xtR) / residual;
  }
}
