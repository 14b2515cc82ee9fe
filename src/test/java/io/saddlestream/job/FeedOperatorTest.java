package io.saddlestream.job;

import static io.saddlestream.job.Traffic.PROBES;
import static io.saddlestream.job.Traffic.names;
import static io.saddlestream.job.Traffic.rows;
import static org.assertj.core.api.Assertions.assertThat;

import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.feed.window.SolverState;
import io.saddlestream.feed.window.WindowSolver;
import io.saddlestream.job.scheduling.FeedCache;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class FeedOperatorTest {
  private static final Settings SETTINGS = SettingsReader.parse("feeds: [" + PROBES + "]");

  /** The feeds named probe are told from others by a limit that makes {@link Dawdler} slow. */
  private static final Settings SLOW_PROBES =
      SettingsReader.parse(
          "feeds: [%s, %s]"
              .formatted(
                  PROBES.replace("{shape", "{match: probe*, max-iterations: 999, shape"), PROBES));

  @AfterEach
  void resetCache() {
    System.clearProperty(FeedCache.PROPERTY);
  }

  @Test
  void rescalingInMidWindowChangesNoEstimate() throws Exception {
    List<Message> messages = rows(names(6), 40);
    var estimates = new ArrayList<Estimate>();
    OperatorSubtaskState state;
    try (var task = new Task(SETTINGS).open()) {
      state = task.send(messages.subList(0, 105)).checkpoint();
      estimates.addAll(task.estimates());
    }
    for (int index = 0; index < 2; index++) {
      try (var task = new Task(SETTINGS, Estimation.SOLVER, 2, index)) {
        task.restore(
            AbstractStreamOperatorTestHarness.repartitionOperatorState(
                state, Task.KEY_GROUPS, 1, 2, index));
        estimates.addAll(task.send(messages.subList(105, 240)).settle().estimates());
      }
    }
    assertThat(estimates).hasSize(48);
    assertThat(Traffic.byFeed(estimates)).isEqualTo(Traffic.unbroken(SETTINGS, messages));
  }

  @Test
  void aSmallCacheStaysWithinItsBudgetAndChangesNoEstimate() throws Exception {
    List<Message> messages = rows(names(30), 35);
    var expected = Traffic.unbroken(SETTINGS, messages);
    System.setProperty(FeedCache.PROPERTY, "60000");
    try (var task = new Task(SETTINGS).open()) {
      for (Message message : messages) {
        assertThat(task.send(List.of(message)).metrics().cacheBytes.get()).isBetween(1L, 60_000L);
      }
      assertThat(Traffic.byFeed(task.settle().estimates())).isEqualTo(expected);
    }
  }

  @Test
  void slowFeedsHoldUpNeitherAQuickOneNorACheckpoint() throws Exception {
    List<Message> messages = rows(names(40), 12);
    OperatorSubtaskState state;
    var estimates = new ArrayList<Estimate>();
    try (var task = new Task(SLOW_PROBES, Dawdler::new, 1, 0).open()) {
      task.post(messages)
          .post(rows(List.of("quick"), 5))
          .runUntil(() -> !task.estimates().isEmpty());
      assertThat(task.estimates()).extracting(Estimate::feed).containsExactly("quick");
      assertThat(task.metrics().busyFeeds.get()).isEqualTo(40);
      state = task.checkpoint();
      estimates.addAll(task.estimates().subList(1, task.estimates().size()));
    }
    try (var task = new Task(SLOW_PROBES).restore(state)) {
      assertThat(task.metrics().backlogBytes.get()).isPositive();
      assertThat(task.metrics().restoredRows.get()).isEqualTo(messages.size());
      estimates.addAll(task.settle().estimates());
      assertThat(task.metrics().backlogBytes.get()).isZero();
      assertThat(task.metrics().usedRows.getCount()).isEqualTo(400);
      assertThat(task.metrics().waitingRows()).isEqualTo(80);
    }
    assertThat(Traffic.byFeed(estimates)).isEqualTo(Traffic.unbroken(SLOW_PROBES, messages));
  }

  @Test
  void writesPerWindowDoNotGrowWithTheHorizonsMatrix() throws Exception {
    long grown = writtenInOneWindow(300) - writtenInOneWindow(30);
    assertThat(grown).as("θ and the norm's direction").isLessThanOrEqualTo(270 * 12 + 200);
  }

  private static long writtenInOneWindow(int horizon) throws Exception {
    List<Message> messages = rows(names(1), 405);
    try (var task = new Task("feeds: [" + PROBES.replace("30", "" + horizon) + "]").open()) {
      task.send(messages.subList(0, 400)).settle().checkpoint();
      long before = task.metrics().stateWrittenBytes.getCount();
      task.send(messages.subList(400, 405)).settle().checkpoint();
      long written = task.metrics().stateWrittenBytes.getCount() - before;
      assertThat(written).isGreaterThan(8L * Traffic.WINDOW * Traffic.UNKNOWNS);
      return written;
    }
  }

  @Test
  void feedsBeyondTheLimitAreRejectedAlsoAfterARestore() throws Exception {
    String yaml = "{limits: {feeds: 2}, feeds: [" + PROBES + "]}";
    OperatorSubtaskState state;
    try (var task = new Task(yaml).open()) {
      state = task.send(rows(names(2), 1)).checkpoint();
    }
    try (var task = new Task(yaml).restore(state)) {
      assertThat(task.send(rows(names(3), 4)).settle().estimates()).hasSize(2);
      assertThat(task.rejects()).hasSize(4).allMatch(r -> r.reason().contains("limits.feeds"));
    }
  }

  @Test
  void aFeedThatIsNoLongerConfiguredKeepsItsState() throws Exception {
    List<Message> messages = rows(names(1), 10);
    OperatorSubtaskState state;
    try (var task = new Task(SETTINGS).open()) {
      state = task.send(messages.subList(0, 7)).settle().checkpoint();
    }
    try (var task = new Task("feeds: [{match: other, shape: [2], regularizer: l1}]")) {
      state = task.restore(state).send(messages.subList(7, 8)).settle().checkpoint();
      assertThat(task.rejects()).hasSize(1);
    }
    try (var task = new Task(SETTINGS).restore(state)) {
      task.send(messages.subList(7, 10)).settle();
      assertThat(task.estimates()).extracting(Estimate::sequence).containsExactly(2L);
    }
  }

  /** The real solver, which for some feeds never ends. */
  private static final class Dawdler implements WindowSolver {
    private final Estimator real;
    private final boolean endless;

    Dawdler(Model model, SolverState state) {
      real = new Estimator(model, state);
      endless = model.maxIterations() == 999;
    }

    @Override
    public Solution advance(Horizon horizon, long work) {
      return endless ? null : real.solve(horizon);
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
