package io.saddlestream.bench;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Simulation;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Geometry;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.kind.Operators;
import io.saddlestream.regularizer.Bias;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** For each regularizer, starting from the last window against starting from zero. */
final class WarmStartBenchmark implements Benchmark {
  private static final int WINDOW = 20;
  private static final int HORIZON = 200;
  private static final int SETTLING = 20;
  private static final int COUNTED = 100;
  private static final double STDDEV = 0.5;

  private record Means(double error, double iterations) {
    String text() {
      return Row.format("error %.4f, %.0f iterations", error, iterations);
    }
  }

  @Override
  public String name() {
    return "warm-start";
  }

  @Override
  public List<Row> run(Bench bench) {
    var source = new Simulation(1, 1, 1);
    double[] sparse = source.gaussians(500);
    Vectors.multiply(sparse, source.sparse(500, 20), sparse);
    double[] groups = Arrays.copyOf(source.gaussians(25), 500);
    var steps = new double[400];
    Arrays.setAll(steps, j -> Math.sin(2 * Math.floorDiv(j, 50)));
    var squares = new double[400];
    Arrays.setAll(squares, j -> (j / 20 > 11 ? 1 : 0) + (j % 20 > 5 && j / 20 > 3 ? 0.5 : 0));
    return List.of(
        compare("l1", Shape.vector(500), sparse),
        compare("elastic-net", Shape.vector(500), sparse),
        compare("group-l1", Shape.matrix(100, 5), groups),
        compare(
            "l2",
            Shape.vector(190),
            Arrays.stream(source.gaussians(190)).map(v -> v / 5).toArray()),
        compare("tv", Shape.vector(400), steps),
        compare("tv", Shape.matrix(20, 20), squares),
        compareScans(48),
        compare("nuclear", Shape.matrix(15, 20), NuclearBenchmark.lowRank(15, 20, 2)));
  }

  /** On Gaussian rows. */
  private static Row compare(String name, Shape shape, double[] truth) {
    var feed = new Simulation(2, WINDOW, HORIZON);
    List<Horizon> horizons =
        Stream.generate(() -> feed.next(truth, STDDEV)).limit(SETTLING + COUNTED).toList();
    return compare(name + " " + shape, Model.builder(shape, Bias.of(name)), horizons, truth);
  }

  /** On a scanner that turns by the golden angle, with 16 views in the horizon. */
  private static Row compareScans(int size) {
    var truth = new double[size * size];
    for (int i = 0; i < truth.length; i++) {
      double x = 2.0 * (i % size) / size - 1;
      double y = 2.0 * Math.floorDiv(i, size) / size - 1;
      double radius = Math.hypot(x / 0.7, y / 0.9);
      // A skull, its brain and a lesion.
      truth[i] = radius > 1 ? 0 : radius > 0.88 ? 1 : Math.hypot(x - 0.2, y) < 0.2 ? 0.4 : 0.2;
    }
    Model.Builder model =
        Model.builder(Shape.matrix(size, size), Bias.of("tv"))
            .geometry(new Geometry.Parallel(Double.NaN, 1));
    var feed = new Simulation(2, 1, 16);
    var horizons = new ArrayList<Horizon>();
    int bins = 3 * size / 2;
    for (int i = 0; i < SETTLING + COUNTED; i++) {
      var view = new Design.View(111.246 * i % 180);
      var y = new double[bins];
      Operators.of(model.build().instrument(), List.of(new Part(view, bins)), 0, Workers.ONE)
          .apply(truth, y);
      Vectors.addScaled(y, 0.1, feed.gaussians(bins));
      horizons.add(feed.add(new Measurement("", i, view, y, 0.1), 0.1));
    }
    return compare("tv " + model.build().shape() + " from CT views", model, horizons, truth);
  }

  private static Row compare(
      String work, Model.Builder model, List<Horizon> horizons, double[] truth) {
    Means warm = track(model.start(Model.Start.WARM).build(), horizons, truth);
    Means restart = track(model.start(Model.Start.RESTART).build(), horizons, truth);
    return Row.ratio(
        "Warm start, " + work,
        warm.text(),
        "restart",
        restart.text(),
        restart.error() / warm.error(),
        Double.NaN);
  }

  private static Means track(Model model, List<Horizon> horizons, double[] truth) {
    var estimator = new Estimator(model, null);
    horizons.subList(0, SETTLING).forEach(estimator::solve);
    double error = 0;
    double iterations = 0;
    for (Horizon horizon : horizons.subList(SETTLING, horizons.size())) {
      Solution solution = estimator.solve(horizon);
      error += Simulation.error(solution.w(), truth);
      iterations += solution.health().iterations();
    }
    return new Means(error / COUNTED, iterations / COUNTED);
  }
}
