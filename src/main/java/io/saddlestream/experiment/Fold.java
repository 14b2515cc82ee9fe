package io.saddlestream.experiment;

import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.operator.Norms;
import io.saddlestream.regularizer.L1;
import io.saddlestream.solver.ChambollePock;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;

/** One split of a table, on which paths are fitted, timed and scored. */
record Fold(SparseTable training, LinearOperator heldOut, double[] heldOutY) {
  /**
   * A value for each point of a path.
   *
   * @param errors the mean squared error on the held-out rows
   * @param seconds the processor time from the start to that point, without the scoring
   */
  record Score(double[] errors, double[] seconds) {}

  static List<Fold> split(SparseTable table, int parts, Random random) {
    int[] order = Planted.sample(table.rows().size(), table.rows().size(), random);
    var folds = new ArrayList<Fold>();
    for (int part = 0; part < parts; part++) {
      int mine = part;
      SparseTable held = table.select(i -> order[i] % parts == mine);
      folds.add(new Fold(table.select(i -> order[i] % parts != mine), held.x(), held.y()));
    }
    return folds;
  }

  /**
   * The optimization path, of the last iterates or their running mean. The norm is on the clock.
   */
  Score iterate(StepRatio ratio, boolean averaged, int iterations) {
    LinearOperator x = training.x();
    double[] y = training.y();
    long start = now();
    var j = new L1(false);
    double[] mean = new double[x.columns()];
    if (j.dualNorm(Planted.adjoint(x, y)) == 0) {
      return score(iterations, start, k -> mean);
    }
    var iteration = new ChambollePock(x, y, j, ratio.steps(x, Norms.bound(x), j, y));
    return score(
        iterations,
        start,
        k -> {
          iteration.step();
          if (!averaged) {
            return iteration.w();
          }
          Vectors.scale(mean, k / (k + 1.0));
          Vectors.addScaled(mean, 1 / (k + 1.0), iteration.w());
          return mean;
        });
  }

  /** The regularization path, at these shares of the least λ that gives w = 0. */
  Score lasso(double[] shares, Runnable onUnfinished) {
    double largest = Vectors.maxAbs(Planted.adjoint(training.x(), training.y()));
    var lasso = new Lasso(training);
    return score(
        shares.length,
        now(),
        t -> {
          if (largest > 0 && !lasso.solve(shares[t] * largest)) {
            onUnfinished.run();
          }
          return lasso.w();
        });
  }

  private Score score(int points, long start, IntFunction<double[]> next) {
    var score = new Score(new double[points], new double[points]);
    long spent = now() - start;
    for (int k = 0; k < points; k++) {
      long before = now();
      double[] w = next.apply(k);
      spent += now() - before;
      score.seconds[k] = spent / 1e9;
      score.errors[k] =
          Math.pow(Vectors.distance(Planted.apply(heldOut, w), heldOutY), 2) / heldOutY.length;
    }
    return score;
  }

  /** This thread's processor time, which other work on the machine hardly changes. */
  private static long now() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }
}
