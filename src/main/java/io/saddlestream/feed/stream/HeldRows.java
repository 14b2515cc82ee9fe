package io.saddlestream.feed.stream;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.rows.HeldMessage;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.Messages;
import io.saddlestream.feed.rows.RowBlocks;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * The rows of a feed's horizon and open window, oldest first. Adding reads nothing from the store,
 * and saving writes only the {@link RowBlocks blocks} that came or changed since the last save.
 */
final class HeldRows {
  private final FeedCounters counters;
  private final RowBlocks blocks;
  private final Deque<HeldMessage> rows = new ArrayDeque<>();

  /** Until then, {@link #rows} holds only the unsaved rows. */
  private boolean loaded;

  private long heapBytes;

  // Of the rows on the heap, so that a window need not visit them.
  private final Map<Long, Integer> slicesOfMessage = new HashMap<>();
  private final NavigableMap<Long, Integer> slicesAtTime = new TreeMap<>();
  private int readings;
  private int slicesWithLevel;

  HeldRows(FeedCounters counters, FeedStore store) {
    this.counters = counters;
    this.blocks = new RowBlocks(store);
    this.loaded = counters.heldRows == 0;
  }

  /** Reads the saved rows unless that has been done, and returns whether it did. */
  boolean load() {
    if (loaded) {
      return false;
    }
    long end = rows.isEmpty() ? counters.nextRow : rows.getFirst().firstRow();
    List<HeldMessage> saved = blocks.load(counters.nextRow - counters.heldRows, end);
    Collections.reverse(saved);
    for (HeldMessage held : saved) {
      rows.addFirst(held);
      tally(held, 1);
    }
    counters.heldBytes = heapBytes;
    loaded = true;
    return true;
  }

  /** Everything that is held; not to be changed. */
  Collection<HeldMessage> all() {
    load();
    return rows;
  }

  HeldMessage oldest() {
    load();
    return rows.getFirst();
  }

  /** The slices from this row on, oldest first. */
  List<HeldMessage> from(long row) {
    load();
    var newest = new ArrayList<HeldMessage>();
    for (Iterator<HeldMessage> back = rows.descendingIterator(); back.hasNext(); ) {
      HeldMessage held = back.next();
      if (held.firstRow() < row) {
        break;
      }
      newest.add(held);
    }
    Collections.reverse(newest);
    return newest;
  }

  int messages() {
    load();
    return slicesOfMessage.size();
  }

  long earliestTime() {
    load();
    return rows.isEmpty() ? Long.MAX_VALUE : slicesAtTime.firstKey();
  }

  Horizon.Totals totals(boolean levelReported) {
    long first = all().isEmpty() ? 0 : oldest().firstRow();
    return new Horizon.Totals(first, readings, rows.size(), levelReported || slicesWithLevel > 0);
  }

  void add(HeldMessage held) {
    rows.addLast(held);
    blocks.append(held, held.firstRow() == counters.firstFreshRow);
    count(held, 1);
  }

  void removeOldest() {
    load();
    left(rows.removeFirst());
  }

  /** Removes the first {@code count} rows of the oldest message, which has more. */
  void shortenOldest(int count) {
    HeldMessage rest = oldest().withoutFirst(count);
    rows.addFirst(replaced(rows.removeFirst(), rest));
  }

  /** Removes the rows that are {@code gone}, and returns them. */
  List<HeldMessage> removeIf(Predicate<HeldMessage> gone) {
    List<HeldMessage> leaving = all().stream().filter(gone).toList();
    if (!leaving.isEmpty()) {
      rows.removeIf(gone);
      leaving.forEach(this::left);
    }
    return leaving;
  }

  /** Gives this time to every row that claims a later one. */
  void dateBack(long time) {
    for (int i = all().size(); i > 0; i--) {
      HeldMessage held = rows.removeFirst();
      rows.addLast(held.time() > time ? replaced(held, held.dated(time)) : held);
    }
  }

  /** Puts other readings, as many, in the place of each message's. */
  void change(UnaryOperator<Measurement> other) {
    for (int i = all().size(); i > 0; i--) {
      HeldMessage held = rows.removeFirst();
      rows.addLast(
          replaced(
              held,
              new HeldMessage(held.firstRow(), held.message(), other.apply(held.measurement()))));
    }
  }

  private HeldMessage replaced(HeldMessage held, HeldMessage other) {
    blocks.replace(held, other);
    count(held, -1);
    count(other, 1);
    return other;
  }

  private void left(HeldMessage held) {
    blocks.remove(held);
    count(held, -1);
  }

  private void count(HeldMessage held, int sign) {
    counters.heldRows += sign * (long) held.rows();
    counters.heldBytes += sign * Messages.bytes(held.measurement());
    tally(held, sign);
  }

  private void tally(HeldMessage held, int sign) {
    heapBytes += sign * Messages.bytes(held.measurement());
    readings += sign * Messages.readings(held.measurement());
    slicesWithLevel += Double.isNaN(held.measurement().stddev()) ? 0 : sign;
    slicesOfMessage.merge(held.message(), sign, (a, b) -> a + b == 0 ? null : a + b);
    slicesAtTime.merge(held.time(), sign, (a, b) -> a + b == 0 ? null : a + b);
  }

  void save() {
    blocks.save();
    if (!loaded) {
      unload();
    }
  }

  /** Frees the rows, all of which must have been saved. */
  void unload() {
    rows.clear();
    blocks.unload();
    slicesOfMessage.clear();
    slicesAtTime.clear();
    heapBytes = 0;
    readings = 0;
    slicesWithLevel = 0;
    loaded = counters.heldRows == 0;
  }

  long heapBytes() {
    return heapBytes + blocks.heapBytes() + 72L * (slicesOfMessage.size() + slicesAtTime.size());
  }
}
