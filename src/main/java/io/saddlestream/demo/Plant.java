package io.saddlestream.demo;

import io.saddlestream.feed.Estimate;
import io.saddlestream.operator.Design;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * A process whose sensitivities drift, seen through sensors in unlike units and one that spikes.
 */
record Plant() implements Scene {
  private static final double[] MEANS = {1013, 420, 60, 20, 7, 0.5};
  private static final double[] SPREADS = {4, 3, 2, 1, 0.6, 0.3};
  private static final double OFFSET = 80;
  private static final int ROWS_IN_MESSAGE = 4;
  private static final int ROWS_TO_A_SPIKE = 50;
  private static final double SPIKE = 200;

  @Override
  public String description() {
    return "Six weights drift, in unlike units. One reading in %d is a spike, and no noise level is sent."
        .formatted(ROWS_TO_A_SPIKE);
  }

  @Override
  public long period() {
    return 50;
  }

  @Override
  public double stddev() {
    return 0.3;
  }

  @Override
  public Exact measure(long time, RandomGenerator random) {
    double[] w = at(time);
    var x = new double[ROWS_IN_MESSAGE * w.length];
    var y = new double[ROWS_IN_MESSAGE];
    Arrays.setAll(y, row -> OFFSET + (random.nextInt(ROWS_TO_A_SPIKE) == 0 ? SPIKE : 0));
    for (int i = 0; i < x.length; i++) {
      int j = i % w.length;
      double swing = SPREADS[j] * random.nextGaussian();
      x[i] = MEANS[j] + swing;
      y[i / w.length] += swing * w[j];
    }
    return new Exact(new Design.Dense(ROWS_IN_MESSAGE, x), y);
  }

  @Override
  public double[] truth(Estimate estimate) {
    return at(estimate.time());
  }

  private static double[] at(long time) {
    var w = new double[MEANS.length];
    Arrays.setAll(
        w, j -> (Math.pow(-1, j) + 0.8 * Math.sin(Scene.phase(time, 90) + j)) / SPREADS[j]);
    return w;
  }
}
