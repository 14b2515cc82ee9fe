package io.saddlestream.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.saddlestream.feed.Health.Status;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.Bias;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** K-space that is off the grid, or of an object that is larger than the field of view. */
class SpokesTest {
  private static final int SIDE = 48;
  private static final int COILS = 6;
  private static final Shape SHAPE = Shape.matrix(SIDE, SIDE);
  private static final double STDDEV = 0.005;

  private final Random random = new Random(1);

  /**
   * By the definition, of an image that may be larger than the shape. Without coils the origin is
   * its first pixel.
   */
  private Measurement sampled(
      double[] image, int side, int coils, double[] rows, double[] columns) {
    int each = Math.max(1, coils);
    int origin = coils == 0 ? 0 : side / 2;
    var y = new double[2 * each * rows.length];
    for (int pixel = 0; pixel < image.length; pixel++) {
      int row = pixel / side;
      double[] seen =
          coils == 0 ? new double[] {1} : sensitivities(row - origin, pixel % side - origin);
      for (int i = 0; image[pixel] != 0 && i < rows.length; i++) {
        double phase =
            -2 * Math.PI * (rows[i] * (row - origin) + columns[i] * (pixel % side - origin)) / SIDE;
        double real = image[pixel] * Math.cos(phase) / SIDE;
        double imaginary = image[pixel] * Math.sin(phase) / SIDE;
        for (int coil = 0; coil < each; coil++) {
          y[2 * (each * i + coil)] += seen[coil] * real;
          y[2 * (each * i + coil) + 1] += seen[coil] * imaginary;
        }
      }
    }
    Arrays.setAll(y, i -> y[i] + STDDEV * random.nextGaussian());
    return new Measurement("a", 0, new Design.Trajectory(rows, columns), y, STDDEV);
  }

  /** Of coils on a ring; their squares add up to 1. */
  private static double[] sensitivities(int row, int column) {
    double[] seen =
        IntStream.range(0, COILS)
            .mapToDouble(
                coil ->
                    Math.exp(
                        2.5
                            * (row * Math.cos(2 * Math.PI * coil / COILS)
                                + column * Math.sin(2 * Math.PI * coil / COILS))
                            / SIDE))
            .toArray();
    Vectors.scale(seen, 1 / Vectors.norm(seen));
    return seen;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, COILS})
  void aLiveFeedOfGoldenAngleSpokesShowsTheObject(int coils) {
    var body = new Body(SIDE, 0, 1);
    var rig =
        new Rig(
            new FeedSettings(
                Model.builder(SHAPE, Bias.of("tv")).coils(coils).build(),
                new Extent.Messages(16),
                new Extent.Messages(32)));
    for (int spoke = 0; spoke < 64; spoke++) {
      double angle = Math.toRadians(Scanner.GOLDEN * spoke);
      double[] radii =
          IntStream.range(0, 2 * SIDE).mapToDouble(i -> (i - SIDE + 0.5) / 2).toArray();
      Measurement m =
          sampled(
              body.image(0),
              SIDE,
              coils,
              Arrays.stream(radii).map(r -> r * Math.cos(angle)).toArray(),
              Arrays.stream(radii).map(r -> r * Math.sin(angle)).toArray());
      rig.send(new Measurement("a", 0, m.design(), m.y(), coils > 0 ? Double.NaN : STDDEV))
          .reopen();
    }
    Solution last = rig.estimates.get(rig.estimates.size() - 1).solution();
    assertThat(body.error(last.w(), 0)).isLessThan(0.08);
    assertThat(last.health().delta() / Math.sqrt(last.health().rows()))
        .isCloseTo(STDDEV, withinPercentage(25));
    assertThat(last.health().status()).isEqualTo(Status.OK);
  }

  @Test
  void anObjectThatFoldsOverLeavesNoGhost() {
    int side = 64;
    double[] image = new Body(side, 0, 1).image(0);
    var lines = new ArrayList<Measurement>();
    for (int row = -SIDE / 2; row < SIDE / 2; row++) {
      if (row % 2 == 0 || Math.abs(row) <= 8) {
        var rows = new double[SIDE];
        Arrays.fill(rows, row);
        lines.add(
            sampled(
                image,
                side,
                COILS,
                rows,
                IntStream.range(-SIDE / 2, SIDE / 2).asDoubleStream().toArray()));
      }
    }
    var views = new double[SHAPE.size()][COILS];
    for (int pixel = 0; pixel < image.length; pixel++) {
      int row = pixel / side - side / 2;
      int column = pixel % side - side / 2;
      Vectors.addScaled(
          views[
              Math.floorMod(row + SIDE / 2, SIDE) * SIDE + Math.floorMod(column + SIDE / 2, SIDE)],
          image[pixel],
          sensitivities(row, column));
    }
    double[] truth = Arrays.stream(views).mapToDouble(Vectors::norm).toArray();
    double[] w =
        new Estimator(Model.builder(SHAPE, Bias.of("tv")).coils(COILS).build(), null)
            .solve(Horizon.of(lines))
            .w();
    assertThat(Vectors.distance(w, truth) / Vectors.norm(truth)).isLessThan(0.05);
  }
}
