package io.saddlestream.api;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.Messages;
import io.saddlestream.feed.stream.FlatField;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.operator.Design;
import io.saddlestream.solver.PathListener;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Solves one problem in the calling thread, without Flink. Supported API.
 *
 * <pre>{@code
 * Model model = Model.builder(Shape.vector(500), Bias.of("l1")).build();
 * Solution solution = Solver.of(model).add(x, y).stddev(0.3).solve();
 * }</pre>
 *
 * <p>Without a noise level the iteration is stopped by validation. Whatever does not fit the model
 * throws IllegalArgumentException with the reason, and adds nothing. For one thread at a time.
 */
public final class Solver {

  private final Model model;
  private final List<Measurement> measurements = new ArrayList<>();
  private FlatField flatField = FlatField.NONE;
  private double stddev = Double.NaN;
  private double delta = Double.NaN;

  private Solver(Model model) {
    this.model = model;
  }

  /** A problem that has no readings yet. */
  public static Solver of(Model model) {
    Estimator.check(model);
    if (model.instrument().rolling()) {
      throw new IllegalArgumentException(
          "a rolling matrix is a stream; one solve needs the shape of the whole matrix");
    }
    return new Solver(model);
  }

  /** Adds the equations {@code <x[i], w> = y[i] + noise}. The rows are copied. */
  public Solver add(double[][] x, double[] y) {
    int unknowns = model.shape().size();
    double[] rows = new double[Math.multiplyExact(x.length, unknowns)];
    for (int i = 0; i < x.length; i++) {
      if (x[i].length != unknowns) {
        throw new IllegalArgumentException(
            "row %d of x has %d entries, but the shape %s has %d"
                .formatted(i, x[i].length, model.shape(), unknowns));
      }
      System.arraycopy(x[i], 0, rows, i * unknowns, unknowns);
    }
    return add(new Design.Dense(x.length, rows), y.clone());
  }

  /** Adds readings of any kind; NaN marks a missing one. The arrays are shared, not copied. */
  public Solver add(Design design, double[] y) {
    return add(new Measurement("", 0, design, y, Double.NaN));
  }

  /** Adds readings that may carry their own noise level. Their feed and time do not count. */
  public Solver add(Measurement measurement) {
    Messages.check(measurement, model.instrument());
    FlatField.Taken taken = flatField.take(measurement);
    flatField = taken.field();
    if (taken.message() instanceof Measurement rows) {
      measurements.add(rows);
    }
    return this;
  }

  /** Sets the standard deviation of the noise in each reading that carries none. */
  public Solver stddev(double ofEachReading) {
    stddev = Messages.checkLevel(ofEachReading);
    return this;
  }

  /** Sets δ, the norm of the noise in all readings together, in place of any standard deviation. */
  public Solver delta(double ofAllReadings) {
    delta = Messages.checkLevel(ofAllReadings);
    return this;
  }

  /** Solves from zero. More readings can be added afterwards, and the problem solved again. */
  public Solution solve() {
    return solve(PathListener.NONE);
  }

  /** Solves, and reports each iteration. */
  public Solution solve(PathListener listener) {
    if (measurements.stream().flatMapToDouble(m -> Arrays.stream(m.y())).allMatch(Double::isNaN)) {
      throw new IllegalStateException("there are no readings to solve for");
    }

    var estimator = new Estimator(model, null);
    estimator.observe(listener);
    return estimator.solve(Horizon.of(measurements, stddev, delta));
  }
}
