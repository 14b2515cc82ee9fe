package io.saddlestream.feed.screen;

import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * Learns how many rows to rest on, for any prior and without a second solve. If the estimate lags
 * behind the truth, the fresh rows' errors point the way in which it has been moving; if it follows
 * noise, they point back. At the best memory they do neither, as a Kalman filter's innovations are
 * uncorrelated with its past corrections.
 *
 * @param limit the most rows to rest on
 * @param mean the running mean of the estimates, and last of the intercepts; empty at first
 * @param product the sum of innovation times the prediction of the estimate less that mean
 * @param squares the sum of the squares of the latter; both in units of the squared innovation
 */
public record Forgetting(int limit, double[] mean, double product, double squares) {
  public static final Forgetting NEW = new Forgetting(Integer.MAX_VALUE, new double[0], 0, 0);

  /** In standard errors. Too short a memory costs more than too long a one. */
  private static final double LAGS = 3;

  private static final double JITTERS = 1.5;
  private static final double LAGS_FAR = 6;

  /** A slope below this is not worth acting on, however many readings make it certain. */
  private static final double LEAST_SLOPE = 0.2;

  private static final double STEP = 1.6;

  public boolean hasLearned() {
    return mean.length > 0;
  }

  /**
   * After a window.
   *
   * @param innovations of the fresh rows, or NaN
   * @param trend on the same rows, the prediction of the estimate less that of the mean
   * @param variance the usual squared innovation
   * @param rows what the estimate rested on
   * @param least what it needs in any case
   */
  public Forgetting after(
      double[] innovations, double[] trend, double variance, int rows, int least) {
    double fade = Math.exp(-0.5 * innovations.length / rows);
    double sum = fade * product;
    double norm = fade * squares;
    for (int i = 0; i < innovations.length; i++) {
      if (!Double.isNaN(innovations[i])) {
        sum += innovations[i] * trend[i] / variance;
        norm += trend[i] * trend[i] / variance;
      }
    }
    if (!Double.isFinite(sum + norm)) {
      return this;
    }
    double z = Math.abs(sum) > LEAST_SLOPE * norm ? sum / Math.sqrt(norm) : 0;
    if (z > LAGS) {
      return new Forgetting(
          (int) Math.max(least, rows / (z > LAGS_FAR ? STEP * STEP : STEP)), mean, 0, 0);
    }
    if (z < -JITTERS && limit <= STEP * rows) {
      return new Forgetting((int) Math.min(Integer.MAX_VALUE, STEP * limit), mean, 0, 0);
    }
    return new Forgetting(Math.max(limit, least), mean, sum, norm);
  }

  /** With the memory cut to this share of its rows. */
  public Forgetting keeping(double share, int rows) {
    return share < 1 ? new Forgetting((int) Math.ceil(share * rows), mean, 0, 0) : this;
  }

  /** After an estimate that rests on so many rows, of which so many are fresh. */
  public Forgetting including(double[] w, double intercept, int rows, int fresh) {
    double[] next = Arrays.copyOf(w, w.length + 1);
    next[w.length] = intercept;
    double kept = Math.exp(-3.0 * fresh / rows);
    for (int j = 0; j < mean.length; j++) {
      // Cut off, or an entry that has left would shrink into the slow subnormal numbers.
      next[j] += Math.abs(mean[j]) < 1e-200 ? 0 : kept * (mean[j] - next[j]);
    }
    return new Forgetting(limit, next, product, squares);
  }

  /** After a jump: the estimates so far say nothing of the next. */
  public Forgetting restarted() {
    return new Forgetting(limit, new double[0], 0, 0);
  }

  public void write(DataOutput out) throws IOException {
    out.writeInt(limit);
    Binary.write(mean, out);
    out.writeDouble(product);
    out.writeDouble(squares);
  }

  public static Forgetting read(DataInput in) throws IOException {
    return new Forgetting(in.readInt(), Binary.doubles(in), in.readDouble(), in.readDouble());
  }
}
