package io.saddlestream.regularizer;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import java.util.Arrays;

/**
 * J over w ≥ 0, where clipping before or after J's prox would give another point.
 *
 * <p>With a multiplier μ ≥ 0 for the constraint, the minimizer is w = prox(v + μ), and μ is found
 * by accelerated steps μ ← max(0, μ − w). Each call goes on from the last one's μ, so the prox
 * becomes exact as the outer iteration settles.
 */
final class Nonnegative implements Regularizer {
  private static final int MOST_STEPS = 10;

  /** Enough, when a step moves μ by this fraction of ‖w − v‖. */
  private static final double TOLERANCE = 1e-4;

  private final Regularizer inner;
  // μ/τ, which is a subgradient and so does not change with the step.
  private final double[] multiplier;
  private final double[] ahead;
  private final double[] w;

  Nonnegative(Regularizer inner, int size) {
    this.inner = inner;
    multiplier = new double[size];
    ahead = new double[size];
    w = new double[size];
  }

  @Override
  public void prox(double[] v, double tau) {
    if (tau == 0) {
      Vectors.clip(v);
      return;
    }
    System.arraycopy(multiplier, 0, ahead, 0, w.length);
    for (int step = 0; step < MOST_STEPS; step++) {
      for (int i = 0; i < w.length; i++) {
        w[i] = v[i] + tau * ahead[i];
      }
      inner.prox(w, tau);
      double momentum = step / (step + 3.0);
      double moved = 0;
      double shrunk = 0;
      for (int i = 0; i < w.length; i++) {
        double next = Math.max(0, ahead[i] - w[i] / tau);
        double shrinkage = (w[i] - v[i]) / tau;
        moved += (next - ahead[i]) * (next - ahead[i]);
        shrunk += shrinkage * shrinkage;
        ahead[i] = next + momentum * (next - multiplier[i]);
        multiplier[i] = next;
      }
      if (moved <= TOLERANCE * TOLERANCE * shrunk) {
        break;
      }
    }
    System.arraycopy(w, 0, v, 0, w.length);
    Vectors.clip(v);
  }

  @Override
  public double value(double[] estimate) {
    return inner.value(estimate);
  }

  @Override
  public double dualNorm(double[] g) {
    return inner.dualNorm(g);
  }

  @Override
  public int complexity(double[] estimate) {
    return inner.complexity(estimate);
  }

  @Override
  public long cost(int p) {
    return MOST_STEPS / 2 * (inner.cost(p) + 4L * p);
  }

  /** The multiplier, then J's own memory. */
  @Override
  public double[] memory() {
    double[] own = inner.memory();
    double[] memory = Arrays.copyOf(multiplier, multiplier.length + own.length);
    System.arraycopy(own, 0, memory, multiplier.length, own.length);
    return memory;
  }

  @Override
  public void restore(double[] memory) {
    if (memory.length < multiplier.length) {
      Arrays.fill(multiplier, 0);
      inner.restore(new double[0]);
    } else {
      System.arraycopy(memory, 0, multiplier, 0, multiplier.length);
      inner.restore(Arrays.copyOfRange(memory, multiplier.length, memory.length));
    }
  }

  @Override
  public Traits traits(Shape shape) {
    return inner.traits(shape);
  }
}
