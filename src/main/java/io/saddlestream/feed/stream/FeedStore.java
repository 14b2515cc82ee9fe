package io.saddlestream.feed.stream;

import io.saddlestream.feed.Message;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.feed.rows.RowStore;
import io.saddlestream.feed.window.SolverState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where one {@link Feed} keeps its state. Blocks of rows and waiting messages are entries of their
 * own, so that saving a feed writes only what has changed.
 */
public interface FeedStore extends RowStore {
  @Nullable FeedCounters counters();

  void putCounters(FeedCounters counters);

  @Nullable SolverState solverState();

  void putSolverState(@Nullable SolverState state);

  FlatField flatField();

  void putFlatField(FlatField field);

  List<NoiseLevel> noiseLevels();

  void putNoiseLevels(List<NoiseLevel> levels);

  /** The waiting message with this number, which must have been put. */
  Message waiting(long number);

  void putWaiting(long number, Message message);

  void removeWaiting(long number);
}
