package io.saddlestream.feed.window;

import io.saddlestream.feed.engine.RecursiveUpdate;
import io.saddlestream.feed.engine.gram.GramState;
import io.saddlestream.feed.engine.iteration.Adaptation;
import io.saddlestream.feed.engine.iteration.PathState;
import io.saddlestream.feed.screen.RowScreen;
import org.jspecify.annotations.Nullable;

/**
 * What a feed's solver keeps from one window to the next. Immutable.
 *
 * @param path left by a window that was solved on its horizon
 * @param recursive left for a {@link RecursiveUpdate}
 */
public record SolverState(
    SettingsFingerprint fingerprint,
    @Nullable PathState path,
    RecursiveUpdate.@Nullable State recursive) {
  /** What the feed has learned of its rows; null if it does not screen them. */
  @Nullable RowScreen screen() {
    Adaptation adaptation = path == null ? null : path.adaptation();
    return recursive instanceof GramState gram
        ? gram.screen()
        : adaptation == null ? null : adaptation.screen();
  }

  long heapBytes() {
    return (path == null ? 0 : path.heapBytes()) + (recursive == null ? 0 : recursive.heapBytes());
  }
}
