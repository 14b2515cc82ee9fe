package io.saddlestream.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlestream.feed.Health.Status;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.Bias;
import io.saddlestream.solver.Iterate;
import io.saddlestream.solver.Precision;
import io.saddlestream.solver.Steps;
import io.saddlestream.solver.Stop;
import io.saddlestream.solver.StopReason;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Single problems of the kinds that break solvers. */
class HardProblemsTest {
  private static final int ROWS = 40;
  private static final int COLUMNS = 60;

  private final Simulation source = new Simulation(1, ROWS, ROWS);
  private final double[] truth = source.sparse(COLUMNS, 3);
  private final Measurement rows = source.measure(truth, 0.1);
  private final double[] x = ((Design.Dense) rows.design()).values();
  private final double[] y = rows.y();

  private static Model.Builder model(String name) {
    return Model.builder(Shape.matrix(6, 10), Bias.of(name));
  }

  private static Solution solve(Model.Builder model, double[] x, double[] y, double stddev) {
    return solve(model, new Design.Dense(y.length, x), y, stddev);
  }

  private static Solution solve(Model.Builder model, Design design, double[] y, double stddev) {
    Solution solution =
        new Estimator(model.build(), null)
            .solve(Horizon.of(List.of(new Measurement("", 0, design, y, stddev))));
    assertThat(
            Vectors.norm(solution.w())
                + solution.intercept()
                + solution.health().residual()
                + solution.health().delta())
        .isFinite();
    return solution;
  }

  private static double[] times(double factor, double[] values) {
    return Arrays.stream(values).map(value -> factor * value).toArray();
  }

  @Test
  void noiseAboveTheSignalGivesZero() {
    Solution solution = solve(model("l1"), x, times(100, source.gaussians(ROWS)), 120);
    assertThat(solution.w()).containsOnly(0);
    assertThat(solution.health().stopReason()).isEqualTo(StopReason.DISCREPANCY);
  }

  @Test
  void noNoiseRunsToTheCapAndSaysSo() {
    Health health = solve(model("l1").maxIterations(300), x, y, 0).health();
    assertThat(health.iterations()).isEqualTo(300);
    assertThat(health.stopReason()).isEqualTo(StopReason.ITERATION_CAP);
    assertThat(health.status()).isEqualTo(Status.CAPPED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"l1", "l2", "tv", "nuclear", "elastic-net", "group-l1"})
  void zerosDoNoHarm(String name) {
    for (double stddev : new double[] {0.1, Double.NaN}) {
      assertThat(solve(model(name), x, new double[ROWS], stddev).w()).containsOnly(0);
      assertThat(solve(model(name), new double[x.length], y, stddev).w()).containsOnly(0);

      double[] gappy = x.clone();
      Arrays.setAll(gappy, i -> i < COLUMNS || i % COLUMNS == 7 ? 0 : x[i]);
      assertThat(solve(model(name).intercept(true), gappy, y, stddev).health().status())
          .isNotEqualTo(Status.DIVERGED);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"l1", "l2", "tv", "nuclear", "group-l1"})
  void unitsChangeOnlyTheScaleOfW(String name) {
    for (double stddev : new double[] {0.1, Double.NaN}) {
      Model.Builder model = model(name).precision(Precision.DOUBLE).maxIterations(500);
      Solution plain = solve(model, x, y, stddev);
      Solution inY = solve(model, x, times(1000, y), 1000 * stddev);
      Solution inX = solve(model, times(1000, x), y, stddev);

      assertThat(List.of(inY.health().iterations(), inX.health().iterations()))
          .containsOnly(plain.health().iterations());
      assertThat(Simulation.error(times(1e-3, inY.w()), plain.w())).isLessThan(1e-4);
      assertThat(Simulation.error(times(1e3, inX.w()), plain.w())).isLessThan(1e-4);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-100, 1e-30, 1e30, 1e99})
  void extremeSizesStayFinite(double size) {
    assertThat(
            Simulation.error(
                times(1 / size, solve(model("l1"), x, times(size, y), 0.1 * size).w()), truth))
        .isLessThan(0.1);
    assertThat(
            Simulation.error(
                solve(model("l1"), times(size, x), times(size, y), 0.1 * size).w(), truth))
        .isLessThan(0.1);
  }

  @Test
  void readingsThatAreLostInUnderflowGiveZero() {
    assertThat(solve(model("l1"), x, times(1e-320, y), Double.NaN).w()).containsOnly(0);
    assertThat(
            solve(
                    Model.builder(Shape.vector(1), Bias.of("l1")),
                    new double[] {1},
                    new double[] {1e-320},
                    Double.NaN)
                .w())
        .containsOnly(0);
  }

  @Test
  void columnsOfWildlyDifferentSizesAreScaledOrElseReported() {
    double[] lopsided = x.clone();
    Arrays.setAll(lopsided, i -> i % COLUMNS < 5 && truth[i % COLUMNS] == 0 ? 1e9 * x[i] : x[i]);
    assertThat(Simulation.error(solve(model("l1"), lopsided, y, 0.1).w(), truth)).isLessThan(0.1);
    Model.Builder plain = model("l1").formulation(Formulation.PLAIN);
    assertThat(solve(plain, lopsided, y, 0.1).health().status())
        .isIn(Status.NOISE_MISMATCH, Status.CAPPED, Status.TOO_FEW_ROWS);
    assertThat(solve(plain, lopsided, y, Double.NaN).health().status()).isEqualTo(Status.POOR_FIT);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.001, Double.NaN})
  void contradictoryRowsGiveTheirMean(double stddev) {
    Solution solution =
        solve(
            Model.builder(Shape.vector(2), Bias.of("l1")),
            new double[] {2, 1, 2, 1},
            new double[] {1, 3},
            stddev);
    assertThat(solution.w()).containsExactly(new double[] {1, 0}, within(0.01));
    assertThat(solution.health().stopReason()).isEqualTo(StopReason.SETTLED);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.01, Double.NaN})
  void moreRowsThanUnknownsGiveLeastSquares(double reported) {
    double[] few = {1, -2, 0.5, 0, 3};
    Measurement tall = new Simulation(2, 400, 400).measure(few, 0.1);
    Solution solution =
        solve(Model.builder(Shape.vector(5), Bias.of("l1")), tall.design(), tall.y(), reported);
    assertThat(solution.w()).containsExactly(few, within(0.04));
    assertThat(solution.health().iterations()).isLessThan(Model.DEFAULT_MAX_ITERATIONS / 2);
  }

  @Test
  void anInterceptIsFoundAndNotPenalized() {
    Solution solution =
        solve(model("l1").intercept(true), x, Arrays.stream(y).map(v -> v + 1e6).toArray(), 0.1);
    assertThat(solution.intercept()).isCloseTo(1e6, within(0.1));
    assertThat(Simulation.error(solution.w(), truth)).isLessThan(0.1);
  }

  @Test
  void stepsThatAreTooLongAreReported() {
    for (double stddev : new double[] {0.1, Double.NaN}) {
      Solution solution = solve(model("l1").steps(new Steps(1, 1)), x, y, stddev);
      assertThat(solution.health().status()).isIn(Status.DIVERGED, Status.POOR_FIT);
      assertThat(solution.w()).containsOnly(0);
    }
  }

  @Test
  void eachRuleStopsWhereItSays() {
    double delta = 0.1 * Math.sqrt(ROWS);
    Health fixed = solve(model("l1").stop(new Stop.Fixed(17)), x, y, 0.1).health();
    Health timed = solve(model("l1").stop(new Stop.APriori(33 * delta)), x, y, 0.1).health();
    Health loose = solve(model("l1").stop(new Stop.Discrepancy(5)), x, y, 0.1).health();
    Health held = solve(model("l1").stop(new Stop.Holdout()), x, y, 0.1).health();

    assertThat(List.of(fixed.iterations(), timed.iterations())).containsExactly(17, 33);
    assertThat(loose.residual()).isBetween(delta, 5 * delta);
    assertThat(List.of(fixed, timed, loose, held))
        .extracting(Health::stopReason)
        .containsExactly(
            StopReason.FIXED, StopReason.A_PRIORI, StopReason.DISCREPANCY, StopReason.HOLDOUT);
  }

  @Test
  void theAveragedIterateIsTheMeanOfTheIterates() {
    Model.Builder model = model("l1").steps(new Steps(0.1, 0.03));
    var mean = new double[COLUMNS];
    for (int k = 1; k <= 12; k++) {
      Vectors.addScaled(
          mean,
          1.0 / 12,
          solve(model.stop(new Stop.Fixed(k)).iterate(Iterate.LAST), x, y, 0.1).w());
    }
    assertThat(solve(model.iterate(Iterate.AVERAGE), x, y, 0.1).w())
        .containsExactly(mean, within(1e-12));
  }

  @Test
  void rowsAndColumnsWithoutAReadingAreFlagged() {
    var cells = new double[COLUMNS];
    Arrays.setAll(
        cells,
        i -> i / 10 == 2 || i % 10 == 9 ? Double.NaN : (1 + Math.floorDiv(i, 10)) * (1.0 + i % 10));
    Solution solution = solve(model("nuclear"), new Design.Frame(), cells, 0.01);
    assertThat(solution.undeterminedRows()).containsExactly(2);
    assertThat(solution.undeterminedColumns()).containsExactly(9);
    assertThat(solution.w()[11]).isCloseTo(4, within(0.05));
  }

  @Test
  void aHorizonOfOnlyMissingReadingsGivesZero() {
    var cells = new double[COLUMNS];
    Arrays.fill(cells, Double.NaN);
    assertThat(solve(model("tv"), new Design.Frame(), cells, 0.1).w()).containsOnly(0);
  }
}
