package io.saddlestream.regularizer;

import io.saddlestream.linalg.Eigenpairs;
import io.saddlestream.linalg.Matrix;
import io.saddlestream.linalg.Product;
import io.saddlestream.linalg.Symmetric;
import io.saddlestream.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * J = ½‖innovations of w‖² for a matrix of sensors by time, whitened across the sensors. Fitted
 * anew to each better w, it descends the log-determinant of the innovations' Gram matrix, which is
 * low rank asked of what is new at each time rather than of w itself.
 *
 * <p>The sensors are mixed into components that are uncorrelated both in level and in change. Each
 * component's innovation is what its own past, a period ago included, does not predict. A column of
 * large innovations weighs less, as under Student's t, so that a step stays a step.
 */
public final class Innovations {
  /**
   * Of the sensors' mean squared change: none is taken to be quieter than this, and at first than
   * that.
   */
  private static final double RIDGE = 0.003;

  private static final double FIRST_RIDGE = 0.03;

  /** A component's filter is that of all components, as far as this many columns would have it. */
  private static final double POOLED = 100;

  /** The degrees of freedom of Student's t. */
  private static final double TAILS = 8;

  private final int height;
  private final int width;
  private final Matrix mixing;
  private final int[] lags;

  /** By component and then by the number of lags in reach: the filter's taps, for lag 0 first. */
  private final double[][][] taps;

  private final double[] weights;

  /**
   * What stays the same from fit to fit.
   *
   * @param trust for each column, how much it counts in the fit
   * @param read for each cell, whether it is a reading or a filled gap
   * @param period 0 if there is none
   */
  public record Sampling(double[] trust, boolean[] read, int period) {}

  /**
   * @param z each sensor about its mean, row by row
   * @param before the previous fit, or null
   */
  public Innovations(double[] z, Sampling sampling, @Nullable Innovations before) {
    width = sampling.trust().length;
    height = z.length / width;
    int period = sampling.period();
    lags =
        IntStream.of(0, 1, 2, period, period + 1)
            .distinct()
            .filter(lag -> lag <= Math.max(1, width / 3))
            .toArray();
    double[] trust = sampling.trust().clone();
    if (before != null) {
      Vectors.multiply(trust, before.weights, trust);
    }
    Matrix changes = gram(z, trust, 1);
    double[] floors = floors(changes, sampling, before);
    mixing = components(changes, gram(z, trust, 0), floors);
    double[] mixed = Product.of(mixing, Matrix.of(z, height, width)).data();
    var noise = new double[height];
    for (int at = 0; at < height * height; at++) {
      noise[at / height] += floors[at % height] * mixing.data()[at] * mixing.data()[at];
    }
    taps = new double[height][lags.length][];
    for (int reach = 1; reach <= lags.length; reach++) {
      fitFilters(mixed, trust, noise, reach);
    }
    weights = columnWeights(mixed, sampling);
  }

  /** Of z, or of its differences in time. */
  private Matrix gram(double[] z, double[] trust, int differenced) {
    Matrix byTime = Matrix.zeros(width, height);
    double total = Vectors.sum(trust);
    for (int t = differenced; t < width; t++) {
      double root = Math.sqrt(trust[t] / total);
      for (int i = 0; i < height; i++) {
        byTime.set(t, i, root * (z[i * width + t] - differenced * z[i * width + t - differenced]));
      }
    }
    return Product.of(byTime.transposed(), byTime);
  }

  /**
   * For each sensor, the white noise that filled gaps lack, and that a fit to few columns
   * overlooks.
   */
  private double[] floors(Matrix changes, Sampling sampling, @Nullable Innovations before) {
    double mean =
        1e-12 + IntStream.range(0, height).mapToDouble(i -> changes.get(i, i)).sum() / height / 2;
    var floors = new double[height];
    Arrays.fill(floors, (before == null ? FIRST_RIDGE : RIDGE) * mean);
    if (before != null) {
      double[] trust = sampling.trust();
      double total = Vectors.sum(trust);
      double crowding = height * Vectors.dot(trust, trust) / total / total;
      double[] curvatures = before.curvatures();
      for (int cell = 0; cell < curvatures.length; cell++) {
        double share = (sampling.read()[cell] ? 0 : 1) + crowding / (1 + crowding);
        floors[cell / width] +=
            share * trust[cell % width] / total * before.weights[cell % width] / curvatures[cell];
      }
      Arrays.setAll(floors, i -> Math.min(floors[i], 2 * mean));
    }
    return floors;
  }

  /** The rows that make the first Gram matrix the identity, and the second diagonal. */
  private Matrix components(Matrix changes, Matrix levels, double[] floors) {
    for (int i = 0; i < height; i++) {
      changes.set(i, i, changes.get(i, i) + 2 * floors[i]);
      levels.set(i, i, levels.get(i, i) + floors[i]);
    }
    Eigenpairs first = Eigenpairs.of(changes);
    Matrix whitening = first.vectors();
    for (int k = 0; k < height; k++) {
      Vectors.scale(
          whitening.data(), k * height, (k + 1) * height, 1 / Math.sqrt(first.values()[k]));
    }
    Matrix half = Product.of(whitening, levels);
    Matrix transposed = Matrix.zeros(height, height);
    Arrays.setAll(transposed.data(), i -> half.get(i % height, i / height));
    return Product.of(Eigenpairs.of(Product.of(whitening, transposed)).vectors(), whitening);
  }

  /** Regresses each component on its first {@code reach − 1} lags. */
  private void fitFilters(double[] mixed, double[] trust, double[] noise, int reach) {
    var grams = new double[height][reach * reach];
    var pooled = new double[reach * reach];
    int from = lags[reach - 1];
    double total = Math.max(1e-100, Arrays.stream(trust, from, width).sum());
    for (int k = 0; k < height; k++) {
      for (int a = 0; a < reach; a++) {
        for (int b = 0; b <= a; b++) {
          double sum = 0;
          for (int t = from, at = k * width + t; t < width; t++, at++) {
            sum += trust[t] * mixed[at - lags[a]] * mixed[at - lags[b]];
          }
          grams[k][a * reach + b] = sum / total + (a == b ? noise[k] : 0);
          grams[k][b * reach + a] = grams[k][a * reach + b];
        }
      }
      Vectors.addScaled(pooled, 1.0 / height, grams[k]);
    }
    double share = POOLED * Vectors.sumOfSquares(trust, from, width) / total / total;
    for (int k = 0; k < height; k++) {
      double[] both = grams[k].clone();
      Vectors.addScaled(both, share, pooled);
      // The first row of the inverse is the filter of the prediction error, up to its size.
      double[] filter = Arrays.copyOf(Symmetric.inverse(both, reach, 1e-12 * both[0]), reach);
      Vectors.scale(filter, 1 / Math.sqrt(Vectors.dot(filter, Symmetric.times(grams[k], filter))));
      taps[k][reach - 1] = filter;
    }
  }

  /** A filled gap adds what it would on average, since its innovation has been made small. */
  private double[] columnWeights(double[] mixed, Sampling sampling) {
    var squares = new double[width];
    for (int k = 0; k < height; k++) {
      double[] innovations = innovations(mixed, k);
      for (int t = 0; t < width; t++) {
        squares[t] += innovations[t] * innovations[t] + (sampling.read()[k * width + t] ? 0 : 1);
      }
    }
    double[] trust = sampling.trust();
    Arrays.setAll(squares, t -> (TAILS + height) / (TAILS + squares[t]));
    Vectors.scale(squares, Vectors.sum(trust) / Vectors.dot(trust, squares));
    return squares;
  }

  private double[] innovations(double[] mixed, int component) {
    var innovations = new double[width];
    for (int reach = 0; reach < lags.length; reach++) {
      for (int a = 0; a <= reach; a++) {
        double tap = taps[component][reach][a];
        for (int t = lags[reach], end = end(reach), at = component * width - lags[a];
            t < end;
            t++) {
          innovations[t] += tap * mixed[at + t];
        }
      }
    }
    return innovations;
  }

  /** The first column that has more lags in reach. */
  private int end(int reach) {
    return reach + 1 < lags.length ? lags[reach + 1] : width;
  }

  /** ∇J at z, which is linear in z. */
  public double[] gradient(double[] z) {
    double[] mixed = Product.of(mixing, Matrix.of(z, height, width)).data();
    var back = new double[z.length];
    for (int k = 0; k < height; k++) {
      double[] innovations = innovations(mixed, k);
      Vectors.multiply(innovations, weights, innovations);
      for (int reach = 0; reach < lags.length; reach++) {
        for (int a = 0; a <= reach; a++) {
          double tap = taps[k][reach][a];
          for (int t = lags[reach], end = end(reach), at = k * width - lags[a]; t < end; t++) {
            back[at + t] += tap * innovations[t];
          }
        }
      }
    }
    return Product.of(mixing.transposed(), Matrix.of(back, height, width)).data();
  }

  /** The second derivative of J in each cell. */
  public double[] curvatures() {
    var curvatures = new double[height * width];
    for (int i = 0; i < height; i++) {
      for (int reach = 0; reach < lags.length; reach++) {
        for (int a = 0; a <= reach; a++) {
          double square = 0;
          for (int k = 0; k < height; k++) {
            square += Math.pow(taps[k][reach][a] * mixing.get(k, i), 2);
          }
          for (int t = lags[reach], end = end(reach), at = i * width - lags[a]; t < end; t++) {
            curvatures[at + t] += square * weights[t];
          }
        }
      }
    }
    return curvatures;
  }

  /** Roughly the multiplications in one {@link #gradient}. */
  public long cost() {
    return 2L * height * width * (height + lags.length);
  }

  /**
   * For each sensor, the most of its squared error on a cell that is left out which can be white
   * noise. Noise is at every frequency, so it is no more than what is left at the highest.
   */
  public double[] noiseShares() {
    var all = new double[height];
    var highest = new double[height];
    for (int k = 0; k < height; k++) {
      double[] filter = taps[k][lags.length - 1];
      double response =
          IntStream.range(0, Math.min(3, lags.length))
              .mapToDouble(a -> a == 1 ? -filter[a] : filter[a])
              .sum();
      for (int i = 0; i < height; i++) {
        all[i] += Vectors.dot(filter, filter) * Math.pow(mixing.get(k, i), 2);
        highest[i] += Math.pow(response * mixing.get(k, i), 2);
      }
    }
    Arrays.setAll(all, i -> all[i] / Math.max(all[i], highest[i]));
    return all;
  }
}
