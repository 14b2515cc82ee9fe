package io.saddlestream.bench;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Simulation;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.Bias;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** One window of a slowly drifting l1 feed, against a warm-started Lasso. */
final class WindowBenchmark implements Benchmark {
  private static final String WORK = "One window of an l1 feed, 200 × 500";
  private static final String PEER = "scikit-learn's warm Lasso, tuned penalty, with a refit";
  private static final int WINDOW = 20;
  private static final int HORIZON = 200;
  private static final int WINDOWS = 10_000;
  private static final int TIMED = 200;

  @Override
  public String name() {
    return "window";
  }

  @Override
  public List<Row> run(Bench bench) throws Exception {
    var feed = new Simulation(1, WINDOW, HORIZON);
    var estimator = new Estimator(Model.builder(Shape.vector(500), Bias.of("l1")).build(), null);
    double[] truth = feed.sparse(500, 20);
    var messages = new ArrayList<Measurement>();
    var truths = new ArrayList<double[]>();
    var times = new ArrayList<Double>();
    double error = 0;
    for (int left = WINDOWS; left > 0; left--) {
      feed.drift(truth, 0.002);
      Measurement message = feed.measure(truth, 0.3);
      Solution solution = estimator.solve(feed.add(message, 0.3));
      if (left < TIMED + HORIZON / WINDOW) {
        messages.add(message);
      }
      if (left <= TIMED) {
        truths.add(truth.clone());
        times.add(solution.health().solveSeconds());
        error += Simulation.error(solution.w(), truth) / TIMED;
      }
    }
    Optional<double[]> lasso =
        new Peer(bench)
            .with("x", join(messages.stream().map(each -> ((Design.Dense) each.design()).values())))
            .with("y", join(messages.stream().map(Measurement::y)))
            .with("truths", join(truths.stream()))
            .python("sklearn", "lasso.py", WINDOW, HORIZON);
    if (lasso.isEmpty()) {
      return List.of(Row.alone(WORK, Timing.median(times), PEER));
    }
    double theirs = lasso.get()[1];
    return List.of(
        Row.faster(WORK, Timing.median(times), PEER, lasso.get()[0], 2),
        Row.ratio(
            "Its error",
            Row.format("%.4f", error),
            "the same",
            Row.format("%.4f", theirs),
            theirs / error,
            1));
  }

  private static double[] join(Stream<double[]> parts) {
    return parts.flatMapToDouble(Arrays::stream).toArray();
  }
}
