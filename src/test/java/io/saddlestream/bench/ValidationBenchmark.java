package io.saddlestream.bench;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.Bias;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A fit to sparse text with no noise level, against glmnet's path, validated on one fold as ours is
 * at this size.
 */
final class ValidationBenchmark implements Benchmark {
  private static final String PEER =
      "glmnet: a path on four fifths, scored on the rest, then one on all";

  @Override
  public String name() {
    return "validation";
  }

  @Override
  public List<Row> run(Bench bench) throws Exception {
    List<Measurement> rows =
        bench.text().isPresent() ? Inputs.read(bench.text().get()) : Inputs.text(5600, 7500);
    int columns =
        1 + rows.stream().flatMapToInt(row -> Arrays.stream(x(row).indices())).max().orElse(0);
    Horizon training =
        Horizon.of(
            IntStream.range(0, rows.size()).filter(i -> i % 4 != 3).mapToObj(rows::get).toList());
    Model model = Model.builder(Shape.vector(columns), Bias.of("l1")).intercept(true).build();
    double seconds = Timing.seconds(() -> new Estimator(model, null).solve(training));
    Solution fit = new Estimator(model, null).solve(training);
    double error =
        IntStream.range(0, rows.size())
            .filter(i -> i % 4 == 3)
            .mapToDouble(i -> squaredError(fit, rows.get(i)))
            .average()
            .orElseThrow();

    Optional<double[]> glmnet =
        new Peer(bench)
            .with("y", rows.stream().mapToDouble(row -> row.y()[0]).toArray())
            .with(
                "rows",
                IntStream.range(0, rows.size())
                    .flatMap(i -> Arrays.stream(x(rows.get(i)).indices()).map(j -> i))
                    .asDoubleStream()
                    .toArray())
            .with(
                "columns",
                rows.stream()
                    .flatMapToInt(row -> Arrays.stream(x(row).indices()))
                    .asDoubleStream()
                    .toArray())
            .with(
                "values",
                rows.stream().flatMapToDouble(row -> Arrays.stream(x(row).values())).toArray())
            .r("glmnet", "glmnet.R", columns);
    String work = "A validated fit to sparse text, " + training.segments().size() + " × " + columns;
    if (glmnet.isEmpty()) {
      return List.of(Row.alone(work, seconds, PEER));
    }
    double theirs = glmnet.get()[1];
    return List.of(
        Row.faster(work, seconds, PEER, glmnet.get()[0], 1),
        Row.ratio(
            "Its test MSE",
            Row.format("%.4f", error),
            "the same",
            Row.format("%.4f", theirs),
            theirs / error,
            Double.NaN));
  }

  private static Design.Sparse x(Measurement row) {
    return (Design.Sparse) row.design();
  }

  private static double squaredError(Solution fit, Measurement row) {
    double error = fit.intercept() - row.y()[0];
    for (int k = 0; k < x(row).indices().length; k++) {
      error += x(row).values()[k] * fit.w()[x(row).indices()[k]];
    }
    return error * error;
  }
}
