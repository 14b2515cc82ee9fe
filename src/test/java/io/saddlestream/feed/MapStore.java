package io.saddlestream.feed;

import io.saddlestream.feed.rows.HeldBlock;
import io.saddlestream.feed.stream.FeedCounters;
import io.saddlestream.feed.stream.FeedStore;
import io.saddlestream.feed.stream.FlatField;
import io.saddlestream.feed.window.SolverState;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A feed's store on the heap, which counts the rows that are written to it. */
public final class MapStore implements FeedStore {
  public final Map<Long, HeldBlock> rows = new HashMap<>();
  public final Map<Long, Message> waiting = new HashMap<>();
  public long rowsWritten;
  private FeedCounters counters;
  private SolverState state;
  private FlatField flatField = FlatField.NONE;
  private List<NoiseLevel> levels = List.of();

  @Override
  public FeedCounters counters() {
    return counters == null ? null : counters.copy();
  }

  @Override
  public void putCounters(FeedCounters value) {
    counters = value.copy();
  }

  @Override
  public SolverState solverState() {
    return state;
  }

  @Override
  public void putSolverState(SolverState value) {
    state = value;
  }

  @Override
  public FlatField flatField() {
    return flatField;
  }

  @Override
  public void putFlatField(FlatField value) {
    flatField = value;
  }

  @Override
  public List<NoiseLevel> noiseLevels() {
    return levels;
  }

  @Override
  public void putNoiseLevels(List<NoiseLevel> values) {
    levels = List.copyOf(values);
  }

  @Override
  public List<HeldBlock> rows() {
    return List.copyOf(rows.values());
  }

  @Override
  public void putRows(HeldBlock held) {
    rows.put(held.firstRow(), held);
    rowsWritten += held.rows();
  }

  @Override
  public HeldBlock rowsAt(long firstRow) {
    return rows.get(firstRow);
  }

  @Override
  public void removeRows(long firstRow) {
    rows.remove(firstRow);
  }

  @Override
  public Message waiting(long number) {
    return waiting.get(number);
  }

  @Override
  public void putWaiting(long number, Message message) {
    waiting.put(number, message);
  }

  @Override
  public void removeWaiting(long number) {
    waiting.remove(number);
  }
}
