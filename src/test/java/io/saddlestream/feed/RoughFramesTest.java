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
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Frames as a camera with faults delivers them, with default settings. */
class RoughFramesTest {
  private static final int SIDE = 48;
  private static final double STDDEV = 0.02;
  private static final Model TV = Model.builder(Shape.matrix(SIDE, SIDE), Bias.of("tv")).build();

  private final double[] scene =
      Arrays.stream(new Body(SIDE, 0, 1).image(0)).map(each -> each + 0.5).toArray();

  private Measurement frame(int time, IntPredicate bad, double value, double reported) {
    var random = new Random(time);
    var y = new double[scene.length];
    Arrays.setAll(y, i -> scene[i] + STDDEV * random.nextGaussian());
    Arrays.setAll(y, i -> bad.test(i) ? value : y[i]);
    return new Measurement("a", time, new Design.Frame(), y, reported);
  }

  private static Solution solve(Model model, Measurement frame) {
    return new Estimator(model, null).solve(Horizon.of(List.of(frame)));
  }

  private double rmse(Solution solution) {
    return Simulation.error(solution.w(), scene) * Vectors.norm(scene) / SIDE;
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of("a dead column", (IntPredicate) i -> i % SIDE == 20, 0),
        Arguments.of("two dead rows", (IntPredicate) i -> i / SIDE / 2 == 12, 0),
        Arguments.of("salt", (IntPredicate) i -> i % 101 == 50, 4),
        Arguments.of(
            "a hot cluster", (IntPredicate) i -> i / SIDE / 2 == 1 && i % SIDE / 2 == 2, 255));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void badPixelsLeaveNoTraceAndAreCounted(String name, IntPredicate bad, double value) {
    Solution sound = solve(TV, frame(1, i -> false, 0, STDDEV));
    Solution faulty = solve(TV, frame(1, bad, value, STDDEV));
    assertThat(rmse(faulty)).isLessThan(Math.max(1.5 * STDDEV, 1.2 * rmse(sound)));
    int count = (int) IntStream.range(0, scene.length).filter(bad).count();
    assertThat(faulty.health().outliers()).isBetween(count, count + sound.health().outliers());
  }

  @Test
  void aDeadColumnDoesNotBurnIntoAVideo() {
    var rig = new Rig(new FeedSettings(TV, new Extent.Messages(1), new Extent.Messages(16)));
    IntStream.range(0, 40).forEach(time -> rig.send(frame(time, i -> i % SIDE == 20, 0, STDDEV)));
    assertThat(rmse(rig.estimates.get(39).solution())).isLessThan(1.5 * STDDEV);
  }

  @Test
  void aBlackBorderIsPartOfThePicture() {
    Solution solution = solve(TV, frame(1, i -> i / SIDE < 2 || i / SIDE >= SIDE - 6, 0, STDDEV));
    assertThat(solution.w()[SIDE / 2]).isLessThan(0.1);
    assertThat(solution.w()[scene.length - SIDE / 2]).isLessThan(0.1);
  }

  @Test
  void aQuietFrameWithoutALevelIsNotSmoothedBeyondItsNoise() {
    Model haar = Model.builder(TV.shape(), new Bias("l1", false, "haar", Map.of())).build();
    double rated = rmse(solve(haar, frame(1, i -> false, 0, STDDEV)));
    assertThat(rmse(solve(haar, frame(1, i -> false, 0, Double.NaN)))).isLessThan(1.3 * rated);
  }
}
