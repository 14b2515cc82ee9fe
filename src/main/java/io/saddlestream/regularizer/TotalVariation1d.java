package io.saddlestream.regularizer;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * J = Σ |w[i+1] − w[i]|, which favours few jumps.
 *
 * <p>The prox is exact and takes linear time, by Johnson's dynamic programme. The least cost of the
 * first i entries, as a function of w[i], has a piecewise linear derivative. Going on to the next
 * entry clips that derivative to ±τ, which drops knots at both ends and adds one at each.
 */
final class TotalVariation1d implements Regularizer {
  private final boolean nonnegative;
  // A double-ended queue of knots, each with what it adds to the derivative's slope and offset.
  private final double[] knots;
  private final double[] slopes;
  private final double[] offsets;
  // Given w[i+1], the best w[i] is the nearest point between these.
  private final double[] lowest;
  private final double[] highest;

  TotalVariation1d(int length, boolean nonnegative) {
    this.nonnegative = nonnegative;
    knots = new double[2 * length];
    slopes = new double[2 * length];
    offsets = new double[2 * length];
    lowest = new double[length];
    highest = new double[length];
  }

  @Override
  public double value(double[] w) {
    double sum = 0;
    for (int i = 1; i < w.length; i++) {
      sum += Math.abs(w[i] - w[i - 1]);
    }
    return sum;
  }

  @Override
  public void prox(double[] v, double tau) {
    double mean = Vectors.mean(v);
    if (tau >= largestPartialSum(v, mean)) {
      // Also keeps a huge τ from rounding v away.
      Arrays.fill(v, mean);
    } else {
      sweep(v, tau);
    }
    if (nonnegative) {
      // Clipping never reverses a jump, so it can follow the prox.
      Vectors.clip(v);
    }
  }

  private void sweep(double[] v, double tau) {
    int last = v.length - 1;
    int head = v.length;
    int tail = head - 1;
    for (int i = 0; i <= last; i++) {
      double inherited = i == 0 ? 0 : tau;
      // The last entry has no successor to be clipped for: it lies where the derivative is zero.
      double level = i == last ? 0 : tau;
      double slope = 1;
      double offset = -v[i] - inherited;
      for (; head <= tail && slope * knots[head] + offset <= -level; head++) {
        slope += slopes[head];
        offset += offsets[head];
      }
      lowest[i] = (-level - offset) / slope;
      double upperSlope = 1;
      double upperOffset = -v[i] + inherited;
      for (; head <= tail && upperSlope * knots[tail] + upperOffset >= level; tail--) {
        upperSlope -= slopes[tail];
        upperOffset -= offsets[tail];
      }
      highest[i] = (level - upperOffset) / upperSlope;
      put(--head, lowest[i], slope, offset + level);
      put(++tail, highest[i], -upperSlope, level - upperOffset);
    }
    v[last] = lowest[last];
    for (int i = last - 1; i >= 0; i--) {
      v[i] = Math.max(lowest[i], Math.min(highest[i], v[i + 1]));
    }
  }

  private void put(int place, double knot, double slope, double offset) {
    knots[place] = knot;
    slopes[place] = slope;
    offsets[place] = offset;
  }

  /** Exact for g of mean zero. J is blind to the mean, which counts as no subgradient exceeds 2. */
  @Override
  public double dualNorm(double[] g) {
    return Math.max(largestPartialSum(g, Vectors.mean(g)), Vectors.maxAbs(g) / 2);
  }

  private static double largestPartialSum(double[] x, double mean) {
    double sum = 0;
    double largest = 0;
    for (int i = 0; i < x.length - 1; i++) {
      sum += x[i] - mean;
      largest = Math.max(largest, Math.abs(sum));
    }
    return largest;
  }

  @Override
  public int complexity(double[] w) {
    int jumps = 0;
    for (int i = 1; i < w.length; i++) {
      jumps += w[i] != w[i - 1] ? 1 : 0;
    }
    return jumps;
  }

  @Override
  public long cost(int p) {
    return 20L * p;
  }

  @Override
  public Traits traits(Shape shape) {
    return new VariationTraits(0.3, List.of(0.3), false, true, shape.width());
  }
}
