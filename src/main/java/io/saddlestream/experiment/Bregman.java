package io.saddlestream.experiment;

import static io.saddlestream.experiment.Finding.text;

import io.saddlestream.experiment.Finding.Verdict;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.plot.Axis;
import io.saddlestream.plot.Chart;
import io.saddlestream.plot.Chart.Style;
import io.saddlestream.regularizer.Regularizer;
import io.saddlestream.solver.ChambollePock;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * For l1 the Bregman divergence is zero as soon as the signs are right, so it says little of the
 * distance. The claim holds if it vanishes for good while the distance is a million times larger.
 */
final class Bregman {
  private static final int ITERATIONS = 3000;
  private static final int NON_ZEROS = 20;

  /** Relative to ‖w*‖₁; the accuracy of θ* allows no less. */
  private static final double ZERO = 1e-11;

  private Bregman() {}

  static List<Finding> run(Lab lab, String name) throws IOException {
    Planted problem = Planted.sparse(200, 500, NON_ZEROS, lab.random(0));
    Saddle saddle = Saddle.of(problem, 100_000);
    Regularizer j = problem.j();
    double value = j.value(saddle.w());
    ChambollePock iteration =
        problem.iteration(problem.y(), problem.steps(StepRatio.EQUAL, problem.y()));
    double[] distance = new double[ITERATIONS];
    double[] residual = new double[ITERATIONS];
    double[] divergence = new double[ITERATIONS];
    var rows = new ArrayList<List<?>>();
    int vanished = 0;
    for (int k = 0; k < ITERATIONS; k++) {
      iteration.step();
      double[] w = iteration.w();
      distance[k] = Vectors.distance(w, saddle.w()) / Vectors.norm(saddle.w());
      residual[k] = iteration.residual() / Vectors.norm(problem.y());
      divergence[k] = Math.abs(saddle.bregman(j.value(w), value, w)) / value;
      vanished = divergence[k] > ZERO ? k + 1 : vanished;
      rows.add(List.of(k + 1, distance[k], residual[k], divergence[k]));
    }
    double[] ks = Curves.iterations(ITERATIONS);
    var chart =
        new Chart(
                "Exact data, " + NON_ZEROS + " non-zeros of 500, 200 rows",
                Axis.log("iteration"),
                Axis.log("relative size"))
            .add("‖w − w*‖", Style.LINE, ks, distance)
            .add("‖Xw − y‖", Style.LINE, ks, residual)
            .add("Bregman divergence", Style.LINE, ks, divergence);
    lab.plot(name, List.of(chart));
    lab.csv(name, "iteration,distance,residual,divergence", rows);
    String claim = "The Bregman divergence vanishes before the distance does";
    if (vanished == ITERATIONS) {
      return List.of(
          new Finding(claim, Verdict.FAILS, "It is not zero after " + ITERATIONS + " iterations."));
    }
    return List.of(
        new Finding(
            claim,
            Verdict.of(distance[vanished] > 1e6 * ZERO, distance[vanished] > 1e3 * ZERO),
            text(
                "From iteration %d on it is below %.0e of ‖w*‖₁; the distance is then %.1e of ‖w*‖.",
                vanished + 1, ZERO, distance[vanished])));
  }
}
