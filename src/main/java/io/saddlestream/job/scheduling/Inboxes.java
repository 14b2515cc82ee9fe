package io.saddlestream.job.scheduling;

import io.saddlestream.feed.rows.Messages;
import io.saddlestream.job.metrics.TaskMetrics;
import io.saddlestream.job.state.Input;
import io.saddlestream.job.state.KeyedStates;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The records that wait for an estimate of their feed, because they may be questions. Which
 * estimate answers a question then depends on the feed's messages, and not on the solver's pace.
 */
public final class Inboxes {
  private static final int RECORD_OVERHEAD_BYTES = 128;

  private final KeyedStates states;
  private final Predicate<String> awaitsEstimate;
  private final TaskMetrics metrics;
  private final Map<String, Deque<Input>> inboxes = new HashMap<>();
  private final Set<String> ready = new LinkedHashSet<>();
  private final Set<String> changed = new HashSet<>();
  private long bytes;

  public Inboxes(KeyedStates states, Predicate<String> awaitsEstimate, TaskMetrics metrics) {
    this.states = states;
    this.awaitsEstimate = awaitsEstimate;
    this.metrics = metrics;
    for (String feed : states.feedsWithInbox()) {
      states.of(feed).inbox().forEach(this::add);
    }
    metrics.restoredMessages.set(metrics.waitingMessages.get());
    recheck();
  }

  /** Keeps a record if it must wait, and returns whether it does. */
  public boolean keep(Input input) {
    boolean waits = has(input.feed()) || awaitsEstimate.test(input.feed());
    if (waits) {
      add(input);
    }
    return waits;
  }

  private void add(Input input) {
    inboxes.computeIfAbsent(input.feed(), feed -> new ArrayDeque<>()).add(input);
    count(input, 1);
  }

  public boolean has(String feed) {
    return inboxes.containsKey(feed);
  }

  public boolean isEmpty() {
    return inboxes.isEmpty();
  }

  public long bytes() {
    return bytes;
  }

  /** Notes that this feed's wait may be over. */
  public void recheck(String feed) {
    if (has(feed)) {
      ready.add(feed);
    }
  }

  public void recheck() {
    ready.addAll(inboxes.keySet());
  }

  public boolean ready() {
    return !ready.isEmpty();
  }

  /** The next record that need wait no longer. Feeds take turns. */
  public @Nullable Input poll() {
    while (!ready.isEmpty()) {
      String feed = ready.iterator().next();
      ready.remove(feed);
      Deque<Input> inbox = inboxes.get(feed);
      if (inbox != null && !awaitsEstimate.test(feed)) {
        Input input = inbox.removeFirst();
        count(input, -1);
        if (inbox.isEmpty()) {
          inboxes.remove(feed);
        }
        recheck(feed);
        return input;
      }
    }
    return null;
  }

  public void save() {
    for (String feed : changed) {
      Deque<Input> inbox = inboxes.get(feed);
      states.of(feed).putInbox(inbox == null ? List.of() : List.copyOf(inbox));
    }
    changed.clear();
  }

  private void count(Input input, int sign) {
    long size =
        input instanceof Input.Raw raw
            ? raw.json().length
            : input instanceof Input.Parsed parsed ? Messages.bytes(parsed.message()) : 0;
    bytes += sign * (size + RECORD_OVERHEAD_BYTES);
    metrics.waitingMessages.add(sign);
    changed.add(input.feed());
  }
}
