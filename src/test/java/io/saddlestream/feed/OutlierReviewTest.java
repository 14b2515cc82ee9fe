package io.saddlestream.feed;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlestream.feed.Health.Status;
import io.saddlestream.feed.RoughFeedsTest.Kind;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.Bias;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Rare rows that are true are learned from, and frequent ones that are wrong are not. */
class OutlierReviewTest {
  private static final String KINDS = "io.saddlestream.feed.RoughFeedsTest#kinds";
  private static final int ROWS = 1000;

  /** Makes the first column an indicator, with this weight in each row. */
  private static History withValve(History plant, IntPredicate open, IntToDoubleFunction weight) {
    for (int i = 0; i < plant.y.length; i++) {
      plant.x[i][0] = open.test(i) ? 1 : 0;
      plant.truth[i] = plant.truth[i].clone();
      plant.truth[i][0] = weight.applyAsDouble(i);
    }
    return plant.measure();
  }

  private static History withSpikes(History plant, double share, double size) {
    var random = new Random(2);
    Arrays.setAll(plant.y, i -> plant.y[i] + (random.nextDouble() < share ? size : 0));
    return plant;
  }

  private static void assertSettles(History.Run run, int from, int outliers) {
    assertThat(run.worst(from, ROWS)).isLessThan(0.06);
    assertThat(run.statuses(from, ROWS)).containsOnly(Status.OK);
    assertThat(run.healthAt(ROWS - 1).outliers()).isEqualTo(outliers);
  }

  @ParameterizedTest
  @MethodSource(KINDS)
  void aValveThatBeginsToOpenIsLearned(Kind kind) {
    History plant = withValve(kind.plant(0.1), i -> i > 400 && i % 11 == 0, i -> 8);
    assertSettles(kind.run(plant, 0.1), 520, 0);
  }

  @ParameterizedTest
  @MethodSource(KINDS)
  void theWeightOfARareValveMayJumpAmongSpikes(Kind kind) {
    History plant = withValve(kind.plant(0.1), i -> i % 40 < 4, i -> i < 400 ? 2 : 8);
    assertSettles(kind.run(plant.replaceReadings(i -> i % 100 == 55, -999), 0.1), 700, 2);
  }

  @ParameterizedTest
  @CsvSource({"l1, 8", "l2, 8", "l1, 30"})
  void aPlantThatRunsNowAndThenIsLearnedFromItsRuns(String regularizer, int columns) {
    var kind = new Kind(regularizer, columns, false);
    History plant = kind.plant(0.1);
    for (int i = 0; i < ROWS; i++) {
      Vectors.scale(plant.x[i], i % 6 == 5 ? 1 : 0.01);
    }
    assertSettles(kind.run(plant.measure(), 0.1), 400, 0);
  }

  @ParameterizedTest
  @CsvSource({"l1", "l2"})
  void oneTableKeepsItsRareLargeReadings(String regularizer) {
    History plant = withValve(new History(1, 400, 8, 0.1), i -> i % 37 == 5, i -> 300);
    Horizon table =
        Horizon.of(
            plant.horizons(400, Double.NaN).stream()
                .map(each -> each.fresh().get(0).measurement())
                .toList());
    Solution solution = new Estimator(plant.model(regularizer).build(), null).solve(table);
    assertThat(Simulation.error(solution.w(), plant.truth[0])).isLessThan(0.001);
    assertThat(solution.health().outliers()).isZero();
  }

  @ParameterizedTest
  @MethodSource(KINDS)
  void codesInAColumnOrAWholeRowAreNotReadmitted(Kind kind) {
    History plant = kind.plant(0.1);
    for (int i = 10; i < ROWS; i += 20) {
      if (i % 40 == 10) {
        plant.x[i][1] = -200;
      } else {
        Arrays.fill(plant.x[i], -999);
        plant.y[i] = -999;
      }
    }
    assertSettles(kind.run(plant, 0.1), 300, 10);
  }

  @ParameterizedTest
  @MethodSource(KINDS)
  void spikesInEverySeventhRowFromTheStartAreFound(Kind kind) {
    for (double size : new double[] {2, 15, 100}) {
      History.Run run = kind.run(withSpikes(kind.plant(0.1), 0.14, size), 0.1);
      assertThat(run.worst(600, ROWS)).as("of size %s", size).isLessThan(0.06);
    }
  }

  @ParameterizedTest
  @CsvSource({"l1, 8", "l2, 8", "l1, 50"})
  void wrongEntriesWithinRangeDoNotShrinkTheirWeight(String regularizer, int columns) {
    var kind = new Kind(regularizer, columns, false);
    History plant = withValve(kind.plant(0.1), i -> i % 2 == 0, i -> 2);
    for (int i = 3; i < ROWS; i += 20) {
      plant.x[i][0] = -9;
    }
    assertSettles(kind.run(plant, 0.1), 400, 10);
  }

  @ParameterizedTest
  @CsvSource({"l1", "l2"})
  void sparseRowsLoseTheirSpikesAndKeepANewColumn(String regularizer) {
    History plant = withValve(new History(1, ROWS, 30, 0.1), i -> i > 500 && i % 30 == 0, i -> 8);
    for (int i = 0; i < ROWS; i++) {
      for (int j = 1; j < 30; j++) {
        plant.x[i][j] *= (i + j * j) % 3 == 0 || (i / 3 + j) % 5 == 0 ? 1 : 0;
      }
    }
    withSpikes(plant.measure(), 0.05, 15);
    var rig =
        new Rig(
            new FeedSettings(
                plant.model(regularizer).build(), new Extent.Rows(20), new Extent.Rows(600)));
    for (int i = 0; i < ROWS; i++) {
      double[] x = plant.x[i];
      int[] indices = IntStream.range(0, x.length).filter(j -> x[j] != 0).toArray();
      double[] values = Arrays.stream(indices).mapToDouble(j -> x[j]).toArray();
      var row = new Design.Sparse(new int[] {0, indices.length}, indices, values);
      rig.send(new Measurement("a", i, row, new double[] {plant.y[i]}, 0.1));
    }
    assertThat(rig.estimates.subList(35, 50))
        .allSatisfy(
            each ->
                assertThat(Simulation.error(each.solution().w(), plant.truth[ROWS - 1]))
                    .isLessThan(0.06));
  }

  @Test
  void wrongCellsOfAMatrixDoNotHideEachOther() {
    int side = 40;
    var source = new Simulation(1, 1, 1);
    var truth = new double[side * side];
    for (int rank = 0; rank < 3; rank++) {
      double[] left = source.gaussians(side);
      double[] right = source.gaussians(side);
      Arrays.setAll(truth, cell -> truth[cell] + left[cell / side] * right[cell % side]);
    }
    var random = new Random(1);
    int[] read = IntStream.range(0, truth.length).filter(cell -> random.nextInt(10) < 7).toArray();
    var y = new double[read.length];
    Arrays.setAll(y, i -> truth[read[i]] + 0.1 * random.nextGaussian() + (i % 17 == 0 ? 10 : 0));
    var cells =
        new Design.Cells(
            Arrays.stream(read).map(cell -> cell / side).toArray(),
            Arrays.stream(read).mapToLong(cell -> cell % side).toArray());
    Model model = Model.builder(Shape.matrix(side, side), Bias.of("nuclear")).build();
    Solution solution =
        new Estimator(model, null)
            .solve(Horizon.of(List.of(new Measurement("", 0, cells, y, 0.1))));
    assertThat(solution.health().outliers()).isEqualTo((y.length + 16) / 17);
    assertThat(Simulation.error(solution.w(), truth)).isLessThan(0.1);
  }

  @Test
  void anEstimateThatHasFittedItsSpikesIsFreedOfThem() {
    var kind = new Kind("l1", 500, true);
    assertThat(kind.run(withSpikes(kind.plant(0.1), 0.08, 12), 0.1).worst(300, ROWS))
        .isLessThan(0.06);
  }
}
