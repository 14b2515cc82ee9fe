package io.saddlestream.feed;

import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Random;

/** A feed of Gaussian rows whose truth and noise the caller sets, one message to a window. */
public final class Simulation {
  private final Random random;
  private final int window;
  private final int windowsInHorizon;
  private final Deque<Horizon.Segment> segments = new ArrayDeque<>();
  private long rows;

  public Simulation(long seed, int window, int horizon) {
    random = new Random(seed);
    this.window = window;
    windowsInHorizon = horizon / window;
  }

  public double[] gaussians(int count) {
    var values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] = random.nextGaussian();
    }
    return values;
  }

  /** A truth with {@code support} entries of ±1. */
  public double[] sparse(int unknowns, int support) {
    var truth = new double[unknowns];
    random
        .ints(0, unknowns)
        .distinct()
        .limit(support)
        .forEach(j -> truth[j] = random.nextBoolean() ? 1 : -1);
    return truth;
  }

  /** Moves each non-zero by a Gaussian step. */
  public void drift(double[] truth, double step) {
    for (int j = 0; j < truth.length; j++) {
      truth[j] += truth[j] == 0 ? 0 : step * random.nextGaussian();
    }
  }

  /** The next window's readings, which report their true noise level. */
  public Measurement measure(double[] truth, double stddev) {
    double[] x = gaussians(window * truth.length);
    double[] y = gaussians(window);
    Vectors.scale(y, stddev);
    for (int i = 0; i < window; i++) {
      for (int j = 0; j < truth.length; j++) {
        y[i] += x[i * truth.length + j] * truth[j];
      }
    }
    return new Measurement("feed", rows, new Design.Dense(window, x), y, stddev);
  }

  /** The horizon after the next window. */
  public Horizon next(double[] truth, double stddev) {
    return add(measure(truth, stddev), stddev);
  }

  /** The horizon after this message, with the noise level that is reported for it. */
  public Horizon add(Measurement measurement, double reported) {
    long first = rows;
    rows += measurement.y().length;
    segments.addLast(new Horizon.Segment(first, measurement, reported));
    if (segments.size() > windowsInHorizon) {
      segments.removeFirst();
    }
    return new Horizon(List.copyOf(segments), first, Double.NaN, 0, 0);
  }

  /** ‖w − truth‖ / ‖truth‖. */
  public static double error(double[] w, double[] truth) {
    double[] difference = w.clone();
    Vectors.addScaled(difference, -1, truth);
    return Vectors.norm(difference) / Vectors.norm(truth);
  }
}
