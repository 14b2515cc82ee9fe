package io.saddlestream.job;

import static io.saddlestream.job.Traffic.PROBES;
import static io.saddlestream.job.Traffic.rows;
import static org.assertj.core.api.Assertions.assertThat;

import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.Question;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.feed.window.SolverState;
import io.saddlestream.feed.window.WindowSolver;
import io.saddlestream.format.Position;
import io.saddlestream.operator.Design;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.junit.jupiter.api.Test;

/** What the pace of solves, and of the two topics, may change and may not. */
class SchedulingTest {
  private static final Position NOISE = new Position.Topic("noise", 0, 0);

  /** The solves of an entry with this key hang, in one step that cannot be cut. */
  private static final String HANGING = "max-iterations: 999, ";

  private static Settings settings(String keys) {
    return SettingsReader.parse("feeds: [" + PROBES.replace("{shape", "{" + keys + "shape") + "]");
  }

  @Test
  void aFloodBehindALongSolveGoesToDiskAndHoldsUpNoOtherFeed() throws Exception {
    Settings settings =
        SettingsReader.parse(
            "feeds: [{match: flood, %s shape: [256, 256], regularizer: tv, window: {messages: 1}}, %s]"
                .formatted(HANGING, PROBES));
    Measurement frame = Traffic.frame("flood", 0, 256);
    try (var task = new Task(settings, Hanging::new, 1, 0).open()) {
      for (Message row : rows(List.of("quick"), 200)) {
        task.post(List.of(frame, row));
      }
      task.runUntil(() -> task.estimates().size() == 40);
      assertThat(task.metrics().backlogBytes.get()).isGreaterThan(100_000_000);
      assertThat(task.cacheBytes()).isLessThan(10_000_000);
      assertThat(task.metrics().waitingRows()).isEqualTo(200L * 256 * 256);
    }
  }

  @Test
  void pastTheLimitTheTaskWorksOffItsBacklogAndDropsNothing() throws Exception {
    Settings settings =
        SettingsReader.parse("{limits: {backlog-bytes: 2KiB}, feeds: [" + PROBES + "]}");
    List<Message> messages = rows(Traffic.names(3), 100);
    try (var task = new Task(settings).open()) {
      for (Message message : messages) {
        assertThat(task.post(List.of(message)).metrics().backlogBytes.get()).isLessThan(4 * 2049);
      }
      assertThat(Traffic.byFeed(task.settle().estimates()))
          .isEqualTo(Traffic.unbroken(settings, messages));
    }
  }

  @Test
  void answersDependNeitherOnTheSolversPaceNorOnARestore() throws Exception {
    Settings settings = settings(HANGING + "predict: true, ");
    List<Message> messages = withQuestions(rows(List.of("a", "b"), 40));
    List<Prediction> expected;
    try (var task = new Task(settings).open()) {
      expected = task.send(messages).predictions();
    }
    var answers = new ArrayList<Prediction>();
    OperatorSubtaskState state;
    try (var task = new Task(settings, Hanging::new, 1, 0).open()) {
      state = task.post(messages.subList(0, 100)).checkpoint();
      answers.addAll(task.predictions());
      assertThat(task.metrics().acceptedMessages.getCount()).isEqualTo(18);
      assertThat(task.metrics().waitingMessages.get()).isEqualTo(82);
    }
    try (var task = new Task(settings).restore(state)) {
      assertThat(task.metrics().restoredMessages.get()).isEqualTo(82);
      answers.addAll(task.post(messages.subList(100, 160)).settle().predictions());
      state = task.checkpoint();
    }
    assertThat(answers).containsExactlyInAnyOrderElementsOf(expected);
    try (var task = new Task(settings).restore(state)) {
      assertThat(task.metrics().restoredMessages.get()).isZero();
    }
  }

  @Test
  void aQuestionWaitsTwoSecondsForASolveAndAStallOfTheTaskDoesNotCount() throws Exception {
    try (var task = new Task(settings(HANGING + "predict: true, "), Hanging::new, 1, 0).open()) {
      task.post(withQuestions(rows(List.of("a"), 5)));
      long now = 60_000;
      for (; task.predictions().size() < 5 && now < 70_000; now += 100) {
        task.at(now).runMails();
      }

      assertThat(now - 60_000).isBetween(1_700L, 2_200L);
      assertThat(task.predictions().get(4).sequence()).isZero();
    }
  }

  private static List<Message> withQuestions(List<Message> rows) {
    var messages = new ArrayList<Message>();
    for (Message row : rows) {
      messages.add(row);
      messages.add(
          new Question(row.feed(), row.time(), (Design.Dense) ((Measurement) row).design()));
    }
    return messages;
  }

  @Test
  void levelsThatTheTopicHoldsAtTheStartComeBeforeAnyWindow() throws Exception {
    Settings settings = settings("");
    List<Message> levels = List.of(level(0, 0.05), level(12, 0.2));
    var inOrder = new ArrayList<>(levels);
    inOrder.addAll(unrated(30));
    try (var task = new Task(settings, Estimation.SOLVER, 1, 0, "noise").open()) {
      task.send(unrated(30)).post(levels, NOISE);
      assertThat(task.estimates()).isEmpty();
      assertThat(Traffic.byFeed(task.levelsRead().settle().estimates()))
          .isEqualTo(Traffic.unbroken(settings, inOrder));
    }
  }

  @Test
  void aNoiseTopicThatCannotBeReadDelaysTheStartOnly() throws Exception {
    try (var task = new Task(settings(""), Estimation.SOLVER, 1, 0, "noise").open()) {
      assertThat(task.send(unrated(10)).at(31_000).settle().estimates()).hasSize(2);
    }
  }

  @Test
  void aLevelThatComesAfterItsWindowIsCountedInTheNextEstimate() throws Exception {
    List<Message> rows = unrated(25);
    OperatorSubtaskState state;
    try (var task = new Task(settings(""), Estimation.SOLVER, 1, 0, "noise").open().levelsRead()) {
      task.send(rows.subList(0, 5)).post(List.of(level(7, 0.05)), NOISE);
      task.send(rows.subList(5, 10)).post(List.of(level(10, 0.06)), NOISE);
      task.send(rows.subList(10, 15)).post(List.of(level(13, 0.1), level(14, 0.05)), NOISE);
      assertThat(task.estimates()).extracting(Estimate::lateLevels).containsExactly(0, 1, 0);
      state = task.checkpoint();
    }
    try (var task = new Task(settings("")).restore(state)) {
      assertThat(Traffic.byFeed(task.send(rows.subList(15, 25)).estimates()).get("a"))
          .extracting(json -> json.contains("\"late_levels\":2"))
          .containsExactly(true, false);
    }
  }

  private static NoiseLevel level(long time, double stddev) {
    return new NoiseLevel("a", time, NoiseLevel.Kind.STDDEV, stddev);
  }

  private static List<Message> unrated(int count) {
    return rows(List.of("a"), count).stream()
        .map(Measurement.class::cast)
        .<Message>map(m -> new Measurement(m.feed(), m.time(), m.design(), m.y(), Double.NaN))
        .toList();
  }

  private record Hanging(Estimator real, boolean hangs) implements WindowSolver {
    Hanging(Model model, SolverState state) {
      this(new Estimator(model, state), model.maxIterations() == 999);
    }

    @Override
    public Solution advance(Horizon horizon, long work) {
      try {
        Thread.sleep(hangs ? Long.MAX_VALUE : 0);
      } catch (InterruptedException closed) {
        throw new IllegalStateException(closed);
      }
      return real.solve(horizon);
    }

    @Override
    public SolverState solverState() {
      return real.solverState();
    }

    @Override
    public Optional<String> notice() {
      return real.notice();
    }

    @Override
    public long heapBytes() {
      return real.heapBytes();
    }
  }
}
