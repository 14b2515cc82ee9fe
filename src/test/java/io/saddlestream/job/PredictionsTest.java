package io.saddlestream.job;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.Question;
import io.saddlestream.feed.Solution;
import io.saddlestream.format.Reject;
import io.saddlestream.operator.Design;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.junit.jupiter.api.Test;

/** Feeds by name, their predictions and their late targets, in the operator on RocksDB. */
class PredictionsTest {
  private static final List<String> NAMES = List.of("a", "b", "ref");
  private static final String FEED =
      "columns: [a, b], target: ref, regularizer: l2, intercept: true, missing: [-200, Shut], window: {rows: 20}, horizon: {rows: 200}";

  private final SplittableRandom random = new SplittableRandom(1);

  private static Task task(String keys) throws Exception {
    return new Task("feeds: [{" + keys + "}]");
  }

  private static NamedValues row(long second, double... numbers) {
    return new NamedValues("plant", 1000 * second, NAMES, numbers);
  }

  /** ref = 1 + 2a − b + noise, where b follows a in part. */
  private double[] sample(double noise) {
    double a = random.nextGaussian();
    double b = 0.8 * a + 0.6 * random.nextGaussian();
    return new double[] {a, b, 1 + 2 * a - b + noise * random.nextGaussian()};
  }

  private List<Message> rows(int from, int to) {
    return IntStream.range(from, to).<Message>mapToObj(t -> row(t, sample(0.1))).toList();
  }

  private static Prediction ask(Task task, Message question) throws Exception {
    List<Prediction> all = task.send(List.of(question)).predictions();
    return all.get(all.size() - 1);
  }

  @Test
  void aQuestionIsAnsweredFromTheNewestEstimate() throws Exception {
    try (var task = task(FEED + ", standard-errors: true").open()) {
      assertThat(ask(task, row(0, 1, 1, NaN)))
          .isEqualTo(new Prediction("plant", 0, NaN, NaN, NaN, 0));
      Estimate newest = task.send(rows(1, 111)).settle().estimates().get(4);
      Prediction whole = ask(task, row(200, 1, 0.5, -200));
      double[] w = newest.solution().w();
      assertThat(newest.annotation().names()).containsExactly("a", "b");
      assertThat(newest.annotation().standardErrors()).hasSize(3);
      assertThat(whole.sequence()).isEqualTo(5);
      assertThat(whole.y())
          .isCloseTo(w[0] + 0.5 * w[1] + newest.solution().intercept(), within(1e-12))
          .isCloseTo(2.5, within(0.1));
      assertThat(
              ask(task, new Question("plant", 201_000, new Design.Dense(1, new double[] {1, 0.5})))
                  .high())
          .isEqualTo(whole.high());

      Prediction gappy =
          ask(
              task,
              new NamedValues(
                  "plant",
                  202_000,
                  List.of("A", "other", "b"),
                  new double[] {1, NaN, NaN},
                  Map.of("other", "x", "b", "shut"),
                  NaN));
      assertThat(gappy.y()).as("b is expected at 0.8").isCloseTo(2.2, within(0.2));
      assertThat(gappy.high() - gappy.y())
          .isCloseTo(1.645 * Math.hypot(0.6, 0.1), withinPercentage(25));
      assertThat(task.rejects()).isEmpty();
    }
  }

  @Test
  void intervalsKeepTheirCoverageAsTheNoiseChangesAndASensorFails() throws Exception {
    var messages = new ArrayList<Message>();
    double[] truth = new double[3000];
    for (int t = 0; t < truth.length; t++) {
      double noise = t < 1000 ? 0.1 : Math.exp(Math.sin(t / 100.0));
      double[] known = sample(noise);
      double[] asked = sample(noise);
      truth[t] = asked[2];
      messages.add(row(2L * t, known[0], t < 2000 ? known[1] : NaN, known[2]));
      messages.add(row(2L * t + 1, asked[0], t < 2000 ? asked[1] : NaN, NaN));
    }
    try (var task = task(FEED).open()) {
      for (Message message : messages) {
        task.send(List.of(message)).settle();
      }
      List<Prediction> answers = task.predictions();
      for (int from : new int[] {0, 1000, 2000}) {
        long inside =
            IntStream.range(from, from + 1000)
                .filter(t -> answers.get(t).low() <= truth[t] && truth[t] <= answers.get(t).high())
                .count();
        assertThat(inside).as("from row %d", from).isBetween(860L, from < 2000 ? 940L : 980L);
      }
      assertThat(task.metrics().incompleteRows.getCount())
          .as("until the gap is usual")
          .isLessThan(20);
      assertThat(
              (double) task.metrics().coveredRows.getCount() / task.metrics().scoredRows.getCount())
          .isCloseTo(0.9, within(0.03));
    }
  }

  @Test
  void lateTargetsJoinTheirRowsAcrossARestore() throws Exception {
    var whole = new ArrayList<Message>();
    var questions = new ArrayList<Message>();
    var late = new ArrayList<Message>();
    for (int t = 0; t < 40; t++) {
      double[] values = sample(0.1);
      whole.add(row(60L * t, values));
      questions.add(row(60L * t, values[0], values[1], NaN));
      late.add(
          new NamedValues(
              "plant",
              60_000 * t + 1000 * random.nextInt(-25, 25),
              List.of("ref"),
              new double[] {values[2]}));
    }
    OperatorSubtaskState state;
    try (var task = task(FEED).open()) {
      state = task.send(questions).checkpoint();
    }
    try (var task = task(FEED).restore(state);
        var direct = task(FEED).open()) {
      Estimate joined = task.send(late).settle().estimates().get(1);
      Estimate expected = direct.send(whole).settle().estimates().get(1);
      assertThat(joined.solution().w()).isEqualTo(expected.solution().w());
      assertThat(joined.time()).isEqualTo(expected.time());
      assertThat(task.predictions()).isEmpty();
      assertThat(task.send(late.subList(3, 4)).rejects())
          .singleElement()
          .extracting(Reject::reason)
          .asString()
          .contains("has one already");
    }
  }

  @Test
  void aRowMayComeInPiecesAndOnlyTheNewestWait() throws Exception {
    try (var task = task(FEED + ", predict: false, join: {rows: 2}").open()) {
      task.send(List.of(row(1, NaN, NaN, 5), row(1, 1, NaN, NaN), row(1, NaN, 2, NaN)));
      assertThat(task.metrics().rows.getCount()).isOne();
      task.send(
          List.of(
              row(2, 1, 1, NaN),
              row(3, 1, 1, NaN),
              row(4, 1, 1, NaN),
              row(2, NaN, NaN, 5),
              row(3, NaN, NaN, 5)));
      assertThat(task.metrics().rows.getCount()).isEqualTo(2);
      assertThat(task.rejects()).hasSize(1);
      assertThat(task.predictions()).isEmpty();
    }
  }

  @Test
  void aRestoreChangesNoAnswerButAnotherTargetStartsAfresh() throws Exception {
    OperatorSubtaskState state;
    Prediction unbroken;
    try (var task = task(FEED).open()) {
      state = task.send(rows(0, 70)).settle().checkpoint();
      unbroken = ask(task, row(70, 1, NaN, NaN));
    }
    try (var task = task(FEED).restore(state);
        var swapped =
            task(FEED.replace("[a, b]", "[b, a]").replace("target: ref", "target: REF"))
                .restore(state)) {
      assertThat(ask(task, row(70, 1, NaN, NaN))).isEqualTo(unbroken);
      assertThat(ask(swapped, row(70, 1, 1, NaN)).y()).isNaN();
      Solution fresh = swapped.send(rows(71, 91)).settle().estimates().get(0).solution();
      assertThat(fresh.health().rows()).isEqualTo(20);
      assertThat(fresh.w()).containsExactly(new double[] {-1, 2}, within(0.2));
    }
  }

  @Test
  void aRowWhoseOtherTagsNeverComeIsAnsweredAfterASecond() throws Exception {
    try (var task = task(FEED).open()) {
      task.at(60_000)
          .until(70_000)
          .send(List.of(new NamedValues("plant", 0, List.of("a"), new double[] {1})));
      assertThat(task.until(70_900).predictions()).isEmpty();
      assertThat(task.until(71_100).predictions()).hasSize(1);
    }
  }

  @Test
  void questionsDoNotKeepAWindowOpen() throws Exception {
    try (var task = task(FEED.replace("rows: 20}", "rows: 20, timeout: 1s}")).open()) {
      task.at(60_000).until(70_000).send(rows(0, 10));
      for (int i = 1; i < 8; i++) {
        task.until(70_000 + 300 * i).send(List.of(row(10 + i, 1, 1, NaN)));
      }
      assertThat(task.settle().estimates()).hasSize(1);
    }
  }

  @Test
  void codesLeaveRowsOfXOutAndSensorsBecomeCells() throws Exception {
    try (var task =
        task("shape: [1], regularizer: l2, missing: -200, predict: true, window: {rows: 2}")
            .open()) {
      var block =
          new Measurement(
              "plant",
              0,
              new Design.Dense(4, new double[] {1, -200, 2, 3}),
              new double[] {2, 9, 4, -200},
              1e-3);
      assertThat(task.send(List.of(block)).settle().estimates().get(0).solution().w()[0])
          .isCloseTo(2, within(0.01));
      assertThat(task.predictions()).hasSize(1);
    }
    try (var task =
        task("sensors: [ref, b, a], interval: 1s, width: 4, regularizer: nuclear").open()) {
      List<Estimate> estimates = task.send(rows(100, 106)).settle().estimates();
      assertThat(estimates).hasSize(5);
      assertThat(estimates.get(4).firstColumn()).hasValue(101);
      assertThat(estimates.get(4).annotation().names()).containsExactly("ref", "b", "a");
    }
  }

  @Test
  void whatDoesNotFitIsRejectedWithItsCause() throws Exception {
    try (var task =
        new Task("feeds: [{match: plant, " + FEED + "}, {shape: [2], regularizer: l1}]").open()) {
      task.send(
          List.of(
              new NamedValues(
                  "plant", 0, List.of("a"), new double[] {NaN}, Map.of("a", "12 kg"), NaN),
              new NamedValues("plant", 0, List.of("c"), new double[] {1}),
              row(0, 1e300, 1, 1),
              new Question("plant", 0, new Design.Dense(1, new double[3])),
              new Question("plain", 0, new Design.Dense(1, new double[2])),
              new NamedValues("plain", 0, NAMES, new double[3])));
      assertThat(String.join("\n", task.rejects().stream().map(Reject::reason).toList()))
          .containsSubsequence(
              "'a' is '12 kg'",
              "none of the feed's names",
              "at most 1e50",
              "has 3 entries",
              "predict: true",
              "columns and a target");
      assertThat(task.metrics().feeds.get()).isZero();
    }
  }
}
