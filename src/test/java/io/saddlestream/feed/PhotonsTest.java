package io.saddlestream.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.saddlestream.feed.Health.Status;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.imaging.Photons;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.blur.BlurOperator;
import io.saddlestream.regularizer.Bias;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.Well19937c;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PhotonsTest {
  private static final int SIDE = 64;
  private static final Shape SHAPE = Shape.matrix(SIDE, SIDE);
  private static final Instrument.Blur BLUR =
      new Instrument.Blur(
          3, 3, DoubleStream.of(1, 2, 1, 2, 4, 2, 1, 2, 1).map(tap -> tap / 16).toArray());

  private final Well19937c random = new Well19937c(1);

  private static double[] scene(double peak) {
    return Arrays.stream(new Body(SIDE, 0, 1).image(0))
        .map(level -> peak * (level * level + 0.01))
        .toArray();
  }

  private double[] counts(double[] means) {
    return Arrays.stream(means)
        .map(mean -> new PoissonDistribution(random, mean, 1e-12, 1000).sample())
        .toArray();
  }

  private static double error(double[] w, double[] truth) {
    return Vectors.distance(w, truth) / Vectors.norm(truth);
  }

  private static Measurement frame(double[] y) {
    return new Measurement("a", 0, new Design.Frame(), y, Double.NaN);
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 20, 200})
  void countsAreToldFromOtherNoiseWithTheirGain(double peak) {
    double[] counts = counts(scene(peak));
    assertThat(Photons.gain(counts, SIDE)).isEqualTo(1);
    assertThat(Photons.knownGain(Arrays.stream(counts).map(count -> 3.3 * count).toArray(), SIDE))
        .isCloseTo(3.3, withinPercentage(40));
    assertThat(
            Photons.gain(
                Arrays.stream(scene(10 * peak))
                    .map(mean -> Math.rint(mean + peak + peak / 4 * random.nextGaussian()))
                    .toArray(),
                SIDE))
        .isNaN();
  }

  @Test
  void aBlurredPictureKeepsItsBrightPixelsLosesAHotOneAndIsNowhereNegative() {
    double[] truth = scene(100);
    var blurred = new double[truth.length];
    new BlurOperator(SHAPE, BLUR, Workers.ONE).apply(truth, blurred);
    double[] y = counts(blurred);
    double before = error(y, truth);
    y[5 * SIDE + 5] = 4000;
    Solution solution =
        new Estimator(Model.builder(SHAPE, Bias.of("tv")).blur(BLUR).build(), null)
            .solve(Horizon.of(List.of(frame(y))));
    assertThat(error(solution.w(), truth)).isLessThan(0.75 * before);
    assertThat(Arrays.stream(solution.w()).min().orElseThrow()).isNotNegative();
    assertThat(solution.health().outliers()).isEqualTo(1);
    assertThat(solution.health().status()).isEqualTo(Status.OK);
  }

  @Test
  void aStreamOfFaintFramesAddsUp() {
    double[] truth = scene(4);
    var rig =
        new Rig(
            new FeedSettings(
                Model.builder(SHAPE, Bias.of("tv")).build(),
                new Extent.Messages(1),
                new Extent.Messages(64)));
    for (int i = 0; i < 40; i++) {
      rig.send(frame(counts(truth)));
    }
    Solution last = rig.estimates.get(39).solution();
    assertThat(error(last.w(), truth))
        .isLessThan(0.5 * error(rig.estimates.get(0).solution().w(), truth));
    assertThat(Arrays.stream(last.w()).min().orElseThrow()).isNotNegative();
    assertThat(last.health().engine()).isEqualTo("tracker");
    assertThat(last.health().status()).isEqualTo(Status.OK);
  }

  @Test
  void cosinesDenoiseAnImageOnAPedestal() {
    double[] truth = Arrays.stream(scene(1)).map(level -> level + 1).toArray();
    double[] y = Arrays.stream(truth).map(level -> level + 0.2 * random.nextGaussian()).toArray();
    Solution solution =
        new Estimator(Model.builder(SHAPE, new Bias("l1", false, "dct", Map.of())).build(), null)
            .solve(Horizon.of(List.of(frame(y))));
    assertThat(error(solution.w(), truth)).isLessThan(0.8 * error(y, truth));
  }
}
