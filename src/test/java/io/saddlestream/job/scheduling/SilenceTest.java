package io.saddlestream.job.scheduling;

import static io.saddlestream.job.Traffic.names;
import static io.saddlestream.job.Traffic.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.saddlestream.feed.Estimate;
import io.saddlestream.job.Task;
import io.saddlestream.job.state.Activity;
import java.time.Duration;
import java.util.List;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.junit.jupiter.api.Test;

class SilenceTest {
  private static final long HOUR = 3_600_000;

  @Test
  void aQuietFeedsDurationWindowClosesAfterItsLengthAndTheGrace() throws Exception {
    try (var task = new Task(yaml("{duration: 1s}", "never")).open()) {
      task.send(rows(names(2), 3)).until(2000).send(rows(names(1), 1)).until(2999);
      assertThat(task.estimates()).isEmpty();
      assertThat(task.until(3100).estimates()).extracting(Estimate::feed).containsOnly("probe-1");
      assertThat(task.until(5100).estimates()).hasSize(2);
      assertThat(task.until(20_000).estimates()).hasSize(2);
    }
  }

  @Test
  void aCountedWindowWaitsUnlessItHasATimeout() throws Exception {
    try (var waits = new Task(yaml("{rows: 5}", "never")).open();
        var closes = new Task(yaml("{rows: 5, timeout: 1s}", "never")).open()) {
      assertThat(waits.send(rows(names(1), 3)).until(60_000).estimates()).isEmpty();
      assertThat(closes.send(rows(names(1), 3)).until(1100).estimates()).hasSize(1);
    }
  }

  @Test
  void downtimeIsNoSilence() throws Exception {
    String yaml = yaml("{rows: 5, timeout: 1s}", "1min");
    OperatorSubtaskState state;
    try (var task = new Task(yaml).open()) {
      state = task.send(rows(names(2), 3)).checkpoint();
    }
    try (var task = new Task(yaml).at(HOUR).restore(state)) {
      task.until(HOUR + 5000).send(rows(names(1), 2)).until(HOUR + 12_000);
      assertThat(task.estimates())
          .extracting(Estimate::feed, estimate -> estimate.solution().health().rows())
          .containsExactly(tuple("probe-0", 5), tuple("probe-1", 3));
    }
  }

  @Test
  void aStallIsNoSilence() {
    var silence = new Silence(null, 0, false);
    silence.timerFired(1000, HOUR);
    assertThat(silence.closesAt(Activity.NEW, Duration.ofSeconds(1))).isEqualTo(HOUR + 1000);
  }

  @Test
  void anIdleFeedExpiresAndItsNextEstimateSaysSo() throws Exception {
    String yaml = yaml("{rows: 5}", "10s");
    OperatorSubtaskState state;
    try (var task = new Task(yaml).open()) {
      task.send(rows(names(2), 7)).settle().until(6000).send(rows(names(1), 1)).until(11_000);
      assertThat(task.estimates()).hasSize(2).noneMatch(Estimate::restarted);
      assertThat(task.metrics().feeds.get()).isEqualTo(1);
      assertThat(task.metrics().expiredRows.getCount()).isEqualTo(2);
      state = task.checkpoint();
    }
    try (var task = new Task(yaml).at(12_000).restore(state)) {
      assertThat(task.send(rows(List.of("probe-1"), 10)).settle().estimates())
          .extracting(Estimate::sequence, Estimate::restarted, e -> e.solution().health().rows())
          .containsExactly(tuple(1L, true, 5), tuple(2L, false, 10));
      assertThat(task.send(rows(List.of("probe-new"), 5)).settle().estimates())
          .last()
          .returns("probe-new", Estimate::feed)
          .returns(false, Estimate::restarted);
      assertThat(task.until(40_000).metrics().feeds.get()).isZero();
      assertThat(task.metrics().cacheBytes.get()).isZero();
    }
  }

  @Test
  void anExpiryThatIsSwitchedOnReachesStoredFeeds() throws Exception {
    OperatorSubtaskState state;
    try (var task = new Task(yaml("{rows: 5}", "never")).open()) {
      state = task.send(rows(names(3), 5)).checkpoint();
    }
    try (var task = new Task(yaml("{rows: 5}", "10s")).restore(state)) {
      assertThat(task.metrics().feeds.get()).isEqualTo(3);
      assertThat(task.until(21_000).metrics().expiredFeeds.getCount()).isEqualTo(3);
    }
  }

  private static String yaml(String window, String expiry) {
    return "{state: {idle-expiry: %s}, feeds: [{shape: [20], regularizer: l1, window: %s}]}"
        .formatted(expiry, window);
  }
}
