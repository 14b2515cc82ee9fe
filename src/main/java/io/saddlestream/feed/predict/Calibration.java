package io.saddlestream.feed.predict;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * An adaptive conformal interval. Its half-width is a factor times the recent size of the errors. A
 * miss raises the factor's logarithm by nine steps and a hit lowers it by one, so that, whatever
 * the errors' law and however it drifts, the share of misses tends to a tenth (Gibbs and Candès,
 * 2021; Angelopoulos, Candès and Tibshirani, 2023).
 *
 * @param spread the mean absolute error of recent complete rows
 * @param gapFactor a further factor of at least 1, which rows that lack predictors tune alone
 * @param scored the complete rows that have been scored
 * @param lastWasWild whether the last of them was off by more than a lone error counts for
 */
record Calibration(
    double spread, double factor, double gapFactor, long scored, boolean lastWasWild) {
  static final double MISSES = 0.1;

  /** The 95th percentile of the standard normal law. */
  static final double Z = 1.6449;

  /** The normal law's mean absolute value. */
  private static final double MEAN_SIZE = 0.7979;

  private static final double SPREAD_RATE = 0.05;
  private static final double LEAST_STEP = 0.03;

  /**
   * That of uniform errors. Errors that shrink as a feed learns would drive the factor lower, to
   * rise only slowly.
   */
  private static final double LEAST_FACTOR = 1.8;

  /** A lone error counts for at most so many spreads, so that one wrong y widens little. */
  private static final double LONE_ERROR = 6;

  /** Before any row is scored, errors are taken for normal, with this margin. */
  static Calibration of(double margin) {
    return new Calibration(margin / Z * MEAN_SIZE, Z / MEAN_SIZE, 1, 0, false);
  }

  double margin() {
    return factor * spread;
  }

  /** For a row whose missing predictors add this variance; NaN stands for a complete row. */
  double margin(double gapVariance) {
    return Double.isNaN(gapVariance)
        ? margin()
        : gapFactor * Math.sqrt(margin() * margin() + Z * Z * gapVariance);
  }

  /**
   * The error is judged by today's interval, and not by the one that was given out: late values
   * come in bursts, and would all push the factor the same way.
   */
  Calibration after(double error, double gapVariance) {
    double size = Math.abs(error);
    boolean missed = size > margin(gapVariance);
    double change =
        Math.exp(Math.max(LEAST_STEP, 0.4 / Math.sqrt(scored + 4.0)) * ((missed ? 1 : 0) - MISSES));
    if (!Double.isNaN(gapVariance)) {
      return new Calibration(
          spread, factor, Math.max(1, Math.min(gapFactor * change, 1e6)), scored, lastWasWild);
    }
    double counted = lastWasWild || scored < 3 ? size : Math.min(size, LONE_ERROR * spread);
    double rate = Math.max(SPREAD_RATE, 1.0 / (scored + 2));
    return new Calibration(
        spread + rate * (counted - spread),
        Math.max(LEAST_FACTOR, Math.min(factor * change, 100)),
        gapFactor,
        scored + 1,
        size > LONE_ERROR * spread);
  }

  void write(DataOutput out) throws IOException {
    out.writeDouble(spread);
    out.writeDouble(factor);
    out.writeDouble(gapFactor);
    out.writeLong(scored);
    out.writeBoolean(lastWasWild);
  }

  static Calibration read(DataInput in) throws IOException {
    return new Calibration(
        in.readDouble(), in.readDouble(), in.readDouble(), in.readLong(), in.readBoolean());
  }
}
