package io.saddlestream.feed.predict;

import static io.saddlestream.feed.PlantRig.MINUTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.MadeUpPlant;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.PlantModel;
import io.saddlestream.feed.PlantRig;
import io.saddlestream.feed.Prediction.Status;
import io.saddlestream.feed.SensorKind;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.EstimateReader;
import io.saddlestream.format.EstimateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a soft sensor learns on a stream, and how it bears a plant's daily life. */
class PlantLearningTest {
  private static PlantRig play(MadeUpPlant plant, int every, int delay) {
    return new PlantRig(plant.x()[0].length).play(plant.x(), plant.y(), every, delay);
  }

  private static List<String> suspects(PlantRig rig) {
    return rig.last().solution().health().suspects().stream()
        .map(suspect -> suspect.name() + " " + suspect.fault().label())
        .toList();
  }

  @Test
  void deadTimesAndCurvesAreLearnedAndCanBeRead() {
    MadeUpPlant plant = MadeUpPlant.late(1, 1600, 4);
    PlantRig rig = play(plant, 8, 8);
    assertThat(rig.rmse(plant.y(), 1000, 1600)).isLessThan(0.14);
    assertThat(rig.rmse(plant.y(), 400, 600)).as("after 50 samples").isLessThan(0.35);
    assertThat(rig.coverage(plant.y(), IntStream.range(800, 1600))).isBetween(0.83, 0.97);
    PlantModel model = rig.last().annotation().plant();
    assertThat(model.effects().subList(0, 3))
        .extracting(effect -> effect.column() + " " + effect.delay() / MINUTE)
        .containsExactly("x0 12", "x1 3", "x2 0");
    PlantModel.Effect curved = model.effects().get(0);
    assertThat(curved.y()[8] - curved.y()[0])
        .isCloseTo(2 * (Math.tanh(curved.x()[8]) - Math.tanh(curved.x()[0])), within(0.4));
    assertThat(model.record().rmse()).isLessThan(0.5 * model.record().lastValueRmse());
    assertThat(suspects(rig)).isEmpty();

    MadeUpPlant later = MadeUpPlant.late(2, 300, 4);
    TablePredictions applied =
        TablePredictions.of(rig.last(), new PlantRows(later.times(), later.x(), later.y()));
    assertThat(applied.rmse()).as("the estimate holds the whole model").isLessThan(0.35);
  }

  @Test
  void aLinearStillPlantPaysNothing() {
    MadeUpPlant plant = MadeUpPlant.linear(1, 1500);
    Naming naming =
        new Naming(
            PlantRig.names(4),
            "y",
            List.of(),
            0,
            List.of(),
            true,
            false,
            Naming.Join.DEFAULT,
            Naming.Features.LINEAR,
            List.of("y"));
    PlantRig linear = new PlantRig(naming, 2400).play(plant.x(), plant.y(), 4, 3);
    PlantRig auto = play(plant, 4, 3);
    assertThat(auto.rmse(plant.y(), 300, 1500))
        .isLessThan(1.01 * linear.rmse(plant.y(), 300, 1500));
    assertThat(auto.last().solution().w()).isEqualTo(linear.last().solution().w());
    assertThat(linear.last().annotation().plant().formulas()).isEmpty();
  }

  @Test
  void aRestoreChangesNoDigitEvenForVeryLateTargets() {
    MadeUpPlant plant = MadeUpPlant.late(3, 1200, 3);
    IntStream.range(500, 560).forEach(t -> plant.x()[t][1] = Double.NaN);
    var broken = new PlantRig(3);
    for (int from = 0; from < 1200; from += 48) {
      broken.play(plant.x(), plant.y(), 7, 300, from, from + 48).restore();
    }
    PlantRig unbroken = play(plant, 7, 300);
    assertThat(broken.answers).isEqualTo(unbroken.answers);
    assertThat(broken.last().annotation())
        .usingRecursiveComparison()
        .isEqualTo(unbroken.last().annotation());
    assertThat(unbroken.rmse(plant.y(), 1000, 1200)).isLessThan(0.4);
  }

  @Test
  void unevenTimesAndAnOutageShiftNoDelay() {
    MadeUpPlant plant = MadeUpPlant.late(4, 1600, 3);
    var random = new SplittableRandom(4);
    var rig = new PlantRig(3);
    var kept = new ArrayList<Double>();
    for (int t = 0; t < 1600; t++) {
      if (random.nextInt(10) > 0 && t / 100 != 6) {
        long time = MINUTE * t + random.nextInt(-5000, 5000);
        rig.row(time, plant.x()[t]);
        kept.add(plant.y()[t]);
        if (t % 6 == 0) {
          rig.target(time, plant.y()[t]);
        }
      }
    }
    assertThat(
            rig.rmse(kept.stream().mapToDouble(y -> y).toArray(), kept.size() - 400, kept.size()))
        .isLessThan(0.33);
    assertThat(rig.last().annotation().plant().effects().get(0).lag()).isEqualTo(12);
  }

  @Test
  void theNewestTargetsCorrectADriftAndTheirSilenceWidensTheInterval() {
    MadeUpPlant plant = MadeUpPlant.linear(5, 1300);
    IntStream.range(0, 1300).forEach(t -> plant.y()[t] += 2 * Math.sin(t / 25.0));
    double[] sent = plant.y().clone();
    Arrays.fill(sent, 1100, 1300, Double.NaN);
    PlantRig rig = new PlantRig(4).play(plant.x(), sent, 3, 2);
    assertThat(rig.rmse(plant.y(), 700, 1100)).isLessThan(0.45);
    assertThat(rig.coverage(plant.y(), IntStream.range(1150, 1300))).isGreaterThan(0.75);
  }

  @Test
  void aMistypedTargetHardlyWidensTheIntervalEvenAfterAMiss() {
    MadeUpPlant plant = MadeUpPlant.linear(5, 700);
    plant.y()[600] += 0.7;
    plant.y()[601] += 1e4;
    PlantRig rig = new PlantRig(4).play(plant.x(), plant.y(), 1, 1);
    assertThat(rig.answers.subList(600, 700)).allMatch(each -> each.high() - each.low() < 1.5);
  }

  @Test
  void intervalsWidenByDayWhereTheNoiseDoes() {
    MadeUpPlant plant = MadeUpPlant.linear(6, 2400);
    var random = new SplittableRandom(6);
    IntPredicate byDay = t -> (t + 18) % 24 < 12;
    var rig = new PlantRig(4);
    for (int t = 0; t < 2400; t++) {
      plant.y()[t] += byDay.test(t) ? random.nextGaussian() : 0;
      rig.row(60 * MINUTE * t, plant.x()[t]);
      if (t % 5 < 2) {
        rig.target(60 * MINUTE * t, plant.y()[t]);
      }
    }
    assertThat(rig.coverage(plant.y(), IntStream.range(1000, 2400).filter(byDay)))
        .isBetween(0.85, 0.95);
    assertThat(rig.coverage(plant.y(), IntStream.range(1000, 2400).filter(byDay.negate())))
        .isBetween(0.85, 0.97);
  }

  @Test
  void aColdPlantGetsNoConfidentNumberAndAWildTargetDoesNoHarm() {
    MadeUpPlant plant = MadeUpPlant.late(7, 1200, 3);
    double[] sent = plant.y().clone();
    Arrays.fill(sent, 800, 850, Double.NaN);
    IntStream.range(800, 850).forEach(t -> plant.x()[t][2] = -30);
    sent[600] = 9999;
    PlantRig rig = new PlantRig(3).play(plant.x(), sent, 5, 5);
    assertThat(rig.answers.get(0).status()).isEqualTo(Status.NO_ESTIMATE);
    assertThat(rig.answers.subList(800, 850))
        .allMatch(
            answer -> answer.status() == Status.UNFAMILIAR && answer.high() - answer.low() > 10);
    assertThat(rig.answers.subList(850, 1200)).allMatch(answer -> answer.status() == Status.OK);
    assertThat(rig.rmse(plant.y(), 605, 800)).isLessThan(0.2);
    assertThat(rig.rmse(plant.y(), 870, 1200)).isLessThan(0.2);
  }

  @Test
  void predictionsStayWhereTheTargetComesToRest() {
    MadeUpPlant plant =
        MadeUpPlant.of(
            8, 900, 2, 0.5, 0, ago -> Math.max(0, Math.min(100, 50 + 60 * ago.apply(0)[0])));
    assertThat(play(plant, 3, 1).answers.subList(300, 900))
        .allMatch(answer -> answer.low() >= 0 && answer.high() <= 100);
    assertThat(TargetBounds.of(MadeUpPlant.linear(8, 900).y())).isEqualTo(SensorKind.ANY);
  }

  @ParameterizedTest
  @ValueSource(strings = {"silent", "stuck", "offset"})
  void aFailingPredictorIsNamedAndLearningGoesOn(String fault) {
    MadeUpPlant plant = MadeUpPlant.linear(9, 1200);
    for (int t = 0; t < 1200; t++) {
      double[] x = plant.x()[t];
      x[3] = x[0] + 0.1 * x[3];
      x[0] =
          t < 700
              ? x[0]
              : fault.equals("silent")
                  ? Double.NaN
                  : fault.equals("stuck") ? plant.x()[699][0] : x[0] + 2;
    }
    PlantRig rig = play(plant, 3, 2);
    assertThat(suspects(rig)).containsExactly("x0 " + fault);
    assertThat(rig.last().solution().health().suspects().get(0).since())
        .isCloseTo(700 * MINUTE, within(10 * MINUTE));
    assertThat(rig.last().time()).isGreaterThan(1100 * MINUTE);
    assertThat(rig.rmse(plant.y(), 1000, 1200)).isLessThan(0.36);
  }

  private static double[][] shifted(MadeUpPlant plant, int column, int from, int to, double by) {
    double[][] x = Arrays.stream(plant.x()).map(double[]::clone).toArray(double[][]::new);
    IntStream.range(from, to).forEach(t -> x[t][column] += by);
    return x;
  }

  @ParameterizedTest
  @CsvSource({"0, 3, 1", "1, -4, 1", "0, -3, 10", "1, 50, 10"})
  void aPredictorBehindADeadTimeIsNamedAndCorrectedWhileItsZeroIsOff(
      int column, double size, int every) {
    MadeUpPlant plant = MadeUpPlant.late(11, 2600, 4);
    double[][] x = shifted(plant, column, 1500, 2100, size);
    PlantRig rig = new PlantRig(4).play(x, plant.y(), every, 5, 0, 1800);
    rig.restore();
    rig.play(x, plant.y(), every, 5, 1800, 2100);
    assertThat(rig.last().solution().health().suspects())
        .singleElement()
        .satisfies(
            suspect -> {
              assertThat(suspect.index()).isEqualTo(column);
              assertThat(suspect.since()).isEqualTo(1500 * MINUTE);
              assertThat(suspect.size()).isCloseTo(size, within(0.4));
            });
    assertThat(rig.rmse(plant.y(), 1600, 2100)).isLessThan(0.2);
    // The estimate that is sent out is for the readings as they come.
    var rows = new PlantRows(plant.times(), x, plant.y());
    List<Answer> applied = TablePredictions.of(rig.last(), rows).answers();
    assertThat(IntStream.range(1700, 2100))
        .allMatch(t -> Math.abs(applied.get(t).y() - plant.y()[t]) < 0.8);

    rig.play(x, plant.y(), every, 5, 2100, 2600);
    assertThat(suspects(rig)).isEmpty();
    assertThat(rig.rmse(plant.y(), 2100, 2600)).isLessThan(0.2);
  }

  /** Its linear fit is so poor that the noise seems correlated only until it is whitened. */
  @Test
  void aWideFeedDoesNotChooseItsStopAnewInEveryWindow() {
    MadeUpPlant plant = MadeUpPlant.late(140, 4400, 140);
    List<Estimate> late = play(plant, 1, 5).estimates.subList(150, 210);
    IntToLongFunction stop = i -> late.get(i).solution().health().stoppingTime();
    assertThat(IntStream.range(1, 60).filter(i -> stop.applyAsLong(i) != stop.applyAsLong(i - 1)))
        .hasSizeLessThan(5);
  }

  @Test
  void twoTargetsEndACorrectionIfTheSensorWasMendedWhileItWasSilent() {
    MadeUpPlant plant = MadeUpPlant.late(14, 2400, 3);
    double[][] x = shifted(plant, 1, 1500, 2000, 3);
    IntStream.range(2000, 2030).forEach(t -> x[t][1] = Double.NaN);
    PlantRig rig = new PlantRig(3).play(x, plant.y(), 10, 5, 0, 2000);
    assertThat(suspects(rig)).containsExactly("x1 offset");
    rig.play(x, plant.y(), 10, 5, 2000, 2400);
    assertThat(suspects(rig)).isEmpty();
    assertThat(rig.rmse(plant.y(), 2070, 2400)).isLessThan(0.5);
  }

  @Test
  void anErrorCodeIsNoOffset() {
    MadeUpPlant plant = MadeUpPlant.late(12, 1100, 3);
    IntStream.range(1000, 1100).forEach(t -> plant.x()[t][2] = 9999);
    PlantRig rig = play(plant, 1, 2);
    assertThat(rig.answers.get(1003).status()).isEqualTo(Status.UNFAMILIAR);
    assertThat(suspects(rig)).doesNotContain("x2 offset");
  }

  @Test
  void aJumpThatTheTargetFollowsAfterItsDeadTimeIsNoSuspect() {
    MadeUpPlant plant = MadeUpPlant.late(13, 1600, 3);
    IntStream.range(1203, 1600).forEach(t -> plant.y()[t] -= 3);
    PlantRig rig = new PlantRig(3).play(shifted(plant, 1, 1200, 1600, 3), plant.y(), 1, 2);
    assertThat(rig.estimates)
        .allMatch(estimate -> estimate.solution().health().suspects().isEmpty());
    assertThat(rig.rmse(plant.y(), 1200, 1600)).isLessThan(0.25);
  }

  @Test
  void aSetPointThatMovesIsNoSuspect() {
    MadeUpPlant plant = MadeUpPlant.linear(10, 1200);
    for (int t = 700; t < 1200; t++) {
      plant.x()[t][0] += 4;
      plant.y()[t] += 8;
    }
    IntStream.range(0, 1200).forEach(t -> plant.x()[t][3] = t / 250 % 3 + 1.0);
    PlantRig rig = play(plant, 3, 2);
    assertThat(rig.estimates)
        .allMatch(estimate -> estimate.solution().health().suspects().isEmpty());
    assertThat(rig.rmse(plant.y(), 750, 1200)).isLessThan(0.25);
  }

  /**
   * Whatever comes, each row is answered, and an answer is a number within its interval or none at
   * all.
   */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void noInputBreaksIt(long seed) {
    var random = new SplittableRandom(seed);
    double[] odd = {Double.NaN, 0, 0, 1e50, -1e50, 1e-300, 1};
    DoubleSupplier value =
        () ->
            random.nextInt(2 + 10 * (int) (seed - 1)) == 0
                ? odd[random.nextInt(odd.length)]
                : random.nextGaussian();
    var rig = new PlantRig(3);
    for (int t = 0; t < 300; t++) {
      rig.row(MINUTE * t, DoubleStream.generate(value).limit(3).toArray());
      double y = value.getAsDouble();
      if (!Double.isNaN(y)) {
        rig.target(MINUTE * t, y);
      }
    }
    assertThat(rig.answers)
        .hasSize(300)
        .allMatch(
            answer ->
                answer.status() == Status.NO_ESTIMATE
                    || (answer.low() <= answer.y() && answer.y() <= answer.high()));
    assertThat(rig.estimates)
        .allSatisfy(
            estimate ->
                assertThat(
                        new EstimateReader().read(EstimateWriter.whole(estimate, Encoding.PLAIN)))
                    .isPresent());
  }
}
