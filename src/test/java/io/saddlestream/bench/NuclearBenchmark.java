package io.saddlestream.bench;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Simulation;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.Bias;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** One iteration of a matrix completion, against the full SVD that a plain prox would need. */
final class NuclearBenchmark implements Benchmark {
  private static final String WORK = "One nuclear-norm iteration, 200 × 500 of rank 5";
  private static final String PEER = "NumPy's SVD";
  private static final int HEIGHT = 200;
  private static final int WIDTH = 500;

  @Override
  public String name() {
    return "nuclear";
  }

  @Override
  public List<Row> run(Bench bench) throws Exception {
    double[] noisy = Inputs.noisy(lowRank(HEIGHT, WIDTH, 5), 0.1);
    var random = new Random(3);
    double[] seen =
        Arrays.stream(noisy).map(y -> random.nextDouble() < 0.4 ? y : Double.NaN).toArray();
    Horizon horizon = Horizon.of(List.of(new Measurement("", 0, new Design.Frame(), seen, 0.1)));
    Model model = Model.builder(Shape.matrix(HEIGHT, WIDTH), Bias.of("nuclear")).build();
    // A whole solve is timed, so that its set-up and its dearest iterations count too.
    int iterations = new Estimator(model, null).solve(horizon).health().iterations();
    double seconds = Timing.seconds(() -> new Estimator(model, null).solve(horizon)) / iterations;
    return List.of(
        new Peer(bench)
            .with("matrix", noisy)
            .python("numpy", "svd.py", HEIGHT)
            .map(svd -> Row.faster(WORK, seconds, PEER, svd[0], 5))
            .orElse(Row.alone(WORK, seconds, PEER)));
  }

  static double[] lowRank(int height, int width, int rank) {
    var source = new Simulation(1, 1, 1);
    var matrix = new double[height * width];
    for (int k = 0; k < rank; k++) {
      double[] left = source.gaussians(height);
      double[] right = source.gaussians(width);
      for (int i = 0; i < matrix.length; i++) {
        matrix[i] += left[i / width] * right[i % width];
      }
    }
    return matrix;
  }
}
