package io.saddlestream.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.saddlestream.feed.Health.Status;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.screen.Scan;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.WhiteNoise;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Geometry;
import io.saddlestream.regularizer.Bias;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Scans of a part of the object or of the circle, and scans that are described wrongly. */
class OddScansTest {
  private static final int SIDE = 64;
  private static final Body BODY = new Body(SIDE, 0, 1);
  private static final Geometry CENTRED = new Geometry.Parallel((SIDE - 1) / 2.0, 1);

  private static List<Measurement> views(Geometry beam, int bins, int count, double step) {
    var random = new Random(1);
    return IntStream.range(0, count)
        .mapToObj(
            view ->
                new Measurement(
                    "a",
                    0,
                    new Design.View(view * step),
                    Arrays.stream(BODY.view(0, view * step, beam, bins))
                        .map(y -> y + 0.2 * random.nextGaussian())
                        .toArray(),
                    Double.NaN))
        .toList();
  }

  private static Model model(int side, Geometry beam) {
    return Model.builder(Shape.matrix(side, side), new Bias("tv", true, "none", Map.of()))
        .geometry(beam)
        .build();
  }

  private static Solution solve(int side, Geometry beam, List<Measurement> views) {
    return new Estimator(model(side, beam), null).solve(Horizon.of(views));
  }

  /** Within the circle that a smaller image holds. */
  private static double error(double[] w, int side) {
    double[] truth = BODY.image(0);
    int margin = (SIDE - side) / 2;
    double misses = 0;
    double squares = 0;
    for (int i = 0; i < w.length; i++) {
      int row = i / side;
      if (Math.hypot(row - (side - 1) / 2.0, i % side - (side - 1) / 2.0) < side / 2.0 - 1) {
        double wanted = truth[(row + margin) * SIDE + i % side + margin];
        misses += (w[i] - wanted) * (w[i] - wanted);
        squares += wanted * wanted;
      }
    }
    return Math.sqrt(misses / squares);
  }

  @ParameterizedTest
  @ValueSource(ints = {24, 40})
  void anObjectThatIsWiderThanTheDetectorHasItsTrueLevelAndNoRim(int bins) {
    Geometry beam = CENTRED.about((bins - 1) / 2.0);
    Solution solution = solve(bins, beam, views(beam, bins, 90, 2));
    assertThat(error(solution.w(), bins)).isLessThan(0.12);
    assertThat(solution.health().status()).isEqualTo(Status.OK);
    assertThat(solution.health().rows()).isEqualTo(90 * bins);
  }

  @Test
  void aLiveFeedFollowsSuchAnObjectAcrossARestart() {
    int bins = 40;
    Geometry beam = CENTRED.about((bins - 1) / 2.0);
    var settings =
        new FeedSettings(model(bins, beam), new Extent.Messages(16), new Extent.Messages(128));
    var steady = new Rig(settings);
    var restored = new Rig(settings);
    for (Measurement view : views(beam, bins, 208, Scanner.GOLDEN)) {
      steady.send(view);
      restored.send(view).reopen();
    }
    Solution last = steady.estimates.get(12).solution();
    assertThat(error(last.w(), bins)).isLessThan(0.12);
    assertThat(last.health().status()).isEqualTo(Status.OK);
    assertThat(last.health().engine()).isEqualTo("tracker");
    assertThat(restored.estimates.get(12).solution().w()).isEqualTo(last.w());
  }

  @Test
  void aMissingWedgeIsNamedAndLeftToTheIteration() {
    Solution solution = solve(SIDE, CENTRED, views(CENTRED, SIDE, 200, 0.5));
    assertThat(solution.health().status()).isEqualTo(Status.MISSING_WEDGE);
    assertThat(solution.health().engine()).isEqualTo("iteration");
    assertThat(BODY.error(solution.w(), 0)).isLessThan(0.21);
  }

  private static Scan.Flaw flaw(Geometry given, List<Measurement> views) {
    return Scan.of(model(SIDE, given), Horizon.of(views).segments()).flaw();
  }

  @Test
  void aGivenAxisIsTestedAgainstTheViews() {
    List<Measurement> views = views(CENTRED, SIDE, 90, 2);
    assertThat(flaw(CENTRED.about(32), views)).isNull();
    assertThat(solve(SIDE, CENTRED.about(34.5), views).health().status())
        .isEqualTo(Status.WRONG_AXIS);
  }

  @Test
  void aGivenBeamIsTestedAgainstTheViews() {
    var fan = new Geometry.Fan(39.5, 2, 70, 140);
    List<Measurement> views = views(fan, 80, 120, 3);
    assertThat(flaw(fan, views)).isNull();
    assertThat(flaw(new Geometry.Parallel(39.5, 1), views)).isEqualTo(Scan.Flaw.GEOMETRY);
    assertThat(flaw(new Geometry.Fan(39.5, 8, 70, 140), views)).isEqualTo(Scan.Flaw.GEOMETRY);

    List<Measurement> doubled =
        views(CENTRED, SIDE, 120, 1.5).stream()
            .map(
                m ->
                    new Measurement(
                        "a",
                        0,
                        new Design.View(2 * ((Design.View) m.design()).degrees()),
                        m.y(),
                        Double.NaN))
            .toList();
    assertThat(solve(SIDE, CENTRED, doubled).health().status()).isEqualTo(Status.WRONG_GEOMETRY);
  }

  @Test
  void wideRingsAndErraticBinsLeaveLittleTrace() {
    List<Measurement> views = views(CENTRED, SIDE, 120, 1.5);
    Solution sound = solve(SIDE, CENTRED, views);
    var random = new Random(2);
    for (Measurement view : views) {
      IntStream.range(14, 21).forEach(bin -> view.y()[bin] += 3);
      view.y()[40] += 6 * random.nextGaussian();
    }
    Solution faulty = solve(SIDE, CENTRED, views);
    assertThat(sound.health().outliers()).isZero();
    assertThat(faulty.health().outliers()).isCloseTo(8 * views.size(), withinPercentage(3));
    assertThat(BODY.error(faulty.w(), 0)).isLessThan(1.15 * BODY.error(sound.w(), 0));
  }

  @Test
  void binsThatAllDifferALittleAreNoBands() {
    int bins = 4 * SIDE;
    var beam = new Geometry.Parallel((bins - 1) / 2.0, 0.25);
    double[] pattern = Arrays.stream(WhiteNoise.of(bins)).map(each -> 0.15 * each).toArray();
    List<Measurement> views = views(beam, bins, 180, 1);
    views.forEach(view -> Vectors.addScaled(view.y(), 1, pattern));
    double[] offsets =
        Scan.of(model(SIDE, beam), Horizon.of(views).segments()).detector().offsets();
    assertThat(
            IntStream.range(0, bins - 5)
                .filter(
                    bin -> Arrays.stream(offsets, bin, bin + 5).allMatch(offset -> offset != 0)))
        .isEmpty();
  }

  @Test
  void attenuationIsPerUnitOfThePixelSize() {
    List<Measurement> views = views(CENTRED, SIDE, 120, 1.5);
    double[] perPixel = solve(SIDE, CENTRED, views).w();
    double[] perMillimetre =
        solve(SIDE, new Geometry.Parallel(CENTRED.centre(), 1, 0.25), views).w();
    Vectors.scale(perMillimetre, 0.25);
    assertThat(perMillimetre).containsExactly(perPixel, within(1e-3));
  }
}
