package io.saddlestream.solver;

import io.saddlestream.linalg.Vectors;
import io.saddlestream.regularizer.series.Innovations;
import org.jspecify.annotations.Nullable;

/**
 * The end of the path for a quadratic J whose rows read single cells: the read cells are met, and
 * the others minimize J. That is a linear system in the gaps, solved by conjugate gradients.
 */
public final class GapFill implements Resumable<GapFill.Result> {
  private static final int MOST_STEPS = 200;

  /**
   * It ends when no gap is further than this from its neighbours' verdict, in deviations of that
   * verdict.
   */
  private static final double TOLERANCE = 0.01;

  /**
   * The filled matrix.
   *
   * @param gradient of J at z, which is −θ on the read cells and zero in the gaps
   */
  public record Result(double[] z, double[] gradient, int steps) {}

  private final Innovations j;
  private final int mostSteps;
  private final double[] z;
  private final double[] gradient;

  /** The inverse curvature in a gap, and 0 in a read cell. */
  private final double[] preconditioner;

  private final double[] direction;
  private double energy = Double.POSITIVE_INFINITY;
  private int steps;

  /**
   * @param start is changed
   */
  public GapFill(Innovations j, double[] start, boolean[] read, int allowed) {
    this.j = j;
    mostSteps = Math.min(MOST_STEPS, allowed);
    z = start;
    gradient = j.gradient(z);
    double[] curvatures = j.curvatures();
    preconditioner = new double[z.length];
    for (int i = 0; i < z.length; i++) {
      preconditioner[i] = read[i] ? 0 : 1 / curvatures[i];
    }
    direction = new double[z.length];
  }

  @Override
  public @Nullable Result advance(long work) {
    var descent = new double[z.length];
    for (long left = Math.max(1, work / j.cost()); left > 0; left--) {
      Vectors.multiply(preconditioner, gradient, descent);
      if (steps >= mostSteps || isSettled(descent)) {
        return new Result(z, gradient, steps);
      }
      double next = Vectors.dot(descent, gradient);
      Vectors.scale(direction, next / energy);
      Vectors.addScaled(direction, -1, descent);
      energy = next;
      double[] change = j.hessianTimes(direction);
      double length = energy / Vectors.dot(direction, change);
      Vectors.addScaled(z, length, direction);
      Vectors.addScaled(gradient, length, change);
      steps++;
    }
    return null;
  }

  private boolean isSettled(double[] descent) {
    for (int i = 0; i < descent.length; i++) {
      if (descent[i] * gradient[i] > TOLERANCE * TOLERANCE) {
        return false;
      }
    }
    return true;
  }
}
