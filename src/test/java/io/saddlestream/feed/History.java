package io.saddlestream.feed;

import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.Bias;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;

/** A regression's whole history, which a test spoils before it is streamed in windows of 20. */
public final class History {
  static final int WINDOW = 20;

  public final double[][] x;
  public final double[][] truth;
  final double[] noise;
  public final double[] y;
  private final Simulation source;

  /** Gaussian columns, five weights of ±1, and noise of this size. */
  public History(long seed, int rows, int columns, double stddev) {
    source = new Simulation(seed, 1, 1);
    x = new double[rows][];
    truth = new double[rows][];
    Arrays.setAll(x, i -> source.gaussians(columns));
    Arrays.fill(truth, source.sparse(columns, 5));
    noise = Arrays.stream(source.gaussians(rows)).map(each -> stddev * each).toArray();
    y = new double[rows];
    measure();
  }

  /** Renews y after a change of x, the truth or the noise. */
  public History measure() {
    Arrays.setAll(y, i -> Vectors.dot(x[i], truth[i]) + noise[i]);
    return this;
  }

  /** The last column that has a weight. */
  int usedColumn() {
    int used = truth[0].length - 1;
    while (truth[0][used] == 0) {
      used--;
    }
    return used;
  }

  public History jumpAt(int row) {
    Arrays.fill(truth, row, truth.length, source.sparse(x[0].length, 5));
    return measure();
  }

  /** Each non-zero weight takes a Gaussian step of this size with each row. */
  public History drift(double step) {
    for (int i = 1; i < truth.length; i++) {
      truth[i] = truth[i - 1].clone();
      source.drift(truth[i], step);
    }
    return measure();
  }

  /** Makes the columns and the noise autoregressive, at the spread that they had. */
  public History correlate(double rho) {
    double rest = Math.sqrt(1 - rho * rho);
    for (int i = 1; i < x.length; i++) {
      Vectors.scale(x[i], rest);
      Vectors.addScaled(x[i], rho, x[i - 1]);
      noise[i] = rest * noise[i] + rho * noise[i - 1];
    }
    return measure();
  }

  public History replaceReadings(IntPredicate rows, double value) {
    Arrays.setAll(y, i -> rows.test(i) ? value : y[i]);
    return this;
  }

  public Model.Builder model(String regularizer) {
    return Model.builder(Shape.vector(x[0].length), Bias.of(regularizer));
  }

  /** One for each window, at this reported noise level or NaN. */
  public List<Horizon> horizons(int horizon, double reported) {
    var feed = new Simulation(0, WINDOW, horizon);
    var horizons = new ArrayList<Horizon>();
    for (int from = 0; from < y.length; from += WINDOW) {
      double[] rows =
          Arrays.stream(x, from, from + WINDOW).flatMapToDouble(DoubleStream::of).toArray();
      double[] readings = Arrays.copyOfRange(y, from, from + WINDOW);
      horizons.add(
          feed.add(
              new Measurement("", from, new Design.Dense(WINDOW, rows), readings, reported),
              reported));
    }
    return horizons;
  }

  Run run(Model.Builder model, int horizon, double reported) {
    var estimator = new Estimator(model.build(), null);
    return new Run(horizons(horizon, reported).stream().map(estimator::solve).toList(), truth);
  }

  /** The estimates of all windows, which are picked by the rows that they end in. */
  record Run(List<Solution> solutions, double[][] truth) {
    double[] errors(int from, int to) {
      var errors = new double[(to - from) / WINDOW];
      Arrays.setAll(
          errors,
          i ->
              Simulation.error(
                  solutions.get(from / WINDOW + i).w(), truth[from + (i + 1) * WINDOW - 1]));
      return errors;
    }

    double worst(int from, int to) {
      return Vectors.maxAbs(errors(from, to));
    }

    double mean(int from, int to) {
      return Arrays.stream(errors(from, to)).average().orElseThrow();
    }

    List<Health.Status> statuses(int from, int to) {
      return solutions.subList(from / WINDOW, to / WINDOW).stream()
          .map(each -> each.health().status())
          .toList();
    }

    Health healthAt(int row) {
      return solutions.get(row / WINDOW).health();
    }
  }
}
