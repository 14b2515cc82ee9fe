package io.saddlestream.feed;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where one {@link Feed} keeps its state. Blocks of rows and waiting messages are entries of their
 * own, so that saving a feed writes only what has changed.
 */
public interface FeedStore {
  @Nullable FeedCounters counters();

  void putCounters(FeedCounters counters);

  @Nullable SolverState solverState();

  void putSolverState(@Nullable SolverState state);

  FlatField flatField();

  void putFlatField(FlatField field);

  List<NoiseLevel> noiseLevels();

  void putNoiseLevels(List<NoiseLevel> levels);

  /** The held rows, in any order. */
  List<HeldBlock> rows();

  /** Those that begin at this row; null if none do, or if listing all is as quick. */
  default @Nullable HeldBlock rowsAt(long firstRow) {
    return null;
  }

  void putRows(HeldBlock rows);

  void removeRows(long firstRow);

  /** The waiting message with this number, which must have been put. */
  Message waiting(long number);

  void putWaiting(long number, Message message);

  void removeWaiting(long number);
}
