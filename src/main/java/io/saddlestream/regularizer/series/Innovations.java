package io.saddlestream.regularizer.series;

import io.saddlestream.linalg.Matrix;
import io.saddlestream.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * J = ½‖innovations of w‖² for a matrix of sensors by time, whitened across the sensors. Fitted
 * anew to each better w, it descends the log-determinant of the innovations' Gram matrix, which is
 * low rank asked of what is new at each time rather than of w itself.
 *
 * <p>The sensors are {@link Mixing mixed} into components. A component's innovation is what is not
 * predicted by its {@link Course}, by {@link Filters its own past} or by {@link CrossLags that of
 * the others}. A restless time weighs less, as under Student's t, so that a step stays a step.
 */
public final class Innovations {
  /**
   * Of the sensors' mean squared change: none is taken to be quieter than this, and at first than
   * that.
   */
  private static final double RIDGE = 0.0001;

  private static final double FIRST_RIDGE = 0.03;

  /** The degrees of freedom of Student's t. */
  private static final double TAILS = 8;

  /**
   * How restless a time is shows by this share in its own column, and else in so many on either
   * side.
   */
  private static final double OWN = 0.4;

  private static final int NEARBY = 2;

  /** The weight of a column that is yet to come: next to none, but one that can be divided by. */
  private static final double TO_COME = 1e-12;

  private final int height;
  private final int width;
  private final Mixing mixing;
  private final double[] course;
  private final Filters filters;
  private final @Nullable CrossLags cross;
  private final double[] weights;
  private final double[] curvatures;

  /**
   * What stays the same from fit to fit.
   *
   * @param trust for each column, how much it counts in the fit
   * @param read for each cell, whether it is a reading or a filled gap
   * @param period after which the changes repeat; 0 if they do not
   * @param cycles the lengths in columns over which there may be a usual course, such as a day
   * @param end of the columns that J is about. A young stream's later ones are yet to come.
   */
  public record Sampling(double[] trust, boolean[] read, int period, int[] cycles, int end) {}

  /**
   * Fits it to a matrix without gaps.
   *
   * @param z each sensor about its mean, row by row
   * @param before the previous fit, or null
   */
  public Innovations(double[] z, Sampling sampling, @Nullable Innovations before) {
    width = sampling.trust().length;
    height = z.length / width;
    double[] trust = sampling.trust().clone();
    if (before != null) {
      Vectors.multiply(trust, before.weights, trust);
    }
    Matrix centred = centred(z, trust);
    Factors known = before == null ? null : before.mixing.factors();
    Factors factors =
        before == null
            ? Factors.of(centred, trust)
            : known == null ? null : known.refitted(centred, trust);
    double[] floors = floors(centred, trust, sampling, before);
    mixing = Mixing.of(centred, trust, factors, floors);
    double[] components = mixing.apply(Matrix.of(z, height, width));
    course = components.clone();
    var usual = new Course(trust, sampling.cycles());
    var noise = new double[mixing.components()];
    for (int k = 0; k < noise.length; k++) {
      usual.remove(components, k * width);
      noise[k] = mixing.noise(k, floors);
    }
    Vectors.addScaled(course, -1, components);
    filters = new Filters(components, mixing.mixed(), trust, noise, sampling.period());
    double[] innovations = filters.apply(components);
    cross =
        CrossLags.of(
            Matrix.of(components, mixing.mixed(), width),
            Matrix.of(innovations, mixing.mixed(), width),
            trust,
            noise);
    if (cross != null) {
      cross.apply(components, innovations, width);
    }
    weights = columnWeights(innovations, sampling);
    curvatures = filters.curvatures(mixing, weights);
  }

  private Matrix centred(double[] z, double[] trust) {
    double[] centred = z.clone();
    var mean = new Course(trust);
    for (int i = 0; i < height; i++) {
      mean.remove(centred, i * width);
    }
    return Matrix.of(centred, height, width);
  }

  /**
   * For each sensor, the white noise that filled gaps lack, and that a fit to few columns
   * overlooks.
   */
  private double[] floors(
      Matrix z, double[] weighed, Sampling sampling, @Nullable Innovations before) {
    double changes = 0;
    for (int i = 0; i < height; i++) {
      changes += Series.meanSquare(z, i, weighed, true);
    }
    double mean = 1e-12 + changes / height / 2;
    var floors = new double[height];
    Arrays.fill(floors, (before == null ? FIRST_RIDGE : RIDGE) * mean);
    if (before != null) {
      double[] trust = sampling.trust();
      double total = Vectors.sum(trust);
      double crowding = before.mixing.mixed() / Series.effectiveColumns(trust);
      // The whole of what a crowded fit overlooks would blur sensors that go closely together.
      double ofRead = crowding / (1 + crowding) / 2;
      var shares = new double[width];
      Vectors.multiply(trust, before.weights, shares);
      for (int i = 0; i < height; i++) {
        double sum = 0;
        for (int t = 0, cell = i * width; t < width; t++, cell++) {
          sum +=
              (sampling.read()[cell] ? ofRead : 1 + ofRead) * shares[t] / before.curvatures[cell];
        }
        floors[i] = Math.min(floors[i] + sum / total, 2 * mean);
      }
    }
    return floors;
  }

  /** A filled gap adds what it would on average, since its innovation has been made small. */
  private double[] columnWeights(double[] innovations, Sampling sampling) {
    var squares = new double[width];
    for (int k = 0; k < mixing.components(); k++) {
      for (int t = 0, at = k * width; t < width; t++, at++) {
        squares[t] +=
            innovations[at] * innovations[at] + (k < height && !sampling.read()[at] ? 1 : 0);
      }
    }
    var own = new double[width];
    for (int t = 0; t < width; t++) {
      double nearby =
          Arrays.stream(
                  squares,
                  Math.max(0, t - NEARBY),
                  Math.min(Math.max(t + 1, sampling.end()), t + NEARBY + 1))
              .average()
              .orElseThrow();
      own[t] = (t < sampling.end() ? 1 : TO_COME) / (TAILS + OWN * squares[t] + (1 - OWN) * nearby);
    }
    Vectors.scale(own, Vectors.sum(sampling.trust()) / Vectors.dot(sampling.trust(), own));
    return own;
  }

  /** ∇J at z. */
  public double[] gradient(double[] z) {
    double[] components = mixing.apply(Matrix.of(z, height, width));
    Vectors.addScaled(components, -1, course);
    return back(components);
  }

  /** How ∇J changes along a direction. */
  public double[] hessianTimes(double[] direction) {
    return back(mixing.apply(Matrix.of(direction, height, width)));
  }

  private double[] back(double[] components) {
    double[] innovations = filters.apply(components);
    if (cross != null) {
      cross.apply(components, innovations, width);
    }
    for (int from = 0; from < innovations.length; from += width) {
      for (int t = 0; t < width; t++) {
        innovations[from + t] *= weights[t];
      }
    }
    Arrays.fill(components, 0);
    if (cross != null) {
      cross.adjoint(components, innovations, width);
    }
    filters.addAdjoint(innovations, components);
    return mixing.adjoint(Matrix.of(components, mixing.components(), width));
  }

  /** About the second derivative of J in each cell. Not to be changed. */
  public double[] curvatures() {
    return curvatures;
  }

  /** Roughly the multiplications in one {@link #gradient}. */
  public long cost() {
    return 2L * height * width * (mixing.mixed() * (cross == null ? 1L : 4L) + filters.lags());
  }

  /**
   * For each sensor, the most of its squared error on a cell that is left out which can be noise.
   */
  public double[] noiseShares() {
    return filters.noiseShares(mixing);
  }
}
