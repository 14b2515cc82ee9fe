package io.saddlestream.feed.stream;

import io.saddlestream.feed.Extent;
import io.saddlestream.feed.FeedLimits;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.rows.HeldMessage;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.Messages;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Instrument;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;

/** Decides when a feed's window closes, and which rows its horizon then holds. */
final class Windows {
  private static final long ABSURD_MILLIS = Duration.ofDays(366).toMillis();
  private static final long ABSURD_WIDTHS = 100;

  private final FeedSettings settings;
  private final Instrument instrument;
  private final FeedLimits limits;
  private final FeedCounters counters;
  private final HeldRows held;
  private final FeedEvents events;

  /** Whether every held row is known to fit the settings, which stored ones may predate. */
  private boolean checked;

  private boolean limitNoticed;
  private long slideNanos;

  Windows(
      FeedSettings settings,
      FeedLimits limits,
      FeedCounters counters,
      HeldRows held,
      FeedEvents events) {
    this.settings = settings;
    this.instrument = settings.model().instrument();
    this.limits = limits;
    this.counters = counters;
    this.held = held;
    this.events = events;
    checked = counters.heldRows == 0;
  }

  /**
   * Takes the next readings of the message at the backlog's head, or closes the window if they
   * belong to a later one. Returns how many of its readings are then taken.
   */
  int take(Measurement message) {
    int from = counters.taken;
    if (from == 0 && (isFull() || endsBefore(message.time()))) {
      close();
      return from;
    }
    Measurement piece = Messages.slice(message, from, endOfPiece(message, from));
    int rows = piece.y().length;
    long bytes = Messages.bytes(piece);
    if (counters.freshRows() > 0
        && limits.exceededBy(counters.freshRows() + rows, counters.windowBytes + bytes)) {
      noticeLimit();
      close();
      return from;
    }
    if (from == 0) {
      followClock(piece.time());
    }
    if (instrument.rolling()) {
      followColumn(column(piece));
    }
    if (isTooOld(piece) || isOlderThanFullHorizon(piece.time())) {
      expire(rows);
    } else {
      hold(piece, bytes);
    }
    boolean messageEnds = from + rows == message.y().length;
    if (isFull() && (messageEnds || settings.window() instanceof Extent.Rows)) {
      close();
    }
    return from + rows;
  }

  /** Closes the open window, if there is one, and slides the horizon. */
  void close() {
    if (counters.freshRows() == 0) {
      return;
    }
    long start = System.nanoTime();
    loadRows();
    while (!held.all().isEmpty() && isTooOld(held.oldest().measurement())) {
      dropOldest();
    }
    // Rows that came out of order wait behind newer ones.
    if (instrument.rolling() || isTooOld(held.earliestTime())) {
      remove(rows -> isTooOld(rows.measurement()));
    }
    if (settings.horizon() instanceof Extent.Rows rows) {
      keepRows(rows.count());
    } else if (settings.horizon() instanceof Extent.Messages messages) {
      keepMessages(messages.count());
    }
    long onTime = counters.watermark;
    if (settings.window() instanceof Extent.Duration span) {
      onTime = Math.max(onTime, end(counters.windowTime) - span.millis());
    }
    counters.lateRows = 0;
    for (HeldMessage rows : held.from(counters.firstFreshRow)) {
      if (rows.time() < onTime) {
        counters.lateRows += rows.rows();
      }
    }
    // Without a clock, a stray time must not make later rows late for more than one window.
    counters.watermark = Math.max(counters.windowTime, counters.clock.newest());
    counters.due = true;
    slideNanos = System.nanoTime() - start;
  }

  /**
   * The horizon of the window that is due. It has no fresh segments if none of its rows is left.
   */
  Horizon horizon(NoiseHistory noise) {
    long start = System.nanoTime() - slideNanos;
    loadRows();
    double delta = noise.delta(counters.watermark);
    noise.prune(held.earliestTime());
    return new Horizon(
        () -> segments(held.all(), noise),
        segments(held.from(counters.firstFreshRow), noise),
        held.totals(!noise.isEmpty()),
        counters.firstFreshRow,
        delta,
        firstColumn(),
        System.nanoTime() - start);
  }

  private static List<Horizon.Segment> segments(
      Collection<HeldMessage> slices, NoiseHistory noise) {
    var segments = new ArrayList<Horizon.Segment>(slices.size());
    for (HeldMessage rows : slices) {
      double own = rows.measurement().stddev();
      double stddev = Double.isNaN(own) ? noise.stddev(rows.time()) : own;
      segments.add(new Horizon.Segment(rows.firstRow(), rows.measurement(), stddev));
    }
    return segments;
  }

  /** Counts rows that no estimate will use. */
  void expire(long rows) {
    counters.expiredRows += rows;
    events.expired(rows);
  }

  /** Removes the rows that are {@code gone}; those of the open window count as expired. */
  long remove(Predicate<HeldMessage> gone) {
    long count = 0;
    for (HeldMessage rows : held.removeIf(gone)) {
      leaving(rows, rows.rows());
      count += rows.rows();
    }
    return count;
  }

  /** Whether a message from the store still fits the feed's settings. */
  boolean fits(Message message) {
    try {
      Messages.check(message, instrument, limits);
      return true;
    } catch (IllegalArgumentException unfit) {
      return false;
    }
  }

  private void loadRows() {
    if (held.load() && !checked) {
      checked = true;
      long unfit = remove(rows -> !fits(rows.measurement()));
      if (unfit > 0) {
        events.notice(unfit + " stored rows do not fit its new settings, and are dropped");
      }
    }
  }

  private int endOfPiece(Measurement message, int from) {
    int to = message.y().length;
    if (settings.window() instanceof Extent.Rows rows && Messages.canSlice(message)) {
      to = (int) Math.min(to, from + Math.max(1, rows.count() - counters.freshRows()));
    }
    // A rolling matrix drops whole columns, so each piece keeps to one.
    if (instrument.rolling() && message.design() instanceof Design.Cells cells) {
      for (int i = from + 1; i < to; i++) {
        if (cells.columns()[i] != cells.columns()[from]) {
          return i;
        }
      }
    }
    return to;
  }

  private void hold(Measurement piece, long bytes) {
    held.add(new HeldMessage(counters.nextRow, counters.backlogHead, piece));
    if (counters.lastMessage != counters.backlogHead) {
      counters.lastMessage = counters.backlogHead;
      counters.windowMessages++;
    }
    counters.nextRow += piece.y().length;
    counters.windowBytes += bytes;
    counters.windowTime = Math.max(counters.windowTime, piece.time());
    if (limits.exceededBy(counters.heldRows, counters.heldBytes)) {
      loadRows();
      while (limits.exceededBy(counters.heldRows, counters.heldBytes) && !isFresh(held.oldest())) {
        noticeLimit();
        held.removeOldest();
      }
    }
  }

  private boolean isFull() {
    return (settings.window() instanceof Extent.Rows rows && counters.freshRows() >= rows.count())
        || (settings.window() instanceof Extent.Messages messages
            && counters.windowMessages >= messages.count());
  }

  /** A window of nothing but late rows has no end yet: they wait for the next window's rows. */
  private boolean endsBefore(long time) {
    return settings.window() instanceof Extent.Duration
        && counters.freshRows() > 0
        && counters.windowTime >= counters.watermark
        && time >= end(counters.windowTime);
  }

  /** The first time after a window whose newest row has this time. */
  private long end(long time) {
    return settings.window() instanceof Extent.Duration span
        ? (Math.floorDiv(time, span.millis()) + 1) * span.millis()
        : time + 1;
  }

  private boolean isTooOld(Measurement piece) {
    return (instrument.rolling() && column(piece) < firstColumn()) || isTooOld(piece.time());
  }

  private boolean isTooOld(long time) {
    return settings.horizon() instanceof Extent.Duration span
        && counters.clock.newest() != HighWaterMark.NONE
        && time < end(counters.clock.newest()) - span.millis();
  }

  /**
   * History that is sent again must not displace a soft sensor's newer rows. A clock that was reset
   * is followed.
   */
  private boolean isOlderThanFullHorizon(long time) {
    return time < counters.watermark
        && !settings.naming().columns().isEmpty()
        && settings.horizon() instanceof Extent.Rows most
        && counters.heldRows >= most.count()
        && time < held.earliestTime()
        && held.earliestTime() - time < ABSURD_MILLIS;
  }

  private void followClock(long time) {
    long reach;
    if (settings.window() instanceof Extent.Duration span) {
      reach = 2 * span.millis();
    } else if (settings.horizon() instanceof Extent.Duration span) {
      reach = span.millis();
    } else {
      counters.clock.clear();
      return;
    }
    long believed = counters.clock.newest();
    if (counters.clock.observe(time, reach, ABSURD_MILLIS)) {
      events.notice(
          "its clock goes back from %s to %s"
              .formatted(Instant.ofEpochMilli(believed), Instant.ofEpochMilli(time)));
      loadRows();
      held.dateBack(time);
      counters.watermark = Math.min(counters.watermark, time);
      counters.windowTime = Math.min(counters.windowTime, time);
    }
  }

  private void followColumn(long column) {
    long width = instrument.shape().width();
    long believed = counters.column.newest();
    if (counters.column.observe(column, width, ABSURD_WIDTHS * width)) {
      events.notice("its newest column goes back from " + believed + " to " + column);
      loadRows();
      remove(rows -> column(rows.measurement()) > column);
    }
  }

  private long firstColumn() {
    long width = instrument.shape().width();
    return instrument.rolling() ? Math.max(counters.column.newest(), width - 1) - (width - 1) : 0;
  }

  private static long column(Measurement piece) {
    return piece.design() instanceof Design.Cells cells ? cells.columns()[0] : 0;
  }

  private void keepRows(int count) {
    while (counters.heldRows > count) {
      HeldMessage oldest = held.oldest();
      long excess = counters.heldRows - count;
      if (excess < oldest.rows() && Messages.canSlice(oldest.measurement())) {
        leaving(oldest, excess);
        held.shortenOldest((int) excess);
      } else if (excess < oldest.rows() && isFresh(oldest)) {
        return; // It cannot be cut, and would otherwise never be used.
      } else {
        dropOldest();
      }
    }
  }

  private void keepMessages(int count) {
    while (held.messages() > count) {
      dropOldest();
    }
  }

  private void dropOldest() {
    leaving(held.oldest(), held.oldest().rows());
    held.removeOldest();
  }

  private void leaving(HeldMessage rows, long count) {
    if (isFresh(rows)) {
      expire(count);
    }
  }

  private boolean isFresh(HeldMessage rows) {
    return rows.firstRow() >= counters.firstFreshRow;
  }

  private void noticeLimit() {
    if (!limitNoticed) {
      limitNoticed = true;
      events.notice(
          "it has reached limits.horizon-rows or limits.horizon-bytes, so its horizon is cut short");
    }
  }
}
