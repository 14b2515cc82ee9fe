package io.saddlestream.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.MadeUpPlant;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.Prediction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Columns and sensors come, go and change places between two runs. */
class RenamingTest {
  private static final String PLANT =
      "feeds: [{columns: %s, target: y, regularizer: l2, intercept: true, window: {rows: 10}, horizon: {rows: 400}}]";
  private static final String NETWORK =
      "feeds: [{sensors: %s, interval: 1s, width: 40, regularizer: nuclear, window: {messages: 5}}]";

  /** y = 2a − 3b + 0.05c, in which c lies far from 0. */
  private static double[] reading(int step) {
    var random = new Random(new SplittableRandom(step).nextLong());
    double[] x = {
      random.nextGaussian(),
      random.nextGaussian(),
      300 + random.nextGaussian(),
      5 + random.nextGaussian()
    };
    return new double[] {
      x[0], x[1], x[2], x[3], 2 * x[0] - 3 * x[1] + 0.05 * x[2] + 0.05 * random.nextGaussian()
    };
  }

  /** Rows, whose targets come five rows late. */
  private static List<Message> plant(int from, int to) {
    var messages = new ArrayList<Message>();
    for (int step = from; step < to; step++) {
      messages.add(
          new NamedValues(
              "f", 1000L * step, List.of("a", "b", "c", "idle"), Arrays.copyOf(reading(step), 4)));
      if (step >= 5) {
        messages.add(
            new NamedValues(
                "f", 1000L * (step - 5), List.of("y"), new double[] {reading(step - 5)[4]}));
      }
    }
    return messages;
  }

  @ParameterizedTest
  @ValueSource(strings = {"[c, b, a]", "[idle, b, a]", "[b, a]", "[a, b, idle, c]"})
  void aRegressionKeepsItsRowsItsWaitingJoinsAndItsAnswers(String columns) throws Exception {
    OperatorSubtaskState state;
    try (var task = new Task(PLANT.formatted("[a, b, idle]")).open()) {
      state = task.send(plant(0, 108)).settle().checkpoint();
    }
    try (var task = new Task(PLANT.formatted(columns)).restore(state)) {
      List<Estimate> estimates = task.send(plant(108, 135)).settle().estimates();
      assertThat(estimates)
          .extracting(each -> each.solution().health().rows())
          .containsExactly(110, 120, 130);
      for (Estimate estimate : estimates) {
        List<String> names = estimate.annotation().names();
        assertThat(estimate.solution().w()[names.indexOf("a")]).isCloseTo(2, within(0.1));
        assertThat(estimate.solution().w()[names.indexOf("b")]).isCloseTo(-3, within(0.1));
      }
      assertThat(task.predictions())
          .hasSize(27)
          .allSatisfy(
              answer ->
                  assertThat(answer.y())
                      .isCloseTo(reading((int) (answer.time() / 1000))[4], within(0.5)));
    }
  }

  /** A row a second, and the target of every tenth. */
  private static List<Message> laboratory(MadeUpPlant plant, int from, int to) {
    var messages = new ArrayList<Message>();
    for (int t = from; t < to; t++) {
      messages.add(new NamedValues("f", 1000L * t, List.of("a", "b", "c", "d", "e"), plant.x()[t]));
      if (t % 10 == 5) {
        messages.add(
            new NamedValues("f", 1000L * (t - 5), List.of("y"), new double[] {plant.y()[t - 5]}));
      }
    }
    return messages;
  }

  private static double rmse(List<Prediction> answers, MadeUpPlant plant) {
    return Math.sqrt(
        answers.stream()
            .mapToDouble(each -> Math.pow(each.y() - plant.y()[(int) (each.time() / 1000)], 2))
            .average()
            .orElseThrow());
  }

  /** Without its dead times and its curve, this plant's error is above 1. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[a, b, c, d]|[c, d, b, a]|0.2",
        "[d, a, b, c]|[a, b, c]|0.2",
        "[a, b, c]|[e, a, b, c]|0.2",
        "[a, b, d]|[a, b, c]|0.7"
      })
  void aSoftSensorKeepsItsDeadTimesAndLearnsANewColumn(String before, String after, double first)
      throws Exception {
    MadeUpPlant plant = MadeUpPlant.late(3, 4000, 5);
    OperatorSubtaskState state;
    try (var task = new Task(PLANT.formatted(before)).open()) {
      state = task.send(laboratory(plant, 0, 1503)).settle().checkpoint();
    }
    try (var task = new Task(PLANT.formatted(after)).restore(state)) {
      List<Prediction> answers = task.send(laboratory(plant, 1503, 4000)).settle().predictions();
      assertThat(rmse(answers.subList(0, 200), plant)).isLessThan(first);
      assertThat(answers.subList(0, 200)).allMatch(each -> each.status() == Prediction.Status.OK);
      assertThat(rmse(answers.subList(2000, 2497), plant)).isLessThan(0.25);
    }
  }

  private static double wave(String sensor, int step) {
    return (sensor.charAt(0) - 'a' + 1) * (10 + Math.sin(step / 4.0));
  }

  private static List<Message> network(int from, int to) {
    List<String> all = List.of("a", "b", "c", "d");
    return IntStream.range(from, to)
        .<Message>mapToObj(
            step ->
                new NamedValues(
                    "f",
                    1000L * step,
                    all,
                    all.stream()
                        .mapToDouble(
                            name -> wave(name, step) + 0.001 * reading(step + name.charAt(0))[0])
                        .toArray()))
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"[c, a, b]|120", "[b, d, a, c]|123", "[c, a]|80"})
  void aTableOfSensorsKeepsItsHistory(String sensors, int readings) throws Exception {
    OperatorSubtaskState state;
    try (var task = new Task(NETWORK.formatted("[a, b, c]")).open()) {
      state = task.send(network(0, 37)).settle().checkpoint();
    }
    try (var task = new Task(NETWORK.formatted(sensors)).restore(state)) {
      Estimate estimate = task.send(network(37, 40)).settle().estimates().get(0);
      assertThat(estimate.solution().health().rows()).isEqualTo(readings);
      for (String name : List.of("a", "c")) {
        assertThat(estimate.solution().w()[40 * estimate.annotation().names().indexOf(name) + 7])
            .isCloseTo(wave(name, 7), within(0.1));
      }
    }
  }
}
