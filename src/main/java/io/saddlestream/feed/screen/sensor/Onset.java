package io.saddlestream.feed.screen.sensor;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Where a step or a ramp that begins there explains most of a residual, and how much. */
record Onset(int place, double explained) {
  /** So much of the way to the new level is a step. */
  private static final double STEP = 0.8;

  static Onset of(double[] z, boolean ramp) {
    var best = new Onset(0, 0);
    for (int from = 0; from < z.length; from++) {
      double product = 0;
      double square = 0;
      for (int t = from; t < z.length; t++) {
        double shape = ramp ? t - from + 1 : 1;
        product += shape * z[t];
        square += shape * shape;
      }
      best =
          product * product / square > best.explained()
              ? new Onset(from, product * product / square)
              : best;
    }
    return best;
  }

  /**
   * Whether the residual came to its level after it within so many columns, as a slow course of its
   * own does not.
   */
  boolean isStep(double[] z, int columns) {
    double level = Arrays.stream(z, place, z.length).average().orElse(0);
    return IntStream.range(Math.max(1, place - 2), Math.min(z.length, place + 3))
        .anyMatch(t -> (z[Math.min(t - 1 + columns, z.length - 1)] - z[t - 1]) / level > STEP);
  }
}
