package io.saddlestream.bench;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.Simulation;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.linalg.Shape;
import io.saddlestream.regularizer.Bias;
import java.util.Arrays;
import java.util.List;

/** What it costs a wide l1 feed to have no noise level. Means, so that validations count. */
final class UnratedBenchmark implements Benchmark {
  private static final int WINDOW = 20;
  private static final int HORIZON = 200;
  private static final int WINDOWS = 4000;
  private static final double STDDEV = 0.3;

  @Override
  public String name() {
    return "unrated";
  }

  @Override
  public List<Row> run(Bench bench) {
    return List.of(compare("slowly", 0.002), compare("fast", 0.02));
  }

  private static Row compare(String pace, double drift) {
    double unrated = seconds(drift, Double.NaN);
    return Row.faster(
        "An l1 window, 200 × 500, drifting " + pace,
        seconds(drift, STDDEV),
        "the same without a level",
        unrated,
        Double.NaN);
  }

  private static double seconds(double drift, double reported) {
    var feed = new Simulation(1, WINDOW, HORIZON);
    var estimator = new Estimator(Model.builder(Shape.vector(500), Bias.of("l1")).build(), null);
    double[] home = feed.sparse(500, 20);
    double[] truth = home.clone();
    double seconds = 0;
    for (int window = -WINDOWS; window < WINDOWS; window++) {
      feed.drift(truth, drift);
      Arrays.setAll(truth, j -> truth[j] + 0.005 * (home[j] - truth[j]));
      Solution solution = estimator.solve(feed.add(feed.measure(truth, STDDEV), reported));
      seconds += window < 0 ? 0 : solution.health().solveSeconds() / WINDOWS;
    }
    return seconds;
  }
}
