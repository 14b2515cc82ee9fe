package io.saddlestream.feed;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlestream.feed.Health.Status;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.kind.Operators;
import io.saddlestream.regularizer.Bias;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Video, k-space and Hadamard readings carry their image from window to window. */
class ImageStreamTest {
  private static final int SIDE = 32;
  private static final int WINDOWS = 60;

  enum Kind {
    NOISY,
    BLURRED,
    FOURIER,
    HADAMARD
  }

  private static Design design(Kind kind, Random random) {
    int[] some =
        IntStream.concat(IntStream.of(0), random.ints(1, SIDE * SIDE).distinct().limit(199))
            .toArray();
    return switch (kind) {
      case NOISY, BLURRED -> new Design.Frame();
      case HADAMARD -> new Design.Hadamard(some);
      case FOURIER ->
          new Design.Fourier(
              Arrays.stream(some).map(i -> i / SIDE).toArray(),
              Arrays.stream(some).map(i -> i % SIDE).toArray());
    };
  }

  /** The mean error of the last images. */
  private static double error(
      Kind kind, Formulation formulation, int horizon, List<Estimate> estimates) {
    var builder = Model.builder(Shape.matrix(SIDE, SIDE), Bias.of("tv")).formulation(formulation);
    if (kind == Kind.BLURRED) {
      builder.blur(
          new Instrument.Blur(
              3,
              3,
              Arrays.stream(new double[] {1, 2, 1, 2, 4, 2, 1, 2, 1}).map(t -> t / 16).toArray()));
    }
    Model model = builder.build();
    var rig =
        new Rig(new FeedSettings(model, new Extent.Messages(1), new Extent.Messages(horizon)));
    var operators = new Operators(model.instrument(), Workers.ONE);
    var body = new Body(SIDE, 0.02, 1);
    var random = new Random(1);
    double stddev = kind == Kind.HADAMARD ? 1 : 0.04;
    double sum = 0;
    for (int time = 0; time < WINDOWS; time++) {
      Design design = design(kind, random);
      var y = new double[kind == Kind.HADAMARD ? 200 : kind == Kind.FOURIER ? 400 : SIDE * SIDE];
      operators
          .join(List.of(new Part(design, y.length)), new Part.Context(0, false))
          .apply(body.image(time), y);
      Arrays.setAll(y, i -> y[i] + stddev * random.nextGaussian());
      rig.send(new Measurement("a", time, design, y, stddev));
      sum += time < WINDOWS - 10 ? 0 : body.error(rig.estimates.get(time).solution().w(), time);
    }
    estimates.addAll(rig.estimates);
    return sum / 10;
  }

  @ParameterizedTest
  @EnumSource(Kind.class)
  void oneStepAWindowBeatsSolvingEachWindowAlone(Kind kind) {
    var estimates = new ArrayList<Estimate>();
    double carried = error(kind, Formulation.DEFAULT, 16, estimates);
    Health health = estimates.get(WINDOWS - 1).solution().health();
    assertThat(health.iterations()).isEqualTo(1);
    assertThat(health.status()).isEqualTo(Status.OK);
    assertThat(carried).isLessThan(0.9 * error(kind, Formulation.PLAIN, 1, estimates));
  }
}
