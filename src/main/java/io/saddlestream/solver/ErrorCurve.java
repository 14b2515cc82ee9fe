package io.saddlestream.solver;

import io.saddlestream.linalg.Vectors;
import java.util.Arrays;

/** The held-out error along a path, and its lowest point. */
final class ErrorCurve {
  private double[] errors = new double[64];
  private double[] bestLosses = new double[0];
  private int length;
  private int best = 1;
  private int lastGain = 1;

  /**
   * A new low is a gain if it is below the last gain by this share, and as much again for each
   * hundred iterations, since going on costs more and more.
   */
  private static final double LEAST_GAIN = 0.002;

  private static final double GAIN_THAT_ALWAYS_COUNTS = 0.05;

  private static final double NEARLY = 1.03;

  /** Takes the next iteration's loss on each held-out row. */
  void add(double[] losses) {
    double error = Vectors.sum(losses) / losses.length;
    if (++length == errors.length) {
      errors = Arrays.copyOf(errors, 2 * length);
    }
    errors[length] = error;
    if (length == 1 || error < errors[best]) {
      best = length;
      bestLosses = losses.clone();
    }
    double gain = Math.min(GAIN_THAT_ALWAYS_COUNTS, LEAST_GAIN * (1 + length / 100.0));
    if (error < (1 - gain) * errors[lastGain]) {
      lastGain = length;
    }
  }

  int length() {
    return length;
  }

  /** The error after k iterations, from 1. */
  double at(int k) {
    return errors[k];
  }

  int best() {
    return best;
  }

  double[] bestLosses() {
    return bestLosses;
  }

  /** The last iteration that lowered the error noticeably. */
  int lastGain() {
    return lastGain;
  }

  /** The mean error within a tenth of k. The last iterate oscillates, and a lone dip is luck. */
  double around(int k) {
    int from = k - k / 10;
    int to = Math.min(length, k + k / 10);
    double sum = 0;
    for (int i = from; i <= to; i++) {
      sum += errors[i];
    }
    return sum / (to - from + 1);
  }

  /**
   * The iteration with the lowest error {@link #around} it, or a later one that is nearly as good:
   * all the rows bear a longer path than a fold's, and too early a stop costs more than a late one.
   */
  int bestAround() {
    int found = best;
    double lowest = around(best);
    for (int k = 1; k <= length; k += 1 + k / 50) {
      double error = around(k);
      if (error < lowest) {
        lowest = error;
        found = k;
      }
    }
    int latest = Math.min(length, found + found / 2);
    while (found < latest && around(found + 1) <= NEARLY * lowest) {
      found++;
    }
    return found;
  }
}
