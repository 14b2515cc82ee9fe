package io.saddlestream.feed.predict;

import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Symmetric;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.solver.SpectralPath;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Weights for several predictions of one target, from the errors that they really made. The first
 * is the linear estimate's, and stands alone until the mix has proved better. Immutable.
 *
 * @param products the fading sums of the products of the members' errors, row by row
 * @param count the fading number of targets
 * @param trial the mix before it is weighed against the first member
 * @param gain the fading sum of what the size of the trial's error was below the first member's
 * @param gainSquares the sum of the squares of these
 * @param loss the fading sum of the trial's squared errors
 */
record Mix(
    double[] products, double count, double[] trial, double gain, double gainSquares, double loss) {
  private static final int MEMORY = 1000;
  private static final int FEWEST = 4;
  private static final double WILD = 5;
  private static final double MOST_POWER = 10;

  /** How much further the trial's path goes with each target. */
  private static final double TIME_PER_TARGET = 0.005;

  static Mix of(int members) {
    var first = new double[members];
    first[0] = 1;
    return new Mix(new double[members * members], 0, first, 0, 0, 0);
  }

  /** In proportion to (least loss / loss) to this power. */
  static double[] shares(double[] losses, double power) {
    double least = Arrays.stream(losses).min().orElseThrow();
    double[] shares =
        Arrays.stream(losses)
            .map(loss -> loss > least ? Math.pow(least / loss, power) : 1)
            .toArray();
    Vectors.scale(shares, 1 / Vectors.sum(shares));
    return shares;
  }

  /**
   * The factor that brings a row's errors within a few times each member's usual one, so that no
   * one row settles who leads.
   */
  static double leniency(double[] errors, IntToDoubleFunction losses, double count) {
    double factor = 1;
    for (int j = 0; j < errors.length && count > FEWEST; j++) {
      double most = WILD * Math.sqrt(losses.applyAsDouble(j) / count);
      factor =
          most > 0 && factor * Math.abs(errors[j]) > most ? most / Math.abs(errors[j]) : factor;
    }
    return factor;
  }

  static double[] sum(double[] shares, double[][] vectors) {
    var sum = new double[vectors[0].length];
    for (int i = 0; i < shares.length; i++) {
      Vectors.addScaled(sum, shares[i], vectors[i]);
    }
    return sum;
  }

  /** With one more target, of whose errors the first ones are the members'. */
  Mix scored(double[] misses) {
    int size = trial.length;
    double[] errors = Arrays.copyOf(misses, size);
    Vectors.scale(errors, leniency(errors, j -> products[j * size + j], count));
    double fade = fade(count, MEMORY);
    var sums = new double[products.length];
    for (int j = 0; j < size; j++) {
      for (int k = 0; k < size; k++) {
        sums[j * size + k] = fade * products[j * size + k] + errors[j] * errors[k];
      }
    }
    double own = Vectors.dot(trial, errors, size);
    double gained = Math.abs(errors[0]) - Math.abs(own);
    return new Mix(
        sums,
        fade * count + 1,
        trial,
        fade * gain + gained,
        fade * fade * gainSquares + gained * gained,
        fade * loss + own * own);
  }

  double[] shares() {
    int size = trial.length;
    return shares(
        IntStream.range(0, size).mapToDouble(j -> products[j * size + j]).toArray(), power(count));
  }

  /** With the shares as its new trial. */
  Mix shared() {
    return new Mix(products, count, shares(), gain, gainSquares, loss);
  }

  /** Each member's, in what {@link #of} gives. */
  double[] weights() {
    double[] weights = trial.clone();
    Vectors.scale(weights, trust());
    weights[0] += 1 - trust();
    return weights;
  }

  /** With a new trial: the l2 path from the shares toward the mix that would have erred least. */
  Mix stacked() {
    int size = trial.length;
    double[] mix = shares();
    double[] shared = Symmetric.times(products, mix);
    double own = Vectors.dot(mix, shared);
    if (own > 0) {
      // Each member's feature is its distance from the shares' mix, scaled down as far as it errs
      // more.
      var gram = new double[size * size];
      var moment = new double[size];
      var scale = new double[size];
      Arrays.setAll(scale, j -> own / Math.max(own, products[j * size + j]));
      for (int j = 0; j < size; j++) {
        moment[j] = scale[j] * (own - shared[j]) / own;
        for (int k = 0; k < size; k++) {
          gram[j * size + k] =
              scale[j] * scale[k] * (own - shared[j] - shared[k] + products[j * size + k]) / own;
        }
      }
      double[] step =
          new SpectralPath(new SpectralPath.Normal(gram, moment, 1), new double[size])
              .at(TIME_PER_TARGET * count)
              .w();
      Vectors.multiply(step, scale, step);
      Vectors.scale(mix, 1 - Vectors.sum(step));
      Vectors.addScaled(mix, 1, step);
    }
    return new Mix(products, count, mix, gain, gainSquares, loss);
  }

  private double trust() {
    return trust(gain, gainSquares);
  }

  /** From 0 to 1, as a sum of gains goes from half a standard error to one and a half. */
  static double trust(double gain, double gainSquares) {
    return gainSquares > 0 ? Math.max(0, Math.min(1, gain / Math.sqrt(gainSquares) - 0.5)) : 0;
  }

  /** The more errors there are, the more a smaller loss is believed. */
  static double power(double errors) {
    return Math.min(MOST_POWER, errors / 3);
  }

  /**
   * What so many errors keep of their weight when another comes. The first ones are those of fits
   * to a handful of samples, and are soon forgotten.
   */
  static double fade(double errors, int memory) {
    return 1 - 1 / Math.min(memory, 8 + 1.8 * errors);
  }

  /** The mix of the first of these predictions. */
  double of(double[] members) {
    double trust = trust();
    return trust == 0
        ? members[0]
        : members[0] + trust * (Vectors.dot(trial, members, trial.length) - members[0]);
  }

  /** The fading sum of its squared errors. */
  double error() {
    return products[0] + trust() * (loss - products[0]);
  }

  void write(DataOutput out) throws IOException {
    Binary.write(products, out);
    out.writeDouble(count);
    Binary.write(trial, out);
    out.writeDouble(gain);
    out.writeDouble(gainSquares);
    out.writeDouble(loss);
  }

  static Mix read(DataInput in) throws IOException {
    return new Mix(
        Binary.doubles(in),
        in.readDouble(),
        Binary.doubles(in),
        in.readDouble(),
        in.readDouble(),
        in.readDouble());
  }
}
