package io.saddlestream.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.screen.sensor.SensorProfile;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.Bias;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tables of sensors as users have them: of several kinds, with long outages and failing sensors.
 */
class SensorsTest {
  private static final long HOUR = 3_600_000;

  /** Eight sensors that share two causes, each with a slow rest of its own of about 0.3. */
  private static double[][] network(long seed, int times) {
    var random = new Random(seed);
    var table = new double[8][times];
    var own = new double[table.length];
    double front = 0;
    for (int t = 0; t < times; t++) {
      front = 0.9 * front + random.nextGaussian();
      for (int i = 0; i < table.length; i++) {
        own[i] = 0.5 * own[i] + 0.26 * random.nextGaussian();
        table[i][t] =
            10 + i + (3 + i % 3) * Math.sin(2 * Math.PI * t / 24) + front * (1 + i / 8.0) + own[i];
      }
    }
    return table;
  }

  private static double[][] withGaps(double[][] table, long seed, double share) {
    var random = new Random(seed);
    return Arrays.stream(table)
        .map(
            series ->
                Arrays.stream(series)
                    .map(value -> random.nextDouble() < share ? Double.NaN : value)
                    .toArray())
        .toArray(double[][]::new);
  }

  private static List<Measurement> messages(double[][] table) {
    var messages = new ArrayList<Measurement>();
    for (int t = 0; t < table[0].length; t++) {
      int time = t;
      int[] heard =
          IntStream.range(0, table.length).filter(i -> !Double.isNaN(table[i][time])).toArray();
      if (heard.length > 0) {
        messages.add(
            new Measurement(
                "a",
                HOUR * t,
                new Design.Cells(
                    heard, LongStream.generate(() -> time).limit(heard.length).toArray()),
                Arrays.stream(heard).mapToDouble(i -> table[i][time]).toArray(),
                Double.NaN));
      }
    }
    return messages;
  }

  private static Model.Builder model(double[][] table) {
    return Model.builder(Shape.matrix(table.length, table[0].length), Bias.of("nuclear"));
  }

  private static Solution solve(Model.Builder model, double[][] table) {
    return new Estimator(model.build(), null).solve(Horizon.of(messages(table)));
  }

  private static double[] filled(double[][] table, int sensor) {
    return row(solve(model(table), table).w(), sensor, table[0].length);
  }

  private static double[] row(double[] w, int sensor, int width) {
    return Arrays.copyOfRange(w, sensor * width, (sensor + 1) * width);
  }

  private static double meanMiss(double[] fills, double[] truth, IntPredicate where) {
    return IntStream.range(0, fills.length)
        .filter(where)
        .mapToDouble(t -> Math.abs(fills[t] - truth[t]))
        .average()
        .orElseThrow();
  }

  /** Windows of eight columns, with a restore after each. */
  private static List<Estimate> stream(double[][] table, Model.Engine engine) {
    return stream(table, engine, 200);
  }

  private static List<Estimate> stream(double[][] table, Model.Engine engine, int width) {
    Model model =
        Model.builder(Shape.matrix(table.length, width), Bias.of("nuclear"))
            .rolling(true)
            .engine(engine)
            .maxIterations(engine == Model.Engine.AUTO ? 1000 : 60)
            .build();
    var rig = new Rig(new FeedSettings(model, new Extent.Messages(8), new Extent.Unbounded()));
    messages(table).forEach(message -> rig.send(message).reopen());
    return rig.estimates;
  }

  @ParameterizedTest
  @EnumSource
  void noFillIsImpossible(Model.Engine engine) {
    double[][] truth = network(1, 400);
    double[] front = truth[7].clone();
    Arrays.setAll(
        truth[0],
        t -> Math.max(0, 900 * Math.sin(2 * Math.PI * t / 24) - 100) * (1 + (front[t] - 17) / 30));
    Arrays.setAll(truth[1], t -> Math.min(100, 90 + 2 * (front[t] - 17)));
    Arrays.setAll(truth[2], t -> (720 + 15 * (front[t] - 17)) % 360);
    Arrays.setAll(truth[3], t -> t == 0 ? 5000 : truth[3][t - 1] + truth[0][t]);
    Arrays.setAll(truth[4], t -> t % 24 < 10 ? 1 : 0);
    double[][] given = withGaps(truth, 2, 0.15);
    Solution solution = solve(model(given).engine(engine).maxIterations(200), given);
    double[] w = solution.w();

    assertThat(DoubleStream.of(row(w, 0, 400))).allMatch(sun -> sun >= 0);
    assertThat(meanMiss(row(w, 0, 400), truth[0], t -> t % 24 > 14 && t % 24 < 22)).isZero();
    assertThat(DoubleStream.of(row(w, 1, 400))).allMatch(humidity -> humidity <= 100);
    assertThat(DoubleStream.of(row(w, 2, 400)))
        .allMatch(direction -> direction >= 0 && direction <= 360);
    assertThat(
            IntStream.range(0, 400)
                .mapToDouble(t -> Math.abs(Math.IEEEremainder(w[800 + t] - truth[2][t], 360)))
                .average()
                .orElseThrow())
        .isLessThan(15);
    assertThat(row(w, 3, 400)).isSorted();
    assertThat(row(w, 4, 400)).containsOnly(0, 1);
    assertThat(solution.health().suspects()).isEmpty();
  }

  @Test
  void aGivenKindOverridesTheOneThatIsFound() {
    double[][] given = withGaps(network(3, 200), 4, 0.2);
    double[] w = solve(model(given).sensorKinds(Map.of(0, SensorKind.between(8, 12))), given).w();
    assertThat(DoubleStream.of(row(w, 0, 200))).allMatch(value -> value >= 8 && value <= 12);
  }

  @Test
  void aSignConstraintCostsNoAccuracy() {
    double[][] truth = network(5, 200);
    double[][] given = withGaps(truth, 6, 0.2);
    double[] floored =
        solve(
                Model.builder(Shape.matrix(8, 200), new Bias("nuclear", true, "none", Map.of())),
                given)
            .w();
    assertThat(meanMiss(row(floored, 7, 200), truth[7], t -> true))
        .isLessThan(1.01 * meanMiss(filled(given, 7), truth[7], t -> true));
  }

  @Test
  void anOutageOfTwoDaysKeepsTheDailyCourse() {
    double[][] truth = network(7, 600);
    double[][] given = withGaps(truth, 8, 0);
    Arrays.stream(given).forEach(series -> Arrays.fill(series, 300, 348, Double.NaN));
    double[] fills = filled(given, 2);
    assertThat(fills[318] - fills[330]).isCloseTo(2 * 5, within(2.0));
  }

  @ParameterizedTest
  @ValueSource(ints = {40, 513})
  void manyNoisySensorsWithFewCausesAreFilledFarBelowTheirNoise(int sensors) {
    var random = new Random(sensors);
    var truth = new double[sensors][200];
    for (double[] series : truth) {
      double[] loadings = random.doubles(3, -1, 1).toArray();
      Arrays.setAll(
          series,
          t ->
              loadings[0] * Math.sin(t / 4.0)
                  + loadings[1] * Math.cos(t / 9.0)
                  + loadings[2] * Math.sin(t / 40.0));
    }
    double[][] given =
        withGaps(
            Arrays.stream(truth)
                .map(
                    series ->
                        Arrays.stream(series)
                            .map(value -> value + 0.1 * random.nextGaussian())
                            .toArray())
                .toArray(double[][]::new),
            9,
            0.15);
    assertThat(meanMiss(filled(given, 5), truth[5], t -> true)).isLessThan(0.03);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void intervalsHoldNineInTenAndAreWiderWhereNoSensorWasRead(long seed) {
    double[][] truth = network(seed, 1000);
    double[][] given = withGaps(truth, seed + 10, 0.1);
    IntStream.range(1, 10)
        .forEach(
            outage ->
                Arrays.stream(given)
                    .forEach(
                        series -> Arrays.fill(series, 100 * outage, 100 * outage + 6, Double.NaN)));
    Band band = solve(model(given).intervals(true), given).band();
    int[] gaps =
        IntStream.range(0, 8000)
            .filter(cell -> Double.isNaN(given[cell / 1000][cell % 1000]))
            .toArray();
    long inside =
        Arrays.stream(gaps)
            .filter(
                cell ->
                    band.low()[cell] <= truth[cell / 1000][cell % 1000]
                        && truth[cell / 1000][cell % 1000] <= band.high()[cell])
            .count();
    assertThat((double) inside / gaps.length).isBetween(0.82, 0.96);
    double alone =
        Arrays.stream(gaps)
            .filter(cell -> cell % 100 > 10)
            .mapToDouble(cell -> band.high()[cell] - band.low()[cell])
            .average()
            .orElseThrow();
    assertThat(band.high()[503] - band.low()[503]).isGreaterThan(2 * alone);
  }

  @ParameterizedTest
  @EnumSource
  void aFailingSensorIsNamedForAsLongAsItFailsAndNoOther(Suspect.Fault fault) {
    double[][] truth = network(11, 760);
    double[][] given = withGaps(truth, 12, 0.05);
    var random = new Random(13);
    for (int t = 300; t < 640; t++) {
      given[3][t] =
          switch (fault) {
            case OFFSET -> given[3][t] + 2;
            case DRIFT -> given[3][t] + (t - 300) / 30.0;
            case NOISY -> given[3][t] + 3 * random.nextGaussian();
            case STUCK -> truth[3][299];
            case SILENT -> Double.NaN;
          };
    }
    for (Estimate estimate : stream(given, Model.Engine.AUTO)) {
      long column = estimate.time() / HOUR;
      Health health = estimate.solution().health();
      if (column < 300 || column > 690) {
        assertThat(health.suspects()).as("at %d", column).isEmpty();
      } else if (column > 380 && column < 640) {
        assertThat(health.suspects())
            .as("at %d", column)
            .singleElement()
            .satisfies(
                suspect -> {
                  assertThat(List.of(suspect.index(), suspect.fault())).containsExactly(3, fault);
                  assertThat(suspect.since() / HOUR).isBetween(280L, 325L);
                });
        assertThat(health.status())
            .isEqualTo(
                fault == Suspect.Fault.SILENT
                    ? Health.Status.OK
                    : fault == Suspect.Fault.STUCK ? Health.Status.STUCK : Health.Status.SUSPECT);
        // Once a sensor has told nothing for the whole width, its row is undetermined.
        if (estimate.solution().undeterminedRows().length == 0 && column < 440) {
          double kept =
              fault == Suspect.Fault.OFFSET
                  ? 2
                  : fault == Suspect.Fault.DRIFT ? (column - 300) / 30.0 : 0;
          assertThat(estimate.solution().w()[3 * 200 + 199])
              .as("at %d", column)
              .isCloseTo(truth[3][(int) column] + kept, within(1.3));
        }
      }
    }
  }

  /** The outage of all sensors is shorter than the width, longer, or beyond what is remembered. */
  @ParameterizedTest
  @ValueSource(ints = {0, 40, 120, 500})
  void aNarrowFeedJudgesByReadingsThatHaveLeftItsWidth(int outage) {
    int onset = 200 + outage + 240;
    double[][] given = withGaps(network(21, onset + 200), 22, 0.05);
    Arrays.stream(given).forEach(series -> Arrays.fill(series, 200, 200 + outage, Double.NaN));
    Arrays.setAll(given[3], t -> given[3][t] + (t >= onset ? 2 : 0));
    for (Estimate estimate : stream(given, Model.Engine.AUTO, 64)) {
      long column = estimate.time() / HOUR;
      List<Integer> named =
          estimate.solution().health().suspects().stream()
              .filter(suspect -> suspect.fault() != Suspect.Fault.SILENT)
              .map(Suspect::index)
              .toList();
      if (column < onset || column > onset + 40) {
        assertThat(named).as("at %d", column).isEqualTo(column < onset ? List.of() : List.of(3));
      }
    }
  }

  /** Each sensor's closest neighbours share its quick cause, and not its part in the slow one. */
  @Test
  void aSlowCauseThatManySensorsShareIsNoFault() {
    var random = new Random(31);
    var table = new double[60][480];
    for (double[] series : table) {
      double[] loadings = DoubleStream.generate(random::nextGaussian).limit(3).toArray();
      Arrays.setAll(
          series,
          t ->
              loadings[0] * Math.sin(t * Math.PI / 12)
                  + loadings[1] * Math.cos(t * Math.PI / 12)
                  + loadings[2] * Math.sin(t / 50.0)
                  + 0.1 * random.nextGaussian());
    }
    assertThat(stream(table, Model.Engine.AUTO))
        .allSatisfy(estimate -> assertThat(estimate.solution().health().suspects()).isEmpty());
  }

  /** A suspect may be right after all, and a correction would then spoil it. */
  @ParameterizedTest
  @CsvSource({"AUTO, 4", "CORRECT, 0"})
  void aSuspectKeepsItsOffsetUnlessItIsToBeCorrected(Formulation.Outliers outliers, double kept) {
    double[][] truth = network(15, 500);
    double[][] given = withGaps(truth, 16, 0.2);
    Arrays.setAll(given[3], t -> given[3][t] + (t >= 300 ? 4 : 0));
    var wish =
        new Formulation(
            Formulation.Memory.AUTO, Formulation.Standardize.AUTO, outliers, null, null);
    Solution solution = solve(model(given).formulation(wish).intervals(true), given);

    assertThat(solution.health().suspects()).extracting(Suspect::index).containsExactly(3);
    for (int i = 0; i < truth.length; i++) {
      int sensor = i;
      double[] expected = Arrays.stream(truth[i]).map(y -> y + (sensor == 3 ? kept : 0)).toArray();
      IntPredicate lateGap = t -> t >= 310 && Double.isNaN(given[sensor][t]);
      assertThat(meanMiss(row(solution.w(), i, 500), expected, lateGap)).isLessThan(0.35);
      assertThat(meanMiss(row(solution.band().high(), i, 500), expected, lateGap)).isLessThan(0.8);
    }
  }

  @Test
  void theReadingsBesideAGapSayHowFarASuspectIsOffInIt() {
    double[][] truth = network(17, 600);
    Arrays.setAll(truth[3], t -> truth[3][t] + Math.max(0, t - 300) / 15.0);
    double[][] given = withGaps(truth, 18, 0);
    Arrays.fill(given[3], 400, 460, Double.NaN);
    assertThat(meanMiss(filled(given, 3), truth[3], t -> t >= 400 && t < 460)).isLessThan(0.6);
  }

  @Test
  void readingsThatPileUpShowALimitButThoseAboutASetPointDoNot() {
    double[] load = new Random(19).doubles(2000).toArray();
    double[] limited = Arrays.stream(load).map(u -> Math.min(200 * u, 150 + u / 10)).toArray();
    double[] controlled =
        Arrays.stream(load).map(u -> u < 0.1 ? 1500 * u : 150 + 6 * u * u).toArray();
    assertThat(SensorProfile.of(limited, null).high()).isCloseTo(150, within(0.2));
    assertThat(SensorProfile.of(controlled, null).high()).isInfinite();
  }

  @Test
  void aFrontThatReachesASensorThreeHoursLaterFillsItsGaps() {
    var random = new Random(20);
    var truth = new double[3][1500];
    for (int t = 3; t < 1500; t++) {
      truth[0][t] = 0.8 * truth[0][t - 1] + random.nextGaussian();
      truth[1][t] = truth[0][t - 3] + 0.1 * random.nextGaussian();
      truth[2][t] = 0.8 * truth[2][t - 1] + random.nextGaussian();
    }
    double[][] given = withGaps(truth, 21, 0.1);
    assertThat(meanMiss(filled(given, 1), truth[1], t -> Double.isNaN(given[1][t])))
        .isLessThan(0.3);
  }

  @Test
  void theIterationNamesAFailingSensorToo() {
    double[][] given = network(14, 320);
    Arrays.setAll(given[5], t -> given[5][t] - (t >= 260 ? 2 : 0));
    List<Estimate> estimates = stream(given, Model.Engine.ITERATION);
    assertThat(estimates.get(estimates.size() - 1).solution().health().suspects())
        .singleElement()
        .satisfies(
            suspect -> {
              assertThat(suspect.index()).isEqualTo(5);
              assertThat(suspect.size()).isCloseTo(-2, within(0.4));
            });
  }
}
