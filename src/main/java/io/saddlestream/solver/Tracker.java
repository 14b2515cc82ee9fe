package io.saddlestream.solver;

import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.operator.Preconditioner;
import io.saddlestream.regularizer.Regularizer;
import java.util.Arrays;

/**
 * Follows an image through a stream with one step of the iteration on each window's fresh rows.
 * Their θ starts at zero, and the dual step is preconditioned, so the step is
 *
 * <pre>
 *   w ← prox_τJ(w − g XᵀP(Xw − y))
 * </pre>
 *
 * <p>No row is used again and again, so the noise is never fitted. The gain g is the share of ⟨r,
 * Pr⟩ that the noise does not explain, as in a Kalman filter, and τ is in proportion to the step.
 *
 * <p>Both have a factor that is learned. Three images are kept, whose factors lie about the current
 * ones; the factors move toward those of the image that predicts the fresh rows best, and the
 * estimate is the mean of the three.
 */
public final class Tracker {

  public static final int IMAGES = 3;

  /** Each image's offset in the logarithms of the gain's factor and of τ's: a triangle. */
  private static final double[] GAIN_OFFSETS = {0.35, -0.35, 0};

  private static final double[] SMOOTHING_OFFSETS = {-0.2, -0.2, 0.4};

  // Where the two factors start, how fast their logarithms move, and how far.
  private static final double GAIN = 1.4;
  private static final double SMOOTHING = 1.2;
  private static final double RATE = 0.4;
  private static final double LEAST_FACTOR = -2.5;
  private static final double GREATEST_FACTOR = 3;

  /** The logarithm of τ's factor where it is not learned. */
  private static final double SMOOTHING_ALONE = 0.7;

  /** The noise is never taken to explain all of the residual. */
  private static final double LEAST_SHARE = 0.04;

  /** Rows that have been seen raise the logarithm of τ's factor by at most this. */
  private static final double MOST_RAISE = 2;

  /** The loss of fewer rows than this is averaged with the usual one. */
  private static final double FEW_ROWS = 500;

  /** The usual loss is that of about so many windows. */
  private static final double USUAL_WINDOWS = 10;

  /** After a start or a jump, the usual loss falls with the loss, to this many times it. */
  private static final double FALL = 2;

  /** A loss of this many times the usual one is a jump. */
  private static final double JUMP = 6;

  /**
   * One window's rows.
   *
   * @param weights 0 for a missing reading, and otherwise up to 1
   * @param variances of each reading's noise; NaN if that is unknown
   * @param predicted by the mean of the images before the step
   * @param leastGain that forgets the rows which have left the horizon
   */
  public record Rows(
      LinearOperator x,
      Preconditioner p,
      double[] y,
      double[] weights,
      double[] variances,
      double[] predicted,
      double leastGain) {}

  /**
   * All that goes from one window to the next.
   *
   * @param prox the dual state of J's prox
   * @param gain the logarithm of the gain's factor; likewise {@code smoothing} for τ
   * @param spread the running mean of the squared differences between the images' losses
   * @param loss the usual ⟨r, Pr⟩, as the variance of white noise that would cause it; 0 at first
   */
  public record State(
      double[][] images, double[] prox, double gain, double smoothing, double spread, double loss) {
    public static State at(double[] w) {
      var images = new double[IMAGES][];
      Arrays.fill(images, w);
      return new State(images, new double[0], 0, 0, 0, 0);
    }

    /** One image, which costs a third and learns no factors. */
    public static State alone(double[] w) {
      return new State(new double[][] {w}, new double[0], 0, SMOOTHING_ALONE, 0, 0);
    }

    /** With as many images as a stream needs. */
    public State completed() {
      return images.length == IMAGES
          ? this
          : new State(at(images[0]).images, prox, gain, smoothing, spread, loss);
    }

    public State withSmoothing(double logarithm) {
      return new State(images, prox, gain, logarithm, spread, loss);
    }

    /** The other state, with images that lie this share of the way to its own. */
    public State toward(State other, double share) {
      var mixed = new double[images.length][images[0].length];
      for (int k = 0; k < images.length; k++) {
        Vectors.addScaled(mixed[k], 1 - share, images[k]);
        Vectors.addScaled(mixed[k], share, other.images[k]);
      }
      return new State(mixed, other.prox, other.gain, other.smoothing, other.spread, other.loss);
    }

    /** The estimate. */
    public double[] mean() {
      var mean = new double[images[0].length];
      for (double[] image : images) {
        Vectors.addScaled(mean, 1.0 / images.length, image);
      }
      return mean;
    }
  }

  /**
   * What a window gives.
   *
   * @param gain the share of the fresh rows' residual that was taken, from 0 to 1
   * @param jumped whether they contradict the previous estimate
   * @param discrepancy their loss before the step over that of their noise; NaN if that is unknown
   */
  public record Step(State state, double gain, boolean jumped, double discrepancy) {}

  private Tracker() {}

  public static Step step(State before, Rows rows, Regularizer j) {
    LinearOperator x = rows.x();
    double white = 0;
    double noise = 0;
    int count = 0;
    for (int i = 0; i < x.rows(); i++) {
      double weight = rows.weights()[i];
      if (weight > 0) {
        white += weight * weight * rows.p().diagonal(i);
        noise += weight * weight * rows.p().diagonal(i) * rows.variances()[i];
        count++;
      }
    }
    int kept = before.images().length;
    double apart = kept > 1 ? 1 : 0;
    var duals = new double[kept][x.rows()];
    var losses = new double[kept];
    for (int k = 0; k < kept; k++) {
      if (kept > 1) {
        x.apply(before.images()[k], duals[k]);
      } else {
        duals[k] = rows.predicted().clone();
      }

      losses[k] = dualStep(rows, duals[k]);
    }
    double loss = Vectors.mean(losses) / white;
    if (!(loss > 0 && Double.isFinite(loss))) {
      return new Step(before, rows.leastGain(), false, Double.NaN);
    }
    double usual = before.loss() == 0 ? loss : before.loss();
    double beyondChance = loss / (1 + 3 * Math.sqrt(2.0 / count));
    double current = Math.max(beyondChance, usual + count / (count + FEW_ROWS) * (loss - usual));
    // Without a noise level, half of the usual loss stands for it, and the factor learns the rest.
    double variance = Double.isNaN(noise) ? usual / 2 : noise / white;
    double wanted =
        GAIN * StrictMath.exp(before.gain()) * Math.max(LEAST_SHARE, 1 - variance / current);
    double seen = Math.sqrt(Math.min(1, (double) count / x.columns()));

    j.restore(before.prox());
    var images = new double[kept][x.columns()];
    double taken = 0;
    for (int k = 0; k < kept; k++) {
      double gain =
          Math.min(
              1,
              Math.max(rows.leastGain(), Math.min(1, wanted))
                  * StrictMath.exp(apart * GAIN_OFFSETS[k]));
      double smoothing =
          SMOOTHING * StrictMath.exp(before.smoothing() + apart * SMOOTHING_OFFSETS[k]);
      double[] w = images[k];
      x.adjoint(duals[k], w);
      double length = Vectors.norm(w);
      // Without noise, this multiple of the step leads nearest to every image that fits the rows.
      double step = length > 0 ? gain * Math.min(2, losses[k] / length / length) : 0;
      double[] old = before.images()[k];
      for (int i = 0; i < w.length; i++) {
        w[i] = old[i] - step * w[i];
      }
      j.prox(w, smoothing * seen * step * length / Math.sqrt(w.length));
      taken += gain / kept;
    }

    double towardGain = 0;
    double towardSmoothing = 0;
    for (int k = 0; k < kept; k++) {
      towardGain += apart * GAIN_OFFSETS[k] * (1 - losses[k] / white / loss);
      towardSmoothing += apart * SMOOTHING_OFFSETS[k] * (1 - losses[k] / white / loss);
    }
    double square = towardGain * towardGain + towardSmoothing * towardSmoothing;
    double spread = before.spread() == 0 ? square : 0.9 * before.spread() + 0.1 * square;
    double rate = spread > 0 ? RATE * Math.min(seen, 0.5) / Math.sqrt(spread) : 0;
    // A factor whose gain is at a bound already would only drift.
    boolean bound = towardGain > 0 ? wanted >= 1 : wanted <= rows.leastGain();
    var after =
        new State(
            images,
            j.memory(),
            bound ? before.gain() : within(before.gain() + rate * towardGain),
            within(before.smoothing() + rate * towardSmoothing),
            spread,
            Math.min(usual + (loss - usual) / USUAL_WINDOWS, FALL * Math.max(loss, current)));
    boolean jumped = beyondChance > JUMP * Math.max(usual, variance);
    return new Step(after, taken, jumped, loss * white / noise);
  }

  /**
   * A step on rows that have been seen. They cannot tell what predicts well, so the discrepancy
   * principle steers τ's factor instead: it grows while they are fitted more closely than their
   * noise.
   *
   * @param learned the logarithm of τ's factor, as fresh rows had it
   */
  public static State revisit(State before, Rows rows, Regularizer j, double learned) {
    Step step = step(before, rows, j);
    double change =
        Double.isFinite(step.discrepancy()) && step.discrepancy() > 0
            ? -StrictMath.log(step.discrepancy())
            : 0;
    double smoothing =
        Math.max(learned, Math.min(learned + MOST_RAISE, before.smoothing() + change));
    return new State(
        step.state().images(),
        step.state().prox(),
        before.gain(),
        smoothing,
        before.spread(),
        before.loss());
  }

  /** Roughly the multiplications in a step, of which the prox takes some tens for each pixel. */
  public static long cost(LinearOperator x) {
    return IMAGES * (2 * x.cost() + 100L * x.columns());
  }

  /** Replaces Xw by θ = P(Xw − y), under the weights, and returns its product with the residual. */
  private static double dualStep(Rows rows, double[] theta) {
    double[] r = theta.clone();
    Vectors.addScaled(r, -1, rows.y());
    Vectors.multiply(rows.weights(), r, theta);
    rows.p().apply(theta);
    Vectors.multiply(rows.weights(), theta, theta);
    return Vectors.dot(r, theta);
  }

  private static double within(double logarithm) {
    return Math.max(LEAST_FACTOR, Math.min(GREATEST_FACTOR, logarithm));
  }
}
