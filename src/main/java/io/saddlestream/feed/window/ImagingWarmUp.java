package io.saddlestream.feed.window;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.WhiteNoise;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Geometry;
import io.saddlestream.regularizer.Bias;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The part of {@link WarmUp} for images: small made-up scans, frames and k-space. */
final class ImagingWarmUp {
  /** 2⁴ · 3, so that both kinds of butterfly are met. */
  private static final int SIDE = 48;

  private static final Shape SHAPE = Shape.matrix(SIDE, SIDE);
  private static final int COILS = 3;
  private static final int VIEWS = 8;
  private static final int WINDOWS = 100;
  private static final int SOLVES = 8;
  private static final double STDDEV = 0.02;

  private ImagingWarmUp() {}

  static boolean concerns(Model model) {
    return model.instrument().geometry() != null
        || model.instrument().coils() > 0
        || (model.shape().isMatrix() && model.bias().name().equals("tv"));
  }

  /** Runs the kernels that these models will need. */
  static void run(List<Model> models) {
    if (models.stream().anyMatch(model -> model.instrument().coils() > 0)) {
      repeat(builder().coils(COILS).build(), kSpace());
    }
    if (models.stream().anyMatch(model -> model.instrument().geometry() != null)) {
      scan();
    } else if (models.stream()
        .anyMatch(model -> concerns(model) && model.instrument().coils() == 0)) {
      double[] frame = noisy(SHAPE.size());
      Arrays.fill(frame, 0, frame.length / 2, 1);
      repeat(builder().build(), new Measurement("", 0, new Design.Frame(), frame, STDDEV));
    }
  }

  private static Model.Builder builder() {
    return Model.builder(SHAPE, Bias.of("tv"));
  }

  private static void repeat(Model model, Measurement measurement) {
    for (int i = 0; i < SOLVES; i++) {
      new Estimator(model, null).solve(Horizon.of(List.of(measurement)));
    }
  }

  private static double[] noisy(int count) {
    return Arrays.stream(WhiteNoise.of(count)).map(z -> STDDEV * z).toArray();
  }

  /** All frequencies of a bright square that each coil sees with a phase of its own. */
  private static Measurement kSpace() {
    int[] rows = IntStream.range(0, SHAPE.size()).map(i -> i / SIDE - SIDE / 2).toArray();
    int[] columns = IntStream.range(0, SHAPE.size()).map(i -> i % SIDE - SIDE / 2).toArray();
    double[] y = noisy(2 * COILS * rows.length);
    for (int i = 0; i < y.length; i++) {
      int sample = i / (2 * COILS);
      y[i] += sinc(rows[sample]) * sinc(columns[sample]) * (1 + i % (2 * COILS));
    }
    return new Measurement("", 0, new Design.Fourier(rows, columns), y, STDDEV);
  }

  private static double sinc(int frequency) {
    return frequency == 0 ? 1.5 : Math.sin(1.5 * frequency) / frequency;
  }

  /** Views of a disc. */
  private static void scan() {
    Model model = builder().geometry(new Geometry.Parallel(Double.NaN, 1)).build();
    var estimator = new Estimator(model, null);
    double[] noise = noisy(VIEWS * WINDOWS * SIDE);
    var segments = new ArrayList<Horizon.Segment>();
    for (int view = 0; view < VIEWS * WINDOWS; view++) {
      double[] y = Arrays.copyOfRange(noise, view * SIDE, (view + 1) * SIDE);
      for (int bin = 0; bin < SIDE; bin++) {
        y[bin] += Math.sqrt(Math.max(0, 1 - Math.pow(3.0 * bin / SIDE - 1.5, 2)));
      }
      var measurement = new Measurement("", 0, new Design.View(111.25 * view), y, STDDEV);
      segments.add(new Horizon.Segment((long) view * SIDE, measurement, STDDEV));
      if (segments.size() % VIEWS == 0) {
        var recent = segments.subList(Math.max(0, view + 1 - 2 * VIEWS), view + 1);
        estimator.solve(
            new Horizon(List.copyOf(recent), (view + 1L - VIEWS) * SIDE, Double.NaN, 0, 0));
      }
    }
  }
}
