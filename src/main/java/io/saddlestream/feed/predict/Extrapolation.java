package io.saddlestream.feed.predict;

import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * How much of a prediction's step beyond all earlier targets comes true. It is all of it for a
 * target that trends, and none for one that meets a limit. Immutable.
 *
 * @param products below and above, the fading sums of such steps times the real ones, in widths of
 *     the range
 * @param squares likewise of their squares
 */
record Extrapolation(double[] products, double[] squares) {
  static final Extrapolation NONE = new Extrapolation(new double[2], new double[2]);

  /**
   * A model that leaves less than the first share of the target's variance is believed at once, and
   * one that leaves more than the second not at all.
   */
  private static final double GOOD = 0.05;

  private static final double POOR = 0.25;

  /** That belief is as firm as after one step of this size. */
  private static final double PRIOR_STEP = 0.03;

  /** A poor model's steps level off at this size. */
  private static final double REACH = 0.15;

  private static final double FADE = 0.95;

  /**
   * The prediction, with the share of its step beyond the range that may be believed of a model
   * that leaves this share of the variance.
   */
  double tempered(double y, double min, double max, double unexplained) {
    if (!(unexplained > GOOD) || !(max > min)) {
      return y;
    }
    double doubt = doubt(unexplained);
    double edge = Math.max(min, Math.min(max, y));
    int side = y > edge ? 1 : 0;
    double share =
        (products[side] + (1 - doubt) * PRIOR_STEP * PRIOR_STEP)
            / (squares[side] + PRIOR_STEP * PRIOR_STEP);
    return edge
        + Math.max(0, Math.min(1, share))
            * (y - edge)
            / (1 + doubt * Math.abs(y - edge) / (REACH * (max - min)));
  }

  /** From 0 for a good model to 1 for a poor one. */
  static double doubt(double unexplained) {
    return unexplained > GOOD ? Math.min(1, (unexplained - GOOD) / (POOR - GOOD)) : 0;
  }

  /** After this target came for this prediction, while the targets before it had this range. */
  Extrapolation with(double predicted, double y, double min, double max) {
    double edge = Math.max(min, Math.min(max, predicted));
    if (predicted == edge || !(max > min)) {
      return this;
    }
    int side = predicted > edge ? 1 : 0;
    double step = (predicted - edge) / (max - min);
    var next = new Extrapolation(products.clone(), squares.clone());
    next.products[side] = FADE * products[side] + step * (y - edge) / (max - min);
    next.squares[side] = FADE * squares[side] + step * step;
    return next;
  }

  void write(DataOutput out) throws IOException {
    Binary.write(products, out);
    Binary.write(squares, out);
  }

  static Extrapolation read(DataInput in) throws IOException {
    return new Extrapolation(Binary.doubles(in), Binary.doubles(in));
  }
}
