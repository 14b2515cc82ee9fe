package io.saddlestream.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.saddlestream.feed.Health.Status;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Geometry;
import io.saddlestream.regularizer.Bias;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Scans that never end, with the default settings. */
class LiveScanTest {
  private static final int SIDE = 96;

  private static Scanner scanner(double speed) {
    return new Scanner(new Body(SIDE, speed, 1), 128);
  }

  private static Scanner settled(Scanner scanner) {
    scanner.run(30);
    return scanner;
  }

  @Test
  void staysRegularizedForEver() {
    var scanner = new Scanner(new Body(48, 0.01, 1), 64);
    scanner.run(50);
    double early = scanner.run(80);
    scanner.run(1870);
    assertThat(scanner.run(80)).isCloseTo(early, withinPercentage(10)).isLessThan(0.13);
    assertThat(scanner.health().status()).isEqualTo(Status.OK);
  }

  @Test
  void aWindowTakesOneStepWhateverTheHorizon() {
    var scanner = settled(new Scanner(new Body(SIDE, 0.01, 1), 4096));
    assertThat(scanner.health().iterations()).isEqualTo(1);
    assertThat(scanner.health().rows()).isEqualTo(30 * Scanner.VIEWS * SIDE);
  }

  @Test
  void forgetsFasterTheMoreTheObjectMovesAndTheLessNoiseThereIs() {
    var still = settled(new Scanner(new Body(SIDE, 0, 1), 4096));
    var moving = settled(new Scanner(new Body(SIDE, 0.03, 1), 4096));
    var noisy = new Scanner(new Body(SIDE, 0.03, 1), 4096);
    noisy.stddev *= 5;
    noisy.reported *= 5;
    settled(noisy);
    assertThat(moving.health().memory())
        .isLessThan(still.health().memory())
        .isLessThan(noisy.health().memory());
  }

  @Test
  void needsNoNoiseLevel() {
    var untold = scanner(0.01);
    untold.reported = Double.NaN;
    assertThat(settled(untold).run(10)).isLessThan(1.15 * settled(scanner(0.01)).run(10));
    assertThat(untold.health().delta())
        .isCloseTo(untold.stddev * Math.sqrt(128 * SIDE), withinPercentage(35));
  }

  @Test
  void aWrongNoiseLevelIsOverruledAndReported() {
    var scanner = scanner(0);
    scanner.reported *= 6;
    assertThat(settled(scanner).run(5)).isLessThan(0.08);
    assertThat(scanner.health().status()).isEqualTo(Status.NOISE_MISMATCH);
  }

  @Test
  void aScannerThatTurnsSlowlyHasItsImageAfterHalfATurnAndSaysSoUntilThen() {
    var scanner = scanner(0);
    scanner.angle = view -> view * 180.0 / 128;
    scanner.run(8);
    assertThat(scanner.health().status()).isEqualTo(Status.MISSING_WEDGE);
    scanner.run(7);
    assertThat(scanner.run(1)).isLessThan(0.07);
    assertThat(scanner.health().status()).isEqualTo(Status.OK);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void findsTheAxis(boolean fan) {
    Geometry beam = fan ? new Geometry.Fan(63.3, 2, 250, 500) : new Geometry.Parallel(52.7, 1);
    double known = settled(new Scanner(new Body(SIDE, 0, 1), beam, 120, false, 128)).run(3);
    double found = settled(new Scanner(new Body(SIDE, 0, 1), beam, 120, true, 128)).run(3);
    assertThat(found).isLessThan(1.1 * known).isLessThan(0.07);
  }

  @Test
  void anotherObjectIsReportedAndSoonShown() {
    var scanner = settled(scanner(0));
    scanner.body = new Body(SIDE, 0, 2);
    scanner.run(1);
    assertThat(scanner.health().status()).isEqualTo(Status.CHANGED);
    scanner.run(15);
    assertThat(scanner.run(1)).isLessThan(0.07);
    assertThat(scanner.health().status()).isEqualTo(Status.OK);
  }

  @Test
  void aFrozenDetectorLeavesTheImageAsItWas() {
    var scanner = scanner(0);
    var frozen = new double[SIDE];
    scanner.fault = (y, view) -> System.arraycopy(y, 0, frozen, 0, SIDE);
    double[] before = settled(scanner).last().w();
    scanner.fault = (y, view) -> System.arraycopy(frozen, 0, y, 0, SIDE);
    scanner.run(20);
    assertThat(scanner.health().status()).isEqualTo(Status.STUCK);
    assertThat(scanner.last().w()).isEqualTo(before);
    scanner.fault = (y, view) -> {};
    assertThat(scanner.run(3)).isLessThan(0.08);
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of("a dead bin", (ObjIntConsumer<double[]>) (y, view) -> y[60] = 0, 128),
        Arguments.of("a bin 3 % off", (ObjIntConsumer<double[]>) (y, view) -> y[60] *= 1.03, 128),
        Arguments.of(
            "zingers",
            (ObjIntConsumer<double[]>) (y, view) -> y[view * 7 % SIDE] -= view % 16 == 3 ? 200 : 0,
            8),
        Arguments.of(
            "lost views",
            (ObjIntConsumer<double[]>)
                (y, view) -> Arrays.setAll(y, bin -> view % 32 == 5 ? 0 : y[bin]),
            4 * SIDE));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void aDetectorsFaultsLeaveNoTraceAndAreCounted(
      String name, ObjIntConsumer<double[]> fault, int count) {
    var sound = settled(scanner(0));
    var faulty = scanner(0);
    faulty.fault = fault;
    assertThat(settled(faulty).run(5)).isLessThan(1.08 * sound.run(5));
    assertThat(faulty.health().outliers()).isCloseTo(count, withinPercentage(5));
    assertThat(sound.health().outliers()).isZero();
  }

  @Test
  void aRestoredFeedGivesTheSameImages() {
    var steady = scanner(0.01);
    var restored = scanner(0.01);
    steady.angle = restored.angle = view -> view * 2.0;
    for (int window = 0; window < 20; window++) {
      steady.run(1);
      restored.run(1);
      restored.rig.reopen();
      assertThat(restored.last().w()).isEqualTo(steady.last().w());
    }
  }

  @Test
  void aWholeScanTakesAFewPassesHoweverItIsPaused() {
    var body = new Body(SIDE, 0, 1);
    var beam = new Geometry.Parallel((SIDE - 1) / 2.0, 1);
    var views = new ArrayList<Measurement>();
    for (int degrees = 0; degrees < 180; degrees++) {
      views.add(
          new Measurement(
              "a", 0, new Design.View(degrees), body.view(0, degrees, beam, SIDE), Double.NaN));
    }
    Model model =
        Model.builder(Shape.matrix(SIDE, SIDE), new Bias("tv", true, "none", Map.of()))
            .geometry(beam)
            .build();
    Solution solution = new Estimator(model, null).solve(Horizon.of(views));
    assertThat(body.error(solution.w(), 0)).isLessThan(0.05);
    assertThat(solution.health().iterations()).isLessThan(100);

    var paused = new Estimator(model, null);
    Solution same = null;
    while (same == null) {
      same = paused.advance(Horizon.of(views), 1);
    }
    assertThat(same.w()).isEqualTo(solution.w());
  }
}
