package io.saddlestream.feed.window;

import io.saddlestream.feed.Health;
import io.saddlestream.feed.engine.Engine;
import io.saddlestream.feed.rows.StoredState;
import io.saddlestream.feed.screen.RowScreen;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a feed's solver keeps from one window to the next. Immutable.
 *
 * @param status of the last estimate, leaving aside those that only pass
 * @param parts the states of the screens, of the engine that ran, and of any that could go on from
 *     its estimate
 */
public record SolverState(
    SettingsFingerprint fingerprint, Health.Status status, List<StoredState> parts) {
  /** What the feed has learned of its rows; null if it does not screen them. */
  @Nullable RowScreen screen() {
    for (StoredState part : parts) {
      if (part instanceof Engine.State state && state.screen() != null) {
        return state.screen();
      }
    }
    return null;
  }

  long heapBytes() {
    return parts.stream().mapToLong(StoredState::heapBytes).sum();
  }
}
