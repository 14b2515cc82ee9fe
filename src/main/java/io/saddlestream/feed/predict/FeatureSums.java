package io.saddlestream.feed.predict;

import io.saddlestream.feed.features.Dictionary;
import io.saddlestream.feed.features.Sample;
import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Moments;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.solver.PathListener;
import io.saddlestream.solver.SpectralPath;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * Fading sums over one dictionary's features and the target, and the l2 paths that follow from
 * them. Immutable.
 *
 * @param steps of the changes from each sample to the next
 * @param last the newest sample's features and target; empty before the first
 */
record FeatureSums(Dictionary dictionary, Moments levels, Moments steps, double[] last) {
  /** Where a path may stop, for features of unit spread. */
  static final double[] TIMES = {0.3, 1, 3, 10, 30, 100, 300, 1e3, 1e4, 1e5};

  /**
   * For errors that persist, a path is also taken on each equation less so much of the one before.
   */
  static final double WHITENING = 0.9;

  private static final int ROWS_AT_ONCE = 128;

  static FeatureSums of(Dictionary dictionary) {
    Moments none = Moments.none(dictionary.size() + 1);
    return new FeatureSums(dictionary, none, none, new double[0]);
  }

  /** With these samples, each of which multiplies the weights of all before it by {@code fade}. */
  FeatureSums with(List<Sample> samples, double fade) {
    FeatureSums sums = this;
    for (int from = 0; from < samples.size(); from += ROWS_AT_ONCE) {
      List<Sample> some = samples.subList(from, Math.min(samples.size(), from + ROWS_AT_ONCE));
      sums = sums.with(rows(some), some.stream().mapToDouble(Sample::weight).toArray(), fade);
    }
    return sums;
  }

  /** Each sample's features, and then its target. */
  double[][] rows(List<Sample> samples) {
    return samples.stream()
        .map(sample -> dictionary.features(sample.taps(), sample.y()))
        .toArray(double[][]::new);
  }

  FeatureSums with(double[][] rows, double[] weights, double fade) {
    var changes = new double[rows.length][];
    double[] before = last;
    for (int i = 0; i < rows.length; i++) {
      changes[i] = rows[i].clone();
      Vectors.addScaled(changes[i], -1, before.length == 0 ? rows[i] : before);
      before = weights[i] == 1 ? rows[i] : before;
    }
    return new FeatureSums(
        dictionary, levels.with(rows, weights, fade), steps.with(changes, weights, fade), before);
  }

  /** The fit at each of the {@link #TIMES}: the weights, and then the offset. */
  double[][] path(boolean whitened) {
    int size = dictionary.size();
    double[] mean = levels.mean();
    var fits = new double[TIMES.length][size + 1];
    SpectralPath path =
        size == 0 || levels.weight() == 0
            ? null
            : new SpectralPath(
                equations(whitened ? levels.whitened(steps, WHITENING, mean) : levels),
                new double[size]);
    for (int t = 0; t < TIMES.length; t++) {
      if (path != null) {
        System.arraycopy(path.at(TIMES[t]).w(), 0, fits[t], 0, size);
      }
      fits[t][size] = mean[size] - Vectors.dot(fits[t], mean, size);
    }
    return fits;
  }

  /** The squared error to expect of the best stop on another sample like these. */
  double heldOutError() {
    return dictionary.size() == 0
        ? Double.POSITIVE_INFINITY
        : new SpectralPath(equations(levels), new double[dictionary.size()])
            .validate(levels.rows(), PathListener.NONE)
            .heldOutError();
  }

  /** About the means, with the last entry for the target. */
  static SpectralPath.Normal equations(Moments moments) {
    double[] mean = moments.mean();
    int size = mean.length - 1;
    var gram = new double[size * size];
    var moment = new double[size];
    for (int j = 0; j < size; j++) {
      for (int k = 0; k <= j; k++) {
        gram[j * size + k] = moments.product(j, k, mean);
        gram[k * size + j] = gram[j * size + k];
      }
      moment[j] = moments.product(size, j, mean);
    }
    return new SpectralPath.Normal(gram, moment, moments.product(size, size, mean));
  }

  /** What a fit gives for a row, whose entry after the features does not count. */
  static double predict(double[] fit, double[] features) {
    return Vectors.dot(fit, features, fit.length - 1) + fit[fit.length - 1];
  }

  void write(DataOutput out) throws IOException {
    dictionary.write(out);
    levels.write(out);
    steps.write(out);
    Binary.write(last, out);
  }

  static FeatureSums read(DataInput in) throws IOException {
    return new FeatureSums(
        Dictionary.read(in), Moments.read(in), Moments.read(in), Binary.doubles(in));
  }
}
