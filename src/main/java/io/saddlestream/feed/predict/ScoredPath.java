package io.saddlestream.feed.predict;

import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * One l2 path, stopped by how its stops have predicted the samples that came after them. Immutable.
 *
 * @param stops the fit at each of the {@link FeatureSums#TIMES}
 * @param losses each stop's fading sum of squared errors
 * @param count the fading number of these errors
 * @param misses each stop's error on the newest sample
 * @param fit the mix of the stops
 * @param unseen the samples that came after the stops were computed
 */
record ScoredPath(
    double[][] stops, double[] losses, double count, double[] misses, double[] fit, int unseen) {
  private static final int MEMORY = 300;

  static final ScoredPath NONE =
      new ScoredPath(
          new double[0][],
          new double[FeatureSums.TIMES.length],
          0,
          new double[FeatureSums.TIMES.length],
          new double[0],
          0);

  /** With the stops scored on these rows, each error less so much of the one before. */
  ScoredPath scored(double[][] rows, double[] weights, double whitening) {
    double[] sums = losses.clone();
    double[] last = misses.clone();
    double scored = count;
    for (int i = 0; i < rows.length; i++) {

      double fade = Mix.fade(scored, MEMORY);
      var errors = new double[stops.length];
      for (int t = 0; t < stops.length; t++) {
        double miss =
            Math.sqrt(weights[i])
                * (rows[i][rows[i].length - 1] - FeatureSums.predict(stops[t], rows[i]));
        errors[t] = miss - whitening * last[t];
        last[t] = miss;
      }
      double factor = Mix.leniency(errors, t -> sums[t], scored);
      for (int t = 0; t < stops.length; t++) {
        sums[t] = fade * sums[t] + Math.pow(factor * errors[t], 2);
      }
      scored = fade * scored + 1;
    }
    return new ScoredPath(stops, sums, scored, last, fit, unseen + rows.length);
  }

  ScoredPath with(double[][] fresh) {
    double[] shares = Mix.shares(losses, Mix.power(count));
    return new ScoredPath(fresh, losses, count, misses, Mix.sum(shares, fresh), 0);
  }

  void write(DataOutput out) throws IOException {
    for (double[] stop : stops) {
      Binary.write(stop, out);
    }
    Binary.write(losses, out);
    out.writeDouble(count);
    Binary.write(misses, out);
    Binary.write(fit, out);
    out.writeInt(unseen);
  }

  static ScoredPath read(DataInput in) throws IOException {
    var stops = new double[FeatureSums.TIMES.length][];
    for (int t = 0; t < stops.length; t++) {
      stops[t] = Binary.doubles(in);
    }
    return new ScoredPath(
        stops,
        Binary.doubles(in),
        in.readDouble(),
        Binary.doubles(in),
        Binary.doubles(in),
        in.readInt());
  }
}
