package io.saddlestream.feed.stream;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The newest rows that still lack their target or a predictor, to be found by their time. */
final class OpenRows {
  private static final long INDEX_ENTRY_BYTES = 88;

  /** A little over a half, so that a clock's jitter leaves no time between two rows without one. */
  private static final double SHARE_OF_STEP = 0.6;

  /** A row and its number in the store. */
  record Found(long number, NamedRow row) {}

  private final IntakeState state;
  private final IntakeStore store;
  private final long withinMillis;
  private final long capacity;

  /** From time to number. It is read from the store when a message first needs it. */
  private @Nullable NavigableMap<Long, Long> index;

  OpenRows(IntakeState state, IntakeStore store, long withinMillis, long capacity) {
    this.state = state;
    this.store = store;
    this.withinMillis = withinMillis;
    this.capacity = capacity;
  }

  /** Follows the times of the rows that have predictors, whether they wait or not. */
  void passed(long time) {
    if (state.lastTime != Long.MIN_VALUE && time != state.lastTime) {
      double step = Math.abs((double) time - (double) state.lastTime);
      // A pause must not pass for the usual step.
      state.stepMillis +=
          state.stepMillis == 0
              ? step
              : 0.2 * (Math.min(step, 2 * state.stepMillis) - state.stepMillis);
    }
    state.lastTime = time;
    state.newestTime = Math.max(state.newestTime, time);
  }

  long reach() {
    return withinMillis >= 0 ? withinMillis : (long) (SHARE_OF_STEP * state.stepMillis);
  }

  /** The row that is nearest in time to this one, if any is within reach. */
  @Nullable Found nearest(NamedRow row) {
    long time = row.time();
    if (!row.isTargetAlone() && time > state.joinsUntil) {
      return null;
    }
    Found nearest = null;
    NavigableMap<Long, Long> times = index();
    for (boolean before : new boolean[] {true, false}) {
      Map.Entry<Long, Long> entry = before ? times.floorEntry(time) : times.higherEntry(time);
      long reach = nearest == null ? reach() : time - nearest.row.time() - 1;
      NamedRow open =
          entry == null || Math.abs(entry.getKey() - time) > reach
              ? null
              : store.openRow(entry.getValue());
      if (entry != null && open != null) {
        nearest = new Found(entry.getValue(), open);
      }
    }
    return nearest;
  }

  void add(NamedRow row) {
    long number = state.nextWaiting++;
    store.putOpenRow(number, row);
    state.joinsUntil = Math.max(state.joinsUntil, row.time() + (row.isTargetAlone() ? reach() : 0));
    if (index != null) {
      index.put(row.time(), number);
    }
    for (; state.nextWaiting - state.firstWaiting > capacity; state.firstWaiting++) {
      NamedRow oldest = index == null ? null : store.openRow(state.firstWaiting);
      if (index != null && oldest != null) {
        index.remove(oldest.time(), state.firstWaiting);
      }
      store.putOpenRow(state.firstWaiting, null);
    }
  }

  void remove(Found found) {
    store.putOpenRow(found.number, null);
    index().remove(found.row.time());
  }

  long heapBytes() {
    return index == null ? 0 : INDEX_ENTRY_BYTES * index.size();
  }

  private NavigableMap<Long, Long> index() {
    if (index == null) {
      var read = new TreeMap<Long, Long>();
      store.forEachOpenRow((number, row) -> read.merge(row.time(), number, Math::max));
      index = read;
    }
    return index;
  }
}
