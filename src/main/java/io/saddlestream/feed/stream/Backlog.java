package io.saddlestream.feed.stream;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.rows.Messages;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The messages that a feed has not taken yet, in order. The older ones are in the store and the
 * newer on the heap, so a message that is taken before the next save is never written.
 */
final class Backlog {
  private final FeedCounters counters;
  private final FeedStore store;
  private final Deque<Message> unsaved = new ArrayDeque<>();
  private long unsavedBytes;

  /** The head, once it has been read from the store. */
  private @Nullable Message fetched;

  Backlog(FeedCounters counters, FeedStore store) {
    this.counters = counters;
    this.store = store;
  }

  void add(Message message) {
    long bytes = Messages.bytes(message);
    unsaved.addLast(message);
    unsavedBytes += bytes;
    counters.backlogBytes += bytes;
    counters.backlogTail++;
  }

  boolean isEmpty() {
    return counters.backlogHead == counters.backlogTail;
  }

  /** Whether the head has yet to be read from the store, and so may predate the settings. */
  boolean headIsUnread() {
    return headIsSaved() && fetched == null;
  }

  private boolean headIsSaved() {
    return counters.backlogTail - counters.backlogHead > unsaved.size();
  }

  Message head() {
    if (!headIsSaved()) {
      return unsaved.getFirst();
    }
    if (fetched == null) {
      fetched = store.waiting(counters.backlogHead);
    }
    return fetched;
  }

  /** The measurements behind the head, at most so many from among so many messages. */
  List<Measurement> behindHead(int count, int reach) {
    var behind = new ArrayList<Measurement>();
    long firstUnsaved = counters.backlogTail - unsaved.size();
    for (long number = counters.backlogHead + 1;
        number < Math.min(counters.backlogTail, counters.backlogHead + reach)
            && behind.size() < count;
        number++) {
      Message message =
          number < firstUnsaved
              ? store.waiting(number)
              : unsaved.stream().skip(number - firstUnsaved).findFirst().orElseThrow();
      if (message instanceof Measurement rows) {
        behind.add(rows);
      }
    }
    return behind;
  }

  void removeHead() {
    long bytes = Messages.bytes(head());
    if (headIsSaved()) {
      store.removeWaiting(counters.backlogHead);
      fetched = null;
    } else {
      unsaved.removeFirst();
      unsavedBytes -= bytes;
    }
    counters.backlogHead++;
    counters.backlogBytes = isEmpty() ? 0 : counters.backlogBytes - bytes;
    counters.taken = 0;
  }

  void save() {
    for (long number = counters.backlogTail - unsaved.size(); !unsaved.isEmpty(); number++) {
      store.putWaiting(number, unsaved.removeFirst());
    }
    unsavedBytes = 0;
  }

  long unsavedBytes() {
    return unsavedBytes;
  }

  long heapBytes() {
    return unsavedBytes + (fetched == null ? 0 : Messages.bytes(fetched));
  }
}
