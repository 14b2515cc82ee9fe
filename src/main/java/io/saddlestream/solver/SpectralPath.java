package io.saddlestream.solver;

import io.saddlestream.linalg.Spectrum;
import io.saddlestream.linalg.Symmetric;
import io.saddlestream.linalg.Vectors;
import java.util.Arrays;

/**
 * The path of J = ½‖w − centre‖² in the limit of a small step ratio, which has a closed form. Along
 * an eigenvector of AᵀA with the eigenvalue λ, w has gone 1 − exp(−tλ) of the way from the centre
 * to the least-squares fit at the time t. So any stop costs the same, whatever the number of rows.
 */
public final class SpectralPath {
  /** An eigenvalue below this share of the largest is rounding, as is such a share of ‖b‖². */
  private static final double ROUNDING = 1e-13;

  /** Generalized cross-validation stops too late now and then, unless it prices freedom higher. */
  private static final double PRICE = 1.2;

  /**
   * Equations by their means over the rows.
   *
   * @param gram AᵀA
   * @param moment Aᵀb
   * @param square ‖b‖²
   */
  public record Normal(double[] gram, double[] moment, double square) {
    /** The mean squared residual of w. */
    public double error(double[] w) {
      double error = square - 2 * Vectors.dot(moment, w) + Vectors.dot(w, Symmetric.times(gram, w));
      return Math.max(error, ROUNDING * square);
    }
  }

  /**
   * Where cross-validation stops.
   *
   * @param doublings how many times it looked at, up to this one
   * @param iterations the time in steps of 1/‖A‖²
   * @param noise the squared noise of a reading
   * @param heldOutError the squared error to expect on another row
   */
  public record Validated(
      double time, int doublings, long iterations, double noise, double heldOutError) {}

  private final double[] centre;
  private final double[] values;
  private final double[][] vectors;
  private final double largest;
  private final double floor;
  private final double first;

  /** From the centre to the least-squares fit, along each eigenvector. */
  private final double[] distances;

  public SpectralPath(Normal equations, double[] centre) {
    this.centre = centre;
    Spectrum spectrum = Spectrum.of(equations.gram(), centre.length);
    values = spectrum.values();
    vectors = spectrum.vectors();
    largest = Vectors.maxAbs(values);
    double[] gradient = equations.moment().clone();
    Vectors.addScaled(gradient, -1, Symmetric.times(equations.gram(), centre));
    distances = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = values[i] > ROUNDING * largest ? values[i] : 0;
      distances[i] = values[i] == 0 ? 0 : Vectors.dot(vectors[i], gradient) / values[i];
    }
    first = equations.error(centre);
    floor = ROUNDING * Math.max(first, equations.square());
  }

  private SpectralPath(SpectralPath other, double square) {
    centre = new double[other.centre.length];
    values = other.values;
    vectors = other.vectors;
    largest = other.largest;
    first = square;
    floor = other.floor;
    distances = new double[values.length];
    Arrays.setAll(
        distances,
        i -> values[i] == 0 ? 0 : other.distances[i] + Vectors.dot(vectors[i], other.centre));
  }

  /** The path of the same equations that starts at zero, without new eigenvectors. */
  public SpectralPath fromZero(Normal equations) {
    return new SpectralPath(this, equations.square());
  }

  /**
   * The path at one time.
   *
   * @param freedom how many numbers it has fitted by then
   */
  public record Stopped(double[] w, double freedom) {}

  public Stopped at(double time) {
    double[] w = centre.clone();
    double freedom = 0;
    for (int i = 0; i < values.length && time > 0; i++) {
      double share = reached(time * values[i]);
      Vectors.addScaled(w, share * distances[i], vectors[i]);
      freedom += share;
    }
    return new Stopped(w, freedom);
  }

  private static double reached(double exponent) {
    return exponent > 40 ? 1 : exponent < 1e-6 ? exponent : 1 - Math.exp(-exponent);
  }

  /**
   * Stops by generalized cross-validation, the closed form of leaving out each row in turn. It
   * looks at all times, so a plateau after one dominant singular value does not end it.
   */
  public Validated validate(double rows, PathListener listener) {
    var shares = new double[values.length];
    double time = 0;
    double least = Double.POSITIVE_INFINITY;
    var best = new Validated(0, 0, 0, first, first);
    boolean moving = true;
    for (int k = 1; moving; k++) {
      double left = 0;
      double whole = 0;
      double freedom = 0;
      double spent = 0;
      moving = false;
      for (int i = 0; i < values.length; i++) {
        double part = values[i] * distances[i] * distances[i];
        whole += part;
        left += part * (1 - shares[i]) * (1 - shares[i]);
        freedom += shares[i];
        spent += shares[i] * (2 - shares[i]);
        moving |= values[i] > 0 && shares[i] < 1;
        shares[i] =
            k == 1
                ? reached(values[i] / largest / 8)
                : Math.min(1, shares[i] * (2 - shares[i]) + (shares[i] > 1 - 1e-9 ? 1 : 0));
      }
      if (PRICE * freedom >= rows && k > 1) {
        break;
      }
      // Kept apart from the residual that no time removes, so that rounding does not hide it.
      double error = Math.max(floor, first - whole) + left;
      double score = error / Math.pow(1 - PRICE * freedom / rows, 2);
      double heldOut = error / Math.pow(1 - freedom / rows, 2);
      listener.at(k, Math.sqrt(error * rows), Math.sqrt(heldOut));
      if (score < least) {
        least = score;
        best =
            new Validated(
                time,
                k,
                (long) Math.ceil(time * largest),
                error / Math.max(1 / rows, 1 - spent / rows),
                heldOut);
      }
      time = k == 1 ? 1 / largest / 8 : 2 * time;
    }
    return best;
  }
}
