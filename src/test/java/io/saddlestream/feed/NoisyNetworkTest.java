package io.saddlestream.feed;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.Bias;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Networks whose noise is loud and reported, and of whose cells four in five are read. */
class NoisyNetworkTest {
  private static final int TIMES = 100;
  private static final double NOISE = 0.5;

  /** Each sensor follows so many slow waves, and has a slow signal of this size to itself. */
  private static double[] truth(Random random, int sensors, int waves, double own) {
    var truth = new double[sensors * TIMES];
    for (int i = 0; i < sensors; i++) {
      double[] loadings = random.doubles(waves, -1.5, 1.5).toArray();
      double value = random.nextGaussian();
      for (int t = 0; t < TIMES; t++) {
        value = 0.95 * value + Math.sqrt(1 - 0.95 * 0.95) * random.nextGaussian();
        truth[i * TIMES + t] = own * value;
        for (int k = 0; k < waves; k++) {
          truth[i * TIMES + t] += loadings[k] * Math.sin(t / (4.0 + 5 * k) + k);
        }
      }
    }
    return truth;
  }

  /** Each sensor's root mean square error, as a share of the noise. */
  private static double[] errors(Random random, double[] truth, double reported) {
    int sensors = truth.length / TIMES;
    int[] read = IntStream.range(0, truth.length).filter(cell -> random.nextInt(5) > 0).toArray();
    var design =
        new Design.Cells(
            Arrays.stream(read).map(cell -> cell / TIMES).toArray(),
            Arrays.stream(read).mapToLong(cell -> cell % TIMES).toArray());
    double[] y =
        Arrays.stream(read).mapToDouble(c -> truth[c] + NOISE * random.nextGaussian()).toArray();
    Solution solution =
        new Estimator(Model.builder(Shape.matrix(sensors, TIMES), Bias.of("nuclear")).build(), null)
            .solve(Horizon.of(List.of(new Measurement("", 0, design, y, reported))));
    assertThat(solution.health().engine()).isEqualTo("network");
    var errors = new double[sensors];
    for (int cell = 0; cell < truth.length; cell++) {
      errors[cell / TIMES] += Math.pow((solution.w()[cell] - truth[cell]) / NOISE, 2) / TIMES;
    }
    return Arrays.stream(errors).map(Math::sqrt).toArray();
  }

  private static double meanError(int sensors, int waves, double own, double reported) {
    var random = new Random(1);
    return IntStream.range(0, 10)
        .mapToDouble(
            run -> Vectors.mean(errors(random, truth(random, sensors, waves, own), reported)))
        .average()
        .orElseThrow();
  }

  @Test
  void fewCausesLeaveLittleOfTheNoise() {
    assertThat(meanError(10, 2, 0, NOISE)).isLessThan(0.45);
  }

  @Test
  void sensorsWithSignalsOfTheirOwnKeepThemUnderALevelThatIsTooHigh() {
    assertThat(meanError(10, 0, 1, 2 * NOISE)).isLessThan(1.2 * meanError(10, 0, 1, NOISE));
  }

  @Test
  void aSensorThatReadsOnlyNoiseIsNoCauseAndIsSmoothed() {
    var random = new Random(2);
    double worst = 0;
    for (int run = 0; run < 40; run++) {
      double[] truth = truth(random, 16, 3, 0);
      Arrays.fill(truth, 0, TIMES, 0);
      worst = Math.max(worst, errors(random, truth, NOISE)[0]);
    }
    assertThat(worst).isLessThan(0.6);
  }
}
