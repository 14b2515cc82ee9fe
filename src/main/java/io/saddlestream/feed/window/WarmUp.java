package io.saddlestream.feed.window;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.engine.gram.GramEngine;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.WhiteNoise;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.Bias;
import io.saddlestream.solver.Prior;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;

/**
 * Solves small made-up windows while the job starts. Until the JIT has compiled it, Vector API code
 * is a hundred times slower, and the first real windows would pay for that.
 */
public final class WarmUp {
  private static final int UNKNOWNS = 96;
  private static final int SUPPORT = 6;
  private static final int FEW = 8;
  private static final int WINDOW = 8;
  private static final int HORIZON = 64;
  private static final int DISTINCT_ROWS = 499;
  private static final int WINDOWS = 1500;
  private static final int VALIDATIONS = 12;
  private static final double STDDEV = 0.2;
  private static final AtomicBoolean STARTED = new AtomicBoolean();

  private WarmUp() {}

  /** Starts it in the background, once in a JVM, for feeds of these models. */
  public static void start(List<Model> models) {
    if (!STARTED.getAndSet(true)) {
      var thread = new Thread(() -> run(models), "saddlestream-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private static void run(List<Model> models) {
    ImagingWarmUp.run(models);
    List<Measurement> rows = rows();
    List<Model> few = models.stream().filter(WarmUp::hasFewColumns).toList();
    if (!few.isEmpty()) {
      sum(rows);
    }
    if (!models.stream()
        .allMatch(
            each ->
                ImagingWarmUp.concerns(each)
                    || (few.contains(each) && prior(each).traits().quadratic()))) {
      track(rows);
      validate(rows);
    }
  }

  private static boolean hasFewColumns(Model model) {
    return model.shape().size() <= GramEngine.MOST_COLUMNS
        && GramEngine.of(model, prior(model)) != null;
  }

  private static Prior prior(Model model) {
    return Prior.of(model.bias(), model.shape(), Workers.ONE);
  }

  /**
   * A few columns without a noise level, whose truth drifts. The rows are as rough as a plant's,
   * because the JIT throws its code away at the first branch that it has never seen taken.
   */
  private static void sum(List<Measurement> rows) {
    var estimator =
        new Estimator(
            Model.builder(Shape.vector(FEW), Bias.of("l2")).intercept(true).build(), null);
    var segments = new ArrayDeque<Horizon.Segment>();
    for (int window = 0; window < 4 * WINDOWS; window++) {
      var x = new double[2 * WINDOW * FEW];
      var y = new double[2 * WINDOW];
      for (int i = 0; i < y.length; i++) {
        Measurement row = rows.get((window * y.length + i) % DISTINCT_ROWS);
        System.arraycopy(((Design.Dense) row.design()).values(), 0, x, i * FEW, FEW);
        if (window % 20 == 0 || (window % 3 == 0 && i < 3)) {
          x[i * FEW + FEW - 1] = 1;
        }
        y[i] = row.y()[0] + Math.sin(window / 10.0) + (window % 7 == 0 && i == 1 ? 100 : 0);
      }
      long first = (long) window * y.length;
      segments.add(
          new Horizon.Segment(
              first,
              new Measurement("", 0, new Design.Dense(y.length, x), y, Double.NaN),
              Double.NaN));
      if (segments.size() > 2 * HORIZON / WINDOW) {
        segments.remove();
      }
      estimator.solve(new Horizon(new ArrayList<>(segments), first, Double.NaN, 0, 0));
    }
  }

  private static void track(List<Measurement> rows) {
    var estimator =
        new Estimator(Model.builder(Shape.vector(UNKNOWNS), Bias.of("l1")).build(), null);
    for (long end = WINDOW; end <= WINDOW * WINDOWS; end += WINDOW) {
      var segments = new ArrayList<Horizon.Segment>();
      for (long row = Math.max(0, end - HORIZON); row < end; row++) {
        segments.add(new Horizon.Segment(row, rows.get((int) (row % DISTINCT_ROWS)), STDDEV));
      }
      estimator.solve(new Horizon(segments, end - WINDOW, Double.NaN, 0, 0));
    }
  }

  /** The other common feed: sparse rows with an intercept and no noise level. */
  private static void validate(List<Measurement> rows) {
    int[] indices = IntStream.range(0, 2 * SUPPORT).toArray();
    var sparse = new ArrayList<Measurement>();
    for (Measurement row : rows) {
      double[] values = Arrays.copyOf(((Design.Dense) row.design()).values(), indices.length);
      var design = new Design.Sparse(new int[] {0, indices.length}, indices, values);
      sparse.add(new Measurement("", 0, design, row.y(), Double.NaN));
    }
    Model model = Model.builder(Shape.vector(UNKNOWNS), Bias.of("l1")).intercept(true).build();
    for (int i = 0; i < VALIDATIONS; i++) {
      new Estimator(model, null).solve(Horizon.of(sparse));
    }
  }

  private static List<Measurement> rows() {
    double[] noise = WhiteNoise.of(DISTINCT_ROWS * (UNKNOWNS + 1));
    var rows = new ArrayList<Measurement>();
    for (int from = 0; from < noise.length; from += UNKNOWNS + 1) {
      double[] x = Arrays.copyOfRange(noise, from, from + UNKNOWNS);
      double y = Arrays.stream(x, 0, SUPPORT).sum() + STDDEV * noise[from + UNKNOWNS];
      rows.add(new Measurement("", 0, new Design.Dense(1, x), new double[] {y}, STDDEV));
    }
    return rows;
  }
}
