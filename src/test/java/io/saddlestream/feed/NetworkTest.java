package io.saddlestream.feed;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlestream.feed.Health.Status;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.screen.sensor.SensorSeries;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.Bias;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Matrices of sensors by time, of which two cells in three are read. */
class NetworkTest {
  private static final int SENSORS = 10;
  private static final int TIMES = 240;
  private static final double NOISE = 0.05;

  private final Random random = new Random(1);
  private final double[] truth = new double[SENSORS * TIMES];
  private final double[] readings = new double[truth.length];

  /** Mixes three signals, which are autoregressive and repeat a pattern of this size every 12. */
  private void measure(double rho, double periodic) {
    for (int signal = 0; signal < 3; signal++) {
      double[] loadings = random.doubles(SENSORS, -1, 1).toArray();
      double[] pattern = random.doubles(12, -1, 1).toArray();
      double value = random.nextGaussian();
      for (int t = 0; t < TIMES; t++) {
        value = rho * value + Math.sqrt(1 - rho * rho) * random.nextGaussian();
        for (int i = 0; i < SENSORS; i++) {
          truth[i * TIMES + t] += loadings[i] * (value + periodic * pattern[t % 12]);
        }
      }
    }
    Arrays.setAll(
        readings,
        cell -> random.nextInt(3) == 0 ? Double.NaN : truth[cell] + NOISE * random.nextGaussian());
  }

  private Solution solve(Formulation formulation) {
    int[] read = IntStream.range(0, truth.length).filter(c -> !Double.isNaN(readings[c])).toArray();
    var design =
        new Design.Cells(
            Arrays.stream(read).map(cell -> cell / TIMES).toArray(),
            Arrays.stream(read).mapToLong(cell -> cell % TIMES).toArray());
    double[] y = Arrays.stream(read).mapToDouble(cell -> readings[cell]).toArray();
    Model model =
        Model.builder(Shape.matrix(SENSORS, TIMES), Bias.of("nuclear"))
            .formulation(formulation)
            .build();
    return new Estimator(model, null)
        .solve(Horizon.of(List.of(new Measurement("", 0, design, y, Double.NaN))));
  }

  private double errorInGaps(double[] w) {
    return Math.sqrt(
        IntStream.range(0, w.length)
            .filter(cell -> Double.isNaN(readings[cell]))
            .mapToDouble(cell -> Math.pow(w[cell] - truth[cell], 2))
            .average()
            .orElseThrow());
  }

  private double[] interpolated() {
    return IntStream.range(0, SENSORS)
        .mapToObj(i -> Arrays.copyOfRange(readings, i * TIMES, (i + 1) * TIMES))
        .flatMapToDouble(series -> Arrays.stream(SensorSeries.interpolated(series)))
        .toArray();
  }

  private void silence(int from, int to) {
    for (int i = 0; i < SENSORS; i++) {
      Arrays.fill(readings, i * TIMES + from, i * TIMES + to, Double.NaN);
    }
  }

  @Test
  void timeAndRankTogetherBeatEitherAlone() {
    measure(0.95, 0);
    silence(100, 102);
    Solution solution = solve(Formulation.DEFAULT);
    assertThat(errorInGaps(solution.w()))
        .isLessThan(0.6 * errorInGaps(interpolated()))
        .isLessThan(0.8 * errorInGaps(solve(Formulation.PLAIN).w()));
    assertThat(solution.health().status()).isEqualTo(Status.OK);
    assertThat(solution.health().outliers()).isZero();
  }

  @Test
  void aPeriodCarriesThroughAnOutageOfAllSensors() {
    measure(0.99, 1);
    silence(100, 110);
    assertThat(errorInGaps(solve(Formulation.DEFAULT).w()))
        .isLessThan(0.5 * errorInGaps(interpolated()));
  }

  @Test
  void aSensorsUnitAndOffsetChangeOnlyItsOwnEstimate() {
    measure(0.95, 0);
    double[] before = solve(Formulation.DEFAULT).w();
    Arrays.setAll(readings, cell -> cell < TIMES ? 1e5 + 300 * readings[cell] : readings[cell]);
    double[] after = solve(Formulation.DEFAULT).w();
    Arrays.setAll(after, cell -> cell < TIMES ? (after[cell] - 1e5) / 300 : after[cell]);
    assertThat(Simulation.error(after, before)).isLessThan(1e-3);
  }

  @Test
  void spikesAndErrorCodesAreCountedAndAStuckSensorIsReported() {
    measure(0.95, 0);
    double clean = errorInGaps(solve(Formulation.DEFAULT).w());
    readings[50] = -9999;
    readings[3 * TIMES + 70] = truth[3 * TIMES + 70] + 4;
    Solution spiked = solve(Formulation.DEFAULT);
    assertThat(spiked.health().outliers()).isEqualTo(2);
    assertThat(errorInGaps(spiked.w())).isLessThan(1.1 * clean);

    Arrays.fill(readings, 6 * TIMES - 40, 6 * TIMES, truth[6 * TIMES - 40]);
    Solution stuck = solve(Formulation.DEFAULT);
    assertThat(stuck.health().status()).isEqualTo(Status.STUCK);
    assertThat(Math.abs(stuck.w()[6 * TIMES - 1] - truth[6 * TIMES - 1])).isLessThan(0.2);
  }

  @Test
  void aSpikeBetweenGapsAndAPairOfSpikesAreFound() {
    measure(0.99, 0);
    Arrays.fill(readings, 100, 107, Double.NaN);
    double clean = errorInGaps(solve(Formulation.DEFAULT).w());
    for (int cell : new int[] {103, 2 * TIMES + 60, 2 * TIMES + 61}) {
      readings[cell] = truth[cell] + 4;
    }
    Solution spiked = solve(Formulation.DEFAULT);
    assertThat(spiked.health().outliers()).isEqualTo(3);
    assertThat(errorInGaps(spiked.w())).isLessThan(1.1 * clean);
  }

  @Test
  void theInferredNoiseIsRightWithOrWithoutSmoothness() {
    for (double rho : new double[] {0, 0.95}) {
      Arrays.fill(truth, 0);
      measure(rho, 0);
      Health health = solve(Formulation.DEFAULT).health();
      assertThat(health.delta() / (NOISE * Math.sqrt(health.rows())))
          .as("ρ = %s", rho)
          .isBetween(1 / 1.5, 1.5);
    }
  }
}
