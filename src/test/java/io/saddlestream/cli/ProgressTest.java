package io.saddlestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class ProgressTest {
  @Test
  void theTimeLeftFollowsThePaceOfTheStage() {
    var stage = new AtomicReference<>(new Progress.Stage("reading", 0.1));
    var progress = new Progress(stage::get);
    assertThat(progress.line(Duration.ofSeconds(5))).isEqualTo("reading: 10 % (5 s)");
    stage.set(new Progress.Stage("reading", 0.6));
    assertThat(progress.line(Duration.ofSeconds(15)))
        .isEqualTo("reading: 60 % (15 s, about 8 s left)");
    stage.set(new Progress.Stage("solving", "iteration 1", 0.75));
    assertThat(progress.line(Duration.ofSeconds(20)))
        .isEqualTo("solving: 75 %, iteration 1 (20 s)");
    stage.set(new Progress.Stage("solving", "iteration 2", 0.8125));
    assertThat(progress.line(Duration.ofMinutes(2)))
        .isEqualTo("solving: 81 %, iteration 2 (2 min, about 5 min left)");
  }

  @Test
  void workWithoutAKnownEndPromisesNone() {
    var progress = new Progress(() -> new Progress.Stage("sent 3 messages", Double.NaN));
    assertThat(progress.line(Duration.ofSeconds(7))).isEqualTo("sent 3 messages (7 s)");
  }
}
