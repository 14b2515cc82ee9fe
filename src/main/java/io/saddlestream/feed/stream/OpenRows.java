package io.saddlestream.feed.stream;

import io.saddlestream.feed.features.RecentRows;
import io.saddlestream.feed.predict.SoftSensor;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A feed's newest rows, to be found by their time, and the targets that came before their rows. A
 * row stays for a while after its target has come, so that the same target again finds it taken.
 */
final class OpenRows {
  private static final long INDEX_ENTRY_BYTES = 88;

  /** A little over a half, so that a clock's jitter leaves no time between two rows without one. */
  private static final double SHARE_OF_STEP = 0.6;

  /**
   * The tags of one row are at most this share of a step apart, or this long while no step is
   * known.
   */
  private static final double TAGS_SHARE_OF_STEP = 0.25;

  private static final long TAGS_MILLIS = 1000;

  /** A row and its number in the store. */
  record Found(long number, NamedRow row) {}

  private final IntakeState state;
  private final IntakeStore store;
  private final long withinMillis;
  private final long capacity;

  /** From time to number. They are read from the store when a message first needs them. */
  private final NavigableMap<Long, Long> rows = new TreeMap<>();

  private final NavigableMap<Long, Long> targets = new TreeMap<>();
  private boolean indexed;

  /** Whether the oldest rows are known to be needed still, which saves reading them. */
  private boolean oldestNeeded;

  OpenRows(IntakeState state, IntakeStore store, long withinMillis, long capacity) {
    this.state = state;
    this.store = store;
    this.withinMillis = withinMillis;
    this.capacity = capacity;
  }

  /** Follows the times of the rows that have predictors. */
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
  }

  /** How far a target may be from its row. */
  long reach() {
    return withinMillis >= 0 ? withinMillis : (long) (SHARE_OF_STEP * state.stepMillis);
  }

  /** Whether tags with these times may be one row's. */
  boolean areTogether(long time, long other) {
    return Math.abs((double) time - (double) other)
        <= (state.stepMillis == 0 ? TAGS_MILLIS : TAGS_SHARE_OF_STEP * state.stepMillis);
  }

  /** Whether no row that is still to come would be nearer to a target of this time. */
  boolean isSettled(long target, Found nearest) {
    return target < state.lastTime
        || 2 * ((double) target - (double) nearest.row.time()) <= state.stepMillis;
  }

  /** The row that is nearest to this time, if any is within reach. */
  @Nullable Found nearest(long time) {
    index();
    Map.Entry<Long, Long> before = rows.floorEntry(time);
    Map.Entry<Long, Long> after = rows.higherEntry(time);
    Map.Entry<Long, Long> nearest =
        before == null || (after != null && after.getKey() - time < time - before.getKey())
            ? after
            : before;
    return nearest == null || Math.abs(nearest.getKey() - time) > reach()
        ? null
        : find(nearest.getValue());
  }

  /** The row of this very time, or else the last one if this time goes with it. */
  @Nullable Found at(long time) {
    if (time <= state.joinsUntil) {
      index();
      Long number = rows.get(time);
      if (number != null) {
        return find(number);
      }
    }
    Found last =
        state.lastTime != Long.MIN_VALUE && areTogether(time, state.lastTime)
            ? find(state.nextWaiting - 1)
            : null;
    return last == null || last.row.isTargetAlone() ? null : last;
  }

  /**
   * The waiting targets for which the nearest row is known, now that the rows have gone from one
   * time to the other.
   */
  List<Found> targetsPassed(long from, long to) {
    long earliest = (from == Long.MIN_VALUE ? to : Math.min(from, to)) - reach();
    if (state.targetsUntil < earliest) {
      return List.of();
    }
    index();
    return targets
        .subMap(earliest, true, to + (long) (state.stepMillis / 2), true)
        .values()
        .stream()
        .flatMap(number -> Stream.ofNullable(find(number)))
        .toList();
  }

  /** The rows that came before this one, as far back as a lag goes. */
  List<SoftSensor.Earlier> before(Found found) {
    return LongStream.range(
            Math.max(state.firstWaiting, found.number - RecentRows.LONGEST_LAG), found.number)
        .boxed()
        .flatMap(number -> Stream.ofNullable(store.openRow(number)))
        .filter(row -> !row.isTargetAlone())
        .map(row -> new SoftSensor.Earlier(row.time(), row.x(), row.answer()))
        .toList();
  }

  private @Nullable Found find(long number) {
    NamedRow row = store.openRow(number);
    return row == null ? null : new Found(number, row);
  }

  Found add(NamedRow row) {
    long number = state.nextWaiting++;
    store.putOpenRow(number, row);
    if (row.isTargetAlone()) {
      state.targetsUntil = Math.max(state.targetsUntil, row.time());
    } else {
      state.joinsUntil = Math.max(state.joinsUntil, row.time());
    }
    if (indexed) {
      indexOf(row).put(row.time(), number);
    }
    while (state.nextWaiting - state.firstWaiting > capacity
        || (state.nextWaiting - state.firstWaiting > RecentRows.CAPACITY && !isOldestNeeded())) {
      Found oldest = find(state.firstWaiting++);
      oldestNeeded = false;
      if (oldest != null) {
        remove(oldest);
      }
    }
    return new Found(number, row);
  }

  /** Whether the oldest row waits for its target, or is the past of one that does. */
  private boolean isOldestNeeded() {
    oldestNeeded =
        oldestNeeded
            || waits(state.firstWaiting)
            || waits(state.firstWaiting + RecentRows.LONGEST_LAG);
    return oldestNeeded;
  }

  private boolean waits(long number) {
    NamedRow row = store.openRow(number);
    return row != null && (!row.hasTarget() || row.isTargetAlone());
  }

  Found replace(Found found, NamedRow row) {
    store.putOpenRow(found.number, row);
    oldestNeeded = false;
    return new Found(found.number, row);
  }

  void remove(Found found) {
    store.putOpenRow(found.number, null);
    indexOf(found.row).remove(found.row.time(), found.number);
    oldestNeeded = false;
  }

  long heapBytes() {
    return INDEX_ENTRY_BYTES * (rows.size() + targets.size());
  }

  private NavigableMap<Long, Long> indexOf(NamedRow row) {
    return row.isTargetAlone() ? targets : rows;
  }

  private void index() {
    if (!indexed) {
      store.forEachOpenRow((number, row) -> indexOf(row).merge(row.time(), number, Math::max));
    }
    indexed = true;
  }
}
