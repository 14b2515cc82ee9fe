package io.saddlestream.feed.window;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.engine.gram.GramEngine;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.WhiteNoise;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Geometry;
import io.saddlestream.regularizer.Bias;
import io.saddlestream.solver.Prior;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Solves small made-up windows while the job starts. Until the JIT has compiled it, Vector API code
 * is a hundred times slower, and the first real windows would pay for that.
 */
public final class WarmUp {
  private static final double STDDEV = 0.2;
  private static final int UNKNOWNS = 96;
  private static final int SUPPORT = 6;
  private static final int FEW = 8;
  private static final int DISTINCT_ROWS = 499;

  /** 2⁴ · 3, so that both kinds of butterfly are met. */
  private static final int SIDE = 48;

  private static final Shape IMAGE = Shape.matrix(SIDE, SIDE);
  private static final int COILS = 3;
  private static final AtomicBoolean STARTED = new AtomicBoolean();

  private final double[] noise = WhiteNoise.of(DISTINCT_ROWS * (UNKNOWNS + 1));

  private WarmUp() {}

  /** Starts it in the background, once in a JVM, for feeds of these models. */
  public static void start(List<Model> models) {
    if (!STARTED.getAndSet(true)) {
      var thread = new Thread(() -> new WarmUp().run(models), "saddlestream-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private void run(List<Model> models) {
    if (models.stream().anyMatch(model -> model.instrument().coils() > 0)) {
      Measurement all = kSpace();
      stream(image().coils(COILS), 8, 1, 1, unused -> all);
    }
    if (models.stream().anyMatch(model -> model.instrument().geometry() != null)) {
      stream(image().geometry(new Geometry.Parallel(Double.NaN, 1)), 100, 8, 16, this::view);
    } else if (models.stream()
        .anyMatch(model -> isImage(model) && model.instrument().coils() == 0)) {
      stream(image(), 8, 1, 1, this::frame);
    }
    List<Model> few = models.stream().filter(WarmUp::hasFewColumns).toList();
    if (!few.isEmpty()) {
      stream(
          Model.builder(Shape.vector(FEW), Bias.of("l2")).intercept(true),
          6000,
          1,
          16,
          this::plant);
    }
    if (!models.stream()
        .allMatch(
            each -> isImage(each) || (few.contains(each) && prior(each).traits().quadratic()))) {
      Model.Builder sparse = Model.builder(Shape.vector(UNKNOWNS), Bias.of("l1"));
      stream(sparse, 1500, 8, 64, this::denseRow);
      stream(sparse.intercept(true), 12, DISTINCT_ROWS, DISTINCT_ROWS, this::sparseRow);
    }
  }

  /** So many windows of so many messages each. */
  private static void stream(
      Model.Builder model,
      int windows,
      int window,
      int horizon,
      IntFunction<Measurement> messages) {
    var estimator = new Estimator(model.build(), null);
    var segments = new ArrayDeque<Horizon.Segment>();
    long row = 0;
    for (int count = 0; count < windows * window; ) {
      long first = row;
      do {
        Measurement message = messages.apply(count++);
        segments.add(new Horizon.Segment(row, message, message.stddev()));
        row += message.y().length;
        if (segments.size() > horizon) {
          segments.remove();
        }
      } while (count % window != 0);
      estimator.solve(new Horizon(new ArrayList<>(segments), first, Double.NaN, 0, 0));
    }
  }

  private static boolean isImage(Model model) {
    return model.instrument().geometry() != null
        || model.instrument().coils() > 0
        || (model.shape().isMatrix() && model.bias().name().equals("tv"));
  }

  private static boolean hasFewColumns(Model model) {
    return model.shape().size() <= GramEngine.MOST_COLUMNS
        && GramEngine.of(model, prior(model)) != null;
  }

  private static Prior prior(Model model) {
    return Prior.of(model.bias(), model.shape(), Workers.ONE);
  }

  private static Model.Builder image() {
    return Model.builder(IMAGE, Bias.of("tv"));
  }

  private double[] row(int number, int length) {
    int from = number % DISTINCT_ROWS * (UNKNOWNS + 1);
    return Arrays.copyOfRange(noise, from, from + length);
  }

  private double reading(int number) {
    return Vectors.sum(row(number, SUPPORT))
        + STDDEV * noise[number % DISTINCT_ROWS * (UNKNOWNS + 1) + UNKNOWNS];
  }

  private Measurement denseRow(int number) {
    return new Measurement(
        "", 0, new Design.Dense(1, row(number, UNKNOWNS)), new double[] {reading(number)}, STDDEV);
  }

  /** Without a noise level, so that it is validated. */
  private Measurement sparseRow(int number) {
    var design =
        new Design.Sparse(
            new int[] {0, 2 * SUPPORT},
            IntStream.range(0, 2 * SUPPORT).toArray(),
            row(number, 2 * SUPPORT));
    return new Measurement("", 0, design, new double[] {reading(number)}, Double.NaN);
  }

  /**
   * A window of a few columns whose truth drifts. The rows are as rough as a plant's, because the
   * JIT throws its code away at the first branch that it has never seen taken.
   */
  private Measurement plant(int window) {
    var y = new double[2 * FEW];
    var x = new double[y.length * FEW];
    for (int i = 0; i < y.length; i++) {
      System.arraycopy(row(window * y.length + i, FEW), 0, x, i * FEW, FEW);
      if (window % 20 == 0 || (window % 3 == 0 && i < 3)) {
        x[i * FEW + FEW - 1] = 1;
      }
      y[i] =
          reading(window * y.length + i)
              + Math.sin(window / 10.0)
              + (window % 7 == 0 && i == 1 ? 100 : 0);
    }
    return new Measurement("", 0, new Design.Dense(y.length, x), y, Double.NaN);
  }

  private Measurement noisy(Design design, int readings, int number, IntToDoubleFunction exact) {
    var y = new double[readings];
    Arrays.setAll(
        y,
        i -> exact.applyAsDouble(i) + STDDEV / 10 * noise[(number * readings + i) % noise.length]);
    return new Measurement("", 0, design, y, STDDEV / 10);
  }

  private Measurement frame(int number) {
    return noisy(new Design.Frame(), IMAGE.size(), number, i -> 2 * i < IMAGE.size() ? 1 : 0);
  }

  /** Of a disc. */
  private Measurement view(int number) {
    return noisy(
        new Design.View(111.25 * number),
        SIDE,
        number,
        bin -> Math.sqrt(Math.max(0, 1 - Math.pow(3.0 * bin / SIDE - 1.5, 2))));
  }

  /** All frequencies of a bright square that each coil sees with a phase of its own. */
  private Measurement kSpace() {
    int[] rows = IntStream.range(0, IMAGE.size()).map(i -> i / SIDE - SIDE / 2).toArray();
    int[] columns = IntStream.range(0, IMAGE.size()).map(i -> i % SIDE - SIDE / 2).toArray();
    return noisy(
        new Design.Fourier(rows, columns),
        2 * COILS * rows.length,
        0,
        i -> sinc(rows[i / (2 * COILS)]) * sinc(columns[i / (2 * COILS)]) * (1 + i % (2 * COILS)));
  }

  private static double sinc(int frequency) {
    return frequency == 0 ? 1.5 : Math.sin(1.5 * frequency) / frequency;
  }
}
