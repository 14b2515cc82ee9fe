package io.saddlestream.feed;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlestream.feed.Health.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Regressions as they come from the field, with default settings and a horizon of 200 rows. */
public class RoughFeedsTest {
  private static final int ROWS = 1000;
  private static final int HORIZON = 200;

  /** Between them, these take each way through a window. */
  public record Kind(String regularizer, int columns, boolean hasLevel) {
    public History plant(double noise) {
      return new History(columns, ROWS, columns, noise);
    }

    public History.Run run(History plant, double level) {
      return plant.run(plant.model(regularizer), HORIZON, hasLevel ? level : Double.NaN);
    }
  }

  static Stream<Kind> kinds() {
    return Stream.of(
        new Kind("l1", 50, true),
        new Kind("l1", 50, false),
        new Kind("l1", 8, false),
        new Kind("l1", 150, true),
        new Kind("l2", 8, true),
        new Kind("elastic-net", 50, true));
  }

  private static void assertHolds(History.Run run, Status meanwhile) {
    assertThat(run.worst(200, ROWS)).isLessThan(0.06);
    assertThat(run.statuses(420, 800)).containsOnly(meanwhile);
    assertThat(run.statuses(800, ROWS)).containsOnly(Status.OK);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void anIdlePlantHoldsItsEstimate(Kind kind) {
    History plant = kind.plant(0.1);
    for (double[] resting : List.of(plant.x[399], new double[kind.columns()])) {
      Arrays.fill(plant.x, 400, 800, resting);
      assertHolds(kind.run(plant.measure(), 0.1), Status.IDLE);
    }
  }

  static Stream<Kind> kindsAndAWideRidge() {
    return Stream.concat(kinds(), Stream.of(new Kind("l2", 50, false)));
  }

  @ParameterizedTest
  @MethodSource("kindsAndAWideRidge")
  void aColumnThatRestsKeepsItsWeight(Kind kind) {
    for (double hum : new double[] {0, 1e-3}) {
      History plant = kind.plant(0.1);
      int used = plant.usedColumn();
      Arrays.stream(plant.x, 300, ROWS).forEach(row -> row[used] *= hum);
      History.Run run = kind.run(plant.measure(), 0.1);
      assertThat(run.worst(300, ROWS)).isLessThan(0.06);
      assertThat(run.statuses(300, ROWS)).containsOnly(Status.OK);
    }
  }

  @ParameterizedTest
  @MethodSource("kindsAndAWideRidge")
  void aColumnThatMovesAgainAfterARestSpoilsNoWindow(Kind kind) {
    for (int end : new int[] {810, 819}) {
      History plant = kind.plant(0.1);
      int used = plant.usedColumn();
      Arrays.stream(plant.x, 300, end).forEach(row -> row[used] *= 1e-3);
      History.Run run = kind.run(plant.measure(), 0.1);
      assertThat(run.worst(780, ROWS)).as("from row %d", end).isLessThan(0.1);
    }
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void anOffsetWithoutAnInterceptIsNamed(Kind kind) {
    History plant = kind.plant(0.1);
    Arrays.setAll(plant.y, i -> plant.y[i] + 20);
    assertThat(kind.run(plant, 0.1).statuses(400, ROWS)).containsOnly(Status.NEEDS_INTERCEPT);
  }

  @ParameterizedTest
  @MethodSource("kindsAndAWideRidge")
  void aColumnThatChangesItsUnitDoesNotRest(Kind kind) {
    History plant = kind.plant(0.1);
    int used = plant.usedColumn();
    Arrays.stream(plant.x, 300, ROWS).forEach(row -> row[used] /= 100);
    double[] w = kind.run(plant, 0.1).solutions().get(45).w();
    w[used] /= 100;
    assertThat(Simulation.error(w, plant.truth[0])).isLessThan(0.06);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void aMessageThatRepeatsIsStuck(Kind kind) {
    History plant = kind.plant(0.1);
    for (int i = 400; i < 800; i++) {
      plant.x[i] = plant.x[i - History.WINDOW];
      plant.y[i] = plant.y[i - History.WINDOW];
    }
    assertHolds(kind.run(plant, 0.1), Status.STUCK);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void aReadingOrAColumnThatFreezesIsStuck(Kind kind) {
    History plant = kind.plant(0.1);
    plant.replaceReadings(i -> i >= 400 && i < 800, plant.y[399]);
    assertHolds(kind.run(plant, 0.1), Status.STUCK);

    int used = plant.usedColumn();
    plant.measure();
    for (int i = 400; i < 800; i++) {
      plant.x[i][used] = plant.x[399][used];
    }
    assertHolds(kind.run(plant, 0.1), Status.STUCK);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void wrongRowsAreSetAsideAndCountedWhileTheyAreInTheHorizon(Kind kind) {
    History plant = kind.plant(0.1).replaceReadings(i -> i >= 445 && i < 450, -200);
    plant.x[410][3] = 9999;
    plant.y[430] += 3;
    History.Run run = kind.run(plant, 0.1);
    assertThat(run.worst(200, ROWS)).isLessThan(0.06);
    assertThat(run.statuses(200, ROWS)).containsOnly(Status.OK);
    assertThat(Stream.of(380, 400, 500, 700).map(row -> run.healthAt(row).outliers()))
        .containsExactly(0, 1, 7, 0);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void aTenthOfTheReadingsMayBeWild(Kind kind) {
    History plant = kind.plant(0.1);
    var random = new Random(1);
    Arrays.setAll(
        plant.y, i -> plant.y[i] + (random.nextInt(10) == 0 ? 5 * random.nextGaussian() : 0));
    assertThat(kind.run(plant, 0.1).worst(400, ROWS)).isLessThan(0.06);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void aJumpIsNoOutlierAndIsFollowedHoweverLongTheHorizon(Kind kind) {
    History plant = kind.plant(0.1).jumpAt(600);
    History.Run run =
        plant.run(plant.model(kind.regularizer()), ROWS, kind.hasLevel() ? 0.1 : Double.NaN);
    assertThat(run.statuses(600, 640)).containsOnly(Status.CHANGED);
    assertThat(run.worst(700, ROWS)).isLessThan(0.06);
    assertThat(run.healthAt(780))
        .extracting(Health::rows, Health::outliers, Health::status)
        .containsExactly(800, 0, Status.OK);
    assertThat(run.healthAt(780).memory()).isBetween(100, 200);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void theMemoryShortensUnderDriftAlone(Kind kind) {
    double level = kind.hasLevel() ? 0.1 : Double.NaN;
    History plant = kind.plant(0.1);
    Model.Builder model = plant.model(kind.regularizer());
    assertThat(plant.run(model, ROWS, level).healthAt(980).memory()).isGreaterThan(500);

    History.Run learned = plant.drift(0.01).run(model, ROWS, level);
    History.Run flat = plant.run(model.formulation(Formulation.PLAIN), ROWS, level);
    assertThat(learned.healthAt(980).memory()).isLessThan(300);
    assertThat(learned.mean(600, ROWS)).isLessThan(0.7 * flat.mean(600, ROWS));
  }

  /** Lag and noise balance at √3 · 0.3 / 0.001 = 520 rows, where no fresh row shows the lag. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aDriftFarBelowTheNoiseShortensTheMemoryToo(long seed) {
    var plant = new History(seed, 4000, 100, 0.3);
    Model.Builder model = plant.model("l1");
    History.Run still = plant.run(model, 3000, 0.3);
    assertThat(still.healthAt(3980).memory()).isEqualTo(3000);
    assertThat(still.healthAt(3980).complexity()).isEqualTo(5);

    History.Run learned = plant.drift(0.001).run(model, 3000, 0.3);
    History.Run best = plant.run(model, 520, 0.3);
    assertThat(learned.mean(2500, 4000)).isLessThan(1.2 * best.mean(2500, 4000));
  }

  /** The peer keeps the true weights, and so misses the next window by all of the offset. */
  @Test
  void anErrorThatPersistsIsPartOfThePrediction() {
    History plant = new History(1, 3000, 8, 1).correlate(0.995);
    History.Run run = plant.run(plant.model("l2").intercept(true), 2400, Double.NaN);
    double missed = 0;
    double noise = 0;
    for (int row = 1000; row < 3000; row++) {
      missed += Math.pow(run.healthAt(row).predictionRmse(), 2);
      noise += plant.noise[row] * plant.noise[row];
    }
    assertThat(Math.sqrt(missed / noise)).isLessThan(0.45);
  }

  @Test
  void anOffsetThatWandersFarBeyondTheSignalIsWhitenedToo() {
    var plant = new History(1, ROWS, 50, 0.1);
    Arrays.setAll(plant.y, i -> plant.y[i] + 8 * Math.sin(i / 150.0));
    assertThat(plant.run(plant.model("l1"), HORIZON, Double.NaN).worst(400, ROWS)).isLessThan(0.06);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void correlatedNoiseIsWhitened(Kind kind) {
    History.Run run = kind.run(kind.plant(1).correlate(0.95), 1);
    assertThat(run.mean(400, ROWS)).isLessThan(0.25);
    assertThat(run.statuses(400, ROWS)).doesNotContain(Status.CHANGED, Status.STUCK, Status.IDLE);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 3, 5})
  void aLevelThatIsFarOffIsReportedAndDoesNoHarm(double factor) {
    kinds()
        .filter(Kind::hasLevel)
        .forEach(
            kind -> {
              History.Run run = kind.run(kind.plant(0.5), factor * 0.5);
              assertThat(run.worst(400, ROWS)).as("%s", kind).isLessThan(0.15);
              assertThat(run.statuses(400, ROWS)).containsOnly(Status.NOISE_MISMATCH);
            });
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void unitsAndOffsetsOfColumnsChangeOnlyThoseOfTheEstimate(Kind kind) {
    History plant = kind.plant(0.1);
    var units = new double[kind.columns()];
    Arrays.setAll(units, j -> Math.pow(10, j % 7 - 3));
    for (double[] row : plant.x) {
      Arrays.setAll(row, j -> (row[j] + 1e6 * (j % 3)) * units[j]);
    }
    Model.Builder model = plant.model(kind.regularizer()).intercept(true);
    History.Run run = plant.run(model, HORIZON, kind.hasLevel() ? 0.1 : Double.NaN);
    double[] w = run.solutions().get(30).w();
    Arrays.setAll(w, j -> w[j] * units[j]);
    assertThat(Simulation.error(w, plant.truth[0])).isLessThan(0.04);
    assertThat(run.statuses(200, ROWS)).containsOnly(Status.OK);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void theInferredNoiseIsTheTrueOne(Kind kind) {
    History plant = kind.plant(0.3);
    Health health = plant.run(plant.model(kind.regularizer()), HORIZON, Double.NaN).healthAt(600);
    assertThat(health.delta() / (0.3 * Math.sqrt(HORIZON))).isBetween(0.8, 1.25);
  }

  /** The Lasso by 5-fold validation has an error of 0.10 to 0.13 on such rows. */
  @Test
  void nearlyCollinearColumnsNeedNoLevel() {
    var plant = new History(1, ROWS, 50, 0.1);
    for (double[] row : plant.x) {
      for (int j = 1; j < row.length; j++) {
        row[j] = 0.99 * row[j - 1] + 0.141 * row[j];
      }
    }
    assertThat(plant.measure().run(plant.model("l1"), HORIZON, Double.NaN).mean(400, ROWS))
        .isLessThan(0.06);
  }

  @ParameterizedTest
  @CsvSource({"l1, 150, 0.02", "l2, 130, 0.06", "elastic-net, 50, 0.03"})
  void positiveColumnsNeedNoIntercept(String regularizer, int columns, double limit) {
    var plant = new History(1, 500, columns, 0.1);
    Arrays.stream(plant.x).forEach(row -> Arrays.setAll(row, j -> row[j] + 100));
    for (double level : new double[] {0.1, Double.NaN}) {
      History.Run run = plant.measure().run(plant.model(regularizer), 400, level);
      assertThat(run.worst(400, 500)).isLessThan(limit);
      assertThat(run.healthAt(480).predictionRmse()).isLessThan(0.25);
      assertThat(run.statuses(400, 500)).containsOnly(Status.OK);
    }
  }

  @Test
  void fewerRowsThanTheSupportNeedsAreNeverOk() {
    var plant = new History(1, 400, 300, 0.1);
    Arrays.fill(plant.truth, new Simulation(1, 1, 1).sparse(300, 30));
    assertThat(plant.measure().run(plant.model("l1"), 60, Double.NaN).statuses(0, 400))
        .doesNotContain(Status.OK);
  }
}
