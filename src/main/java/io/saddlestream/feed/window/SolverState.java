package io.saddlestream.feed.window;

import io.saddlestream.feed.Health;
import io.saddlestream.feed.engine.Engine;
import io.saddlestream.feed.screen.RowScreen;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a feed's solver keeps from one window to the next. Immutable.
 *
 * @param status of the last estimate, leaving aside those that only pass
 * @param engines the state of the engine that ran, and of any that could go on from its estimate
 */
public record SolverState(
    SettingsFingerprint fingerprint, Health.Status status, List<Engine.State> engines) {
  /** What the feed has learned of its rows; null if it does not screen them. */
  @Nullable RowScreen screen() {
    for (Engine.State state : engines) {
      if (state.screen() != null) {
        return state.screen();
      }
    }
    return null;
  }

  long heapBytes() {
    return engines.stream().mapToLong(Engine.State::heapBytes).sum();
  }
}
