package io.saddlestream.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.saddlestream.feed.Health.Status;
import io.saddlestream.feed.engine.iteration.PathState;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.Bias;
import io.saddlestream.regularizer.L1;
import io.saddlestream.solver.Stop;
import io.saddlestream.solver.StopReason;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How an estimator follows a feed from window to window. */
class TrackingTest {
  private static final Model L1 = Model.builder(Shape.vector(120), Bias.of("l1")).build();

  private final Simulation feed = new Simulation(1, 10, 80);
  private final double[] truth = feed.sparse(120, 6);

  private record Means(
      double error, double iterations, double stoppingTime, List<Status> statuses) {}

  private Means run(Estimator estimator, int windows, double[] w, double stddev, double reported) {
    double error = 0;
    double iterations = 0;
    double time = 0;
    var statuses = new ArrayList<Status>();
    for (int i = 0; i < windows; i++) {
      Solution solution = estimator.solve(feed.add(feed.measure(w, stddev), reported));
      error += Simulation.error(solution.w(), w) / windows;
      iterations += (double) solution.health().iterations() / windows;
      time += (double) solution.health().stoppingTime() / windows;
      statuses.add(solution.health().status());
    }
    return new Means(error, iterations, time, statuses);
  }

  private Means run(Estimator estimator, int windows, double stddev) {
    return run(estimator, windows, truth, stddev, stddev);
  }

  @ParameterizedTest
  @ValueSource(strings = {"l1", "elastic-net", "tv"})
  void theErrorAfterFiveThousandWindowsIsThatAfterFifty(String name) {
    if (name.equals("tv")) {
      Arrays.setAll(truth, j -> j < 40 ? 1 : j < 90 ? -0.5 : 0.25);
    }
    var estimator = new Estimator(Model.builder(L1.shape(), Bias.of(name)).build(), null);
    run(estimator, 50, 0.3);
    Means early = run(estimator, 400, 0.3);
    run(estimator, 4550, 0.3);
    Means late = run(estimator, 400, 0.3);

    assertThat(late.error()).isCloseTo(early.error(), withinPercentage(20)).isLessThan(0.15);
    assertThat(late.iterations()).isLessThan(2 * early.iterations());
    assertThat(late.statuses()).containsOnly(Status.OK);
  }

  @Test
  void aJumpIsReportedAndOvercomeWithinOneHorizon() {
    var estimator = new Estimator(L1, null);
    run(estimator, 20, 0.3);
    Means before = run(estimator, 50, 0.3);

    double[] other = feed.sparse(120, 6);
    for (int window = 0; window < 7; window++) {
      Means each = run(estimator, 1, other, 0.3, 0.3);
      if (window < 3 || each.error() > 0.3) {
        assertThat(each.statuses()).containsOnly(Status.CHANGED);
      }
    }
    Means after = run(estimator, 1, other, 0.3, 0.3);
    assertThat(after.error()).isLessThan(2.5 * before.error());
    assertThat(run(estimator, 50, other, 0.3, 0.3).statuses()).containsOnly(Status.OK);
  }

  @Test
  void theStoppingTimeFollowsTheNoise() {
    for (Stop stop : List.of(new Stop.Auto(), new Stop.APriori(Double.NaN))) {
      var estimator = new Estimator(Model.builder(L1.shape(), L1.bias()).stop(stop).build(), null);
      run(estimator, 30, 0.1);
      Means quiet = run(estimator, 30, 0.1);
      assertThat(run(estimator, 8, 0.4).statuses()).doesNotContain(Status.CHANGED);
      Means loud = run(estimator, 30, 0.4);

      assertThat(quiet.stoppingTime() / loud.stoppingTime()).as("%s", stop).isBetween(1.3, 6.0);
      assertThat(quiet.error()).isLessThan(0.05);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.02, 1.5})
  void aNoiseLevelThatContradictsTheDataIsReported(double reported) {
    var estimator = new Estimator(L1, null);
    run(estimator, 30, truth, 0.3, reported);
    assertThat(run(estimator, 20, truth, 0.3, reported).statuses())
        .containsOnly(Status.NOISE_MISMATCH);
  }

  @Test
  void aFeedWithoutNoiseLevelsIsValidatedAndInfersDelta() {
    var estimator = new Estimator(L1, null);
    run(estimator, 10, truth, 0.3, Double.NaN);
    assertThat(run(estimator, 10, truth, 0.3, Double.NaN).error()).isLessThan(0.1);

    Health health = estimator.solve(feed.add(feed.measure(truth, 0.3), Double.NaN)).health();
    assertThat(health.stopReason()).isEqualTo(StopReason.HOLDOUT);
    assertThat(health.deltaReported()).isFalse();
    assertThat(health.delta()).isCloseTo(0.3 * Math.sqrt(80), withinPercentage(30));
  }

  @Test
  void theStepsStaySafeWhileAHugeRowComesAndGoes() {
    var spread = new double[40];
    Arrays.setAll(spread, i -> Math.pow(0.01, i / 39.0));
    var random = new Random(1);
    DMatrixRMaj pool = RandomMatrices_DDRM.singular(200, 40, random, spread);
    CommonOps_DDRM.multRows(
        IntStream.range(0, 200).mapToDouble(i -> i == 90 ? 100 : 1).toArray(), pool);
    var stream = new Simulation(1, 1, 60);
    var estimator =
        new Estimator(
            Model.builder(Shape.vector(40), Bias.of("l2")).formulation(Formulation.PLAIN).build(),
            null);
    for (int row = 0; row < 200; row++) {
      double[] x = CommonOps_DDRM.extractRow(pool, row, null).data;
      var reading = new Measurement("", row, new Design.Dense(1, x), new double[] {x[0]}, 1e-3);
      Solution solution = estimator.solve(stream.add(reading, 1e-3));

      double norm =
          NormOps_DDRM.inducedP2(
              CommonOps_DDRM.extract(pool, Math.max(0, row - 59), row + 1, 0, 40));
      assertThat(solution.health().status()).isNotEqualTo(Status.DIVERGED);
      assertThat(
              ((PathState) estimator.solverState().parts().get(0)).learned().norm().bound()
                  / (norm * norm))
          .as("row %d", row)
          .isBetween(1.0, 1.11);
    }
  }

  @Test
  void newReadingsOfTheSameRowsNeedNoNewNorm() {
    Measurement first = feed.measure(truth, 0.1);
    var second = new Measurement("", 1, first.design(), feed.gaussians(10), 0.1);
    var stream = new Simulation(1, 10, 10);
    var estimator = new Estimator(L1, null);
    estimator.solve(stream.add(first, 0.1));
    Object norm = ((PathState) estimator.solverState().parts().get(0)).learned().norm();
    estimator.solve(stream.add(second, 0.1));
    assertThat((Object) ((PathState) estimator.solverState().parts().get(0)).learned().norm())
        .isNotNull()
        .isSameAs(norm);
  }

  @Test
  void noisierRowsWeighLess() {
    var estimator = new Estimator(L1, null);
    double error = 0;
    for (int window = 0; window < 60; window++) {
      Solution solution = estimator.solve(feed.next(truth, window % 4 == 0 ? 3 : 0.1));
      error += window < 20 ? 0 : Simulation.error(solution.w(), truth) / 40;
    }
    // Unweighted least squares on the true support would have about 0.17.
    assertThat(error).isLessThan(0.03);
  }
}
