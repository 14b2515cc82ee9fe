package io.saddlestream.feed.features;

import java.util.Arrays;

/**
 * Puts a sensor at its resting value where it very likely was: a turbine that stands still before
 * and after a gap, or a solar panel at midnight. A smooth fill would hover about that value.
 *
 * @param day the columns in a day; or 0
 */
record RestingTimes(double[] read, double rest, int day) {
  /** At these odds a fill that is near rests, and at those any. */
  private static final double LIKELY = 4;

  private static final double CERTAIN = 100;

  /** The same time of so many days on either side tells the odds. */
  private static final int DAYS = 14;

  /** A reading at rest stays as it is, too. */
  void apply(double[] estimate) {
    // Resting is a Markov chain, which forgets its state by this factor in each column.
    var pairs = new double[][] {{0.5, 0.5}, {0.5, 0.5}};
    for (int t = 1; t < read.length; t++) {
      if (!Double.isNaN(read[t] + read[t - 1])) {
        pairs[read[t - 1] == rest ? 1 : 0][read[t] == rest ? 1 : 0]++;
      }
    }
    double leaves = pairs[1][0] / (pairs[1][0] + pairs[1][1]);
    double enters = pairs[0][1] / (pairs[0][0] + pairs[0][1]);
    double share = enters / (enters + leaves);
    double memory = Math.max(0, 1 - enters - leaves);
    double near =
        Arrays.stream(read)
                .filter(value -> !Double.isNaN(value) && value != rest)
                .map(value -> Math.abs(value - rest))
                .average()
                .orElse(0)
            / 2;
    for (int t = 0, before = -1, after = 0; t < read.length; t++) {
      if (!Double.isNaN(read[t])) {
        estimate[t] = read[t] == rest ? rest : estimate[t];
        before = t;
        continue;
      }
      after = Math.max(after, t);
      while (after < read.length && Double.isNaN(read[after])) {
        after++;
      }
      double odds =
          odds(atThisTimeOfDay(t, share))
              * evidence(before, t, share, memory)
              * evidence(after, t, share, memory);
      if (odds > CERTAIN || (odds > LIKELY && Math.abs(estimate[t] - rest) < near)) {
        estimate[t] = rest;
      }
    }
  }

  private double atThisTimeOfDay(int column, double share) {
    double resting = share;
    double all = 1;
    for (int t = column - DAYS * day; day > 0 && t <= column + DAYS * day; t += day) {
      if (t >= 0 && t < read.length && !Double.isNaN(read[t])) {
        resting += read[t] == rest ? 1 : 0;
        all++;
      }
    }
    return resting / all;
  }

  /** By which a reading in another column multiplies the odds. */
  private double evidence(int other, int column, double share, double memory) {
    return other < 0 || other >= read.length
        ? 1
        : odds(
                share
                    + ((read[other] == rest ? 1 : 0) - share)
                        * Math.pow(memory, Math.abs(column - other)))
            / odds(share);
  }

  private static double odds(double chance) {
    return chance / (1 - chance);
  }
}
