package io.saddlestream.feed.predict;

import io.saddlestream.feed.Formula;
import io.saddlestream.feed.Formula.Term;
import io.saddlestream.feed.features.ColumnRanges;
import io.saddlestream.feed.features.Dictionary;
import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Moments;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.solver.PathListener;
import io.saddlestream.solver.SpectralPath;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where the errors are large: the l2 path from the prediction, the time of day and the columns to
 * the logarithm of an error's size. Immutable.
 *
 * @param scales of the columns when the dictionary was drawn up
 * @param size the mean size of an error, over its row's scale
 * @param fit the weights and the offset; empty while no error is larger than another but by chance
 */
record NoiseModel(
    Dictionary dictionary,
    ColumnRanges scales,
    Moments sums,
    long errors,
    double size,
    double[] fit) {
  private static final int HARMONICS = 5;

  /** The place of the first column, after the prediction and each harmonic's sine and cosine. */
  private static final int FIRST_COLUMN = 1 + 2 * HARMONICS;

  private static final int MOST_COLUMNS = 20;
  private static final int MEMORY = 1000;

  /** Older errors than so many have all but faded. */
  static final int REMEMBERED = 4 * MEMORY;

  private static final int ERRORS_PER_FIT = 32;
  private static final double DAY = 86_400_000;

  /** Neighbouring errors are alike, so it takes this many to count as one. */
  private static final double ALIKE = 2;

  /** An error counts for at most so many usual ones. */
  private static final double WILD = 6;

  /** No margin is further than this factor from the usual one. */
  private static final double REACH = 4;

  /** For columns, and then a target, of these ranges. */
  static NoiseModel of(ColumnRanges ranges) {
    int target = ranges.mean().length - 1;
    var terms =
        new ArrayList<>(List.of(new Term(0, 0, 0, ranges.mean()[target], ranges.scale(target))));
    IntStream.range(1, FIRST_COLUMN)
        .forEach(j -> terms.add(new Term(j, 0, 0, 0, 3 / Math.sqrt(j + 1.0))));
    IntStream.range(0, Math.min(target, MOST_COLUMNS))
        .forEach(
            j ->
                terms.add(
                    new Term(FIRST_COLUMN + j, 0, 0, ranges.mean()[j], 0.7 * ranges.scale(j))));
    var dictionary = new Dictionary(terms, 1, 0);
    return new NoiseModel(
        dictionary, ranges, Moments.none(dictionary.size() + 1), 0, 0, new double[0]);
  }

  /** The width of the rows that its formula takes, for so many columns. */
  static int inputs(int columns) {
    return FIRST_COLUMN + Math.min(columns, MOST_COLUMNS);
  }

  private static double[] features(
      Dictionary dictionary, long time, float[] x, double predicted, double last) {
    var row = new float[inputs(x.length)];
    row[0] = (float) Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, predicted));
    double angle = 2 * Math.PI * ((double) time % DAY) / DAY;
    row[1] = (float) Math.sin(angle);
    row[2] = (float) Math.cos(angle);
    for (int at = 3; at < FIRST_COLUMN; at += 2) {
      row[at] = row[at - 2] * row[2] + row[at - 1] * row[1];
      row[at + 1] = row[at - 1] * row[2] - row[at - 2] * row[1];
    }
    System.arraycopy(x, 0, row, FIRST_COLUMN, row.length - FIRST_COLUMN);
    return dictionary.features(new float[][] {row}, last);
  }

  /** With the error of the prediction for one more row. */
  NoiseModel with(long time, float[] x, double predicted, double error) {
    double scale = scale(time, x, predicted);
    double scaled = Math.abs(error) / scale;
    double usual =
        size
            + (Math.min(scaled, errors < 8 || size == 0 ? Double.POSITIVE_INFINITY : WILD * size)
                    - size)
                / Math.min(errors + 1, MEMORY / 5);
    if (!(usual > 0)) {
      return this;
    }
    // The working response of a gamma regression with a logarithmic link.
    double[] row =
        features(
            dictionary, time, x, predicted, Math.log(scale) + Math.min(scaled / usual, WILD) - 1);
    Moments next =
        sums.with(new double[][] {row}, new double[] {1}, Mix.fade(sums.count(), MEMORY));
    return new NoiseModel(
        dictionary,
        scales,
        next,
        errors + 1,
        usual,
        (errors + 1) % ERRORS_PER_FIT == 0 ? fit(next) : fit);
  }

  private double[] fit(Moments moments) {
    int features = dictionary.size();
    var path = new SpectralPath(FeatureSums.equations(moments), new double[features]);
    double time = path.validate(moments.rows() / ALIKE, PathListener.NONE).time();
    double[] weights = Arrays.copyOf(path.at(time).w(), features + 1);
    weights[features] = -Vectors.dot(weights, moments.mean(), features);
    return time > 0 ? weights : new double[0];
  }

  /** A row's margin over the usual one. */
  double scale(long time, float[] x, double predicted) {
    return scale(dictionary, fit, time, x, predicted);
  }

  static double scale(Dictionary dictionary, double[] fit, long time, float[] x, double predicted) {

    return fit.length == 0
        ? 1
        : Math.max(
            1 / REACH,
            Math.min(
                REACH,
                Math.exp(FeatureSums.predict(fit, features(dictionary, time, x, predicted, 0)))));
  }

  /** For columns that read higher by so much than those that it has learned from. */
  @Nullable Formula formula(double[] shifts) {
    return fit.length == 0 ? null : dictionary.shifted(FIRST_COLUMN, shifts).formula(fit);
  }

  void write(DataOutput out) throws IOException {
    dictionary.write(out);
    scales.write(out);
    sums.write(out);
    out.writeLong(errors);
    out.writeDouble(size);
    Binary.write(fit, out);
  }

  static NoiseModel read(DataInput in) throws IOException {
    return new NoiseModel(
        Dictionary.read(in),
        ColumnRanges.read(in),
        Moments.read(in),
        in.readLong(),
        in.readDouble(),
        Binary.doubles(in));
  }
}
