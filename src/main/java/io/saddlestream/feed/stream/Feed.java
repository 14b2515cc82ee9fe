package io.saddlestream.feed.stream;

import io.saddlestream.feed.Annotation;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.FeedLimits;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.predict.StandardErrors;
import io.saddlestream.feed.rows.HeldMessage;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RefusedWindowException;
import io.saddlestream.feed.window.SolverState;
import io.saddlestream.feed.window.WindowSolver;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Instrument;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * One feed: messages in, estimates out.
 *
 * <p>Messages are taken strictly in order, and none while a window is being solved. So the
 * estimates depend on the messages alone: not on how the work is cut into batches, nor on when the
 * feed is saved and made anew from its store.
 */
public final class Feed {
  private static final long OWN_BYTES = 1024;

  /** The most slices of messages that one call takes, which is milliseconds of work. */
  private static final int SLICES_PER_CALL = 10_000;

  /** What the feeds of one job have in common. */
  public record Rules(FeedLimits limits, WindowSolver.Factory solvers) {}

  private final String name;
  private final FeedSettings settings;
  private final WindowSolver.Factory solvers;
  private final FeedStore store;
  private final FeedEvents events;
  private final FeedCounters counters;
  private final Backlog backlog;
  private final HeldRows held;
  private final NoiseHistory noise;
  private final Windows windows;

  private @Nullable WindowSolver solver;

  /** The horizon whose solve has begun. */
  private @Nullable Horizon solving;

  /** Null until a message has needed it. */
  private @Nullable FlatField flatField;

  private boolean calibratedSinceSave;
  private boolean solvedSinceSave;
  private boolean changed;
  private boolean ended;

  /** Opens the feed that the store holds, or a new one. */
  public Feed(String name, FeedSettings settings, Rules rules, FeedStore store, FeedEvents events) {
    this.name = name;
    this.settings = settings;
    this.solvers = rules.solvers();
    this.store = store;
    this.events = events;
    Instrument instrument = settings.model().instrument();
    FeedCounters saved = store.counters();
    changed = saved == null;
    counters = saved == null ? new FeedCounters(instrument.shape(), instrument.rolling()) : saved;
    backlog = new Backlog(counters, store);
    held = new HeldRows(counters, store);
    noise = new NoiseHistory(store);
    windows = new Windows(settings, rules.limits(), counters, held, events);
    if (!counters.shape.equals(instrument.shape()) || counters.rolling != instrument.rolling()) {
      startAfresh(instrument);
    }
  }

  /** Rows measured for another layout would mean something else, even where they fit. */
  private void startAfresh(Instrument instrument) {
    events.notice(
        "its layout changed from %s to %s, so its %d rows and its warm start are dropped"
            .formatted(
                counters.shape + (counters.rolling ? " rolling" : ""),
                instrument.shape() + (instrument.rolling() ? " rolling" : ""),
                counters.heldRows));
    forget(instrument);
  }

  /** Drops the rows and the warm start, which were of other columns or sensors. */
  public void renamed() {
    events.notice(
        "its names changed, so its " + counters.heldRows + " rows and its warm start are dropped");
    forget(settings.model().instrument());
  }

  private void forget(Instrument instrument) {
    windows.remove(rows -> true);
    counters.startWindow();
    counters.column.clear();
    counters.standIns = new double[0];
    counters.shape = instrument.shape();
    counters.rolling = instrument.rolling();
    store.putSolverState(null);
    changed = true;
  }

  /** The feed's counters, as they are now. */
  public FeedCounters counters() {
    return counters;
  }

  /** Has the next estimate say that there may have been earlier ones. */
  public void markRestarted() {
    counters.restarted = true;
    changed = true;
  }

  /**
   * Queues a message that {@link Messages#check} has passed.
   *
   * @throws IllegalArgumentException with the reason for users, and without any change, if raw
   *     counts do not go with the feed's dark and flat frames
   */
  public void offer(Message message) {
    Message ready = message;
    if (FlatField.concerns(message)) {
      FlatField.Taken taken = (flatField == null ? store.flatField() : flatField).take(message);
      calibratedSinceSave |= !taken.field().equals(flatField);
      flatField = taken.field();
      ready = taken.message();
    }
    if (ready != null) {
      backlog.add(ready);
    }
    changed = true;
  }

  /** Closes the open window of a feed that is not busy, because no more rows are coming. */
  public void closeWindow() {
    if (counters.busy()) {
      throw new IllegalStateException("the feed " + name + " is still busy");
    }
    windows.close();
    changed = true;
  }

  /** No more messages are coming, so one that waits for others to bear it out is judged alone. */
  public void endInput() {
    ended = true;
    counters.awaitedTail = -1;
  }

  /**
   * Takes queued messages until a window is due, and solves it for about {@code work}
   * multiplications. Returns its estimate once it is done. Call again while the counters is busy.
   */
  public @Nullable Estimate advance(long work) {
    return take() ? solve(work) : null;
  }

  /** Takes some queued messages, and returns whether a window is due. */
  public boolean take() {
    for (int i = 0; i < SLICES_PER_CALL && !counters.due && counters.busy(); i++) {
      takeNext();
    }
    return counters.due;
  }

  /** Takes a level now, ahead of any queued messages. */
  public void addLevel(NoiseLevel level) {
    long solvedUntil = paused() ? counters.watermark : counters.solvedUntil;
    // A feed's first level covers all older rows.
    if (solvedUntil != HighWaterMark.NONE && (level.time() <= solvedUntil || noise.isEmpty())) {
      counters.lateLevels++;
    }
    noise.add(level);
    changed = true;
  }

  private void takeNext() {
    changed = true;
    boolean unchecked = backlog.headIsUnread();
    Message message = backlog.head();
    if (message instanceof NoiseLevel level) {
      addLevel(level);
      backlog.removeHead();
    } else if (message instanceof Measurement given) {
      Measurement rows = counters.standIns.length > 0 ? withStandIns(given) : given;
      if (unchecked && !windows.fits(rows)) {
        windows.expire(rows.y().length - counters.taken);
        backlog.removeHead();
        return;
      }
      if (counters.taken == 0 && !believes(rows)) {
        return;
      }
      counters.taken = windows.take(rows);
      if (counters.taken == rows.y().length) {
        backlog.removeHead();
      }
    }
  }

  /**
   * A column that was added has no past. Its first reading stands in for that, so the older rows
   * tell as much as before about the other columns, and nothing about this one.
   */
  private Measurement withStandIns(Measurement rows) {
    double[] standIns = counters.standIns;
    if (!(rows.design() instanceof Design.Dense dense)) {
      return rows;
    }
    for (int j = 0; j < standIns.length; j++) {
      if (Double.isNaN(standIns[j]) && !Double.isNaN(dense.values()[j])) {
        int column = j;
        standIns[j] = dense.values()[j];
        held.change(old -> edited(old, (at, value) -> at == column ? standIns[column] : value));
        solver = null;
        solvedSinceSave = false;
        store.putSolverState(null);
      }
    }
    return edited(
        rows,
        (at, value) ->
            !Double.isNaN(value) ? value : Double.isNaN(standIns[at]) ? 0 : standIns[at]);
  }

  private Measurement edited(Measurement rows, ToDoubleBiFunction<Integer, Double> entry) {
    if (!(rows.design() instanceof Design.Dense dense)) {
      return rows;
    }
    var values = new double[dense.values().length];
    Arrays.setAll(
        values, i -> entry.applyAsDouble(i % counters.standIns.length, dense.values()[i]));
    return new Measurement(
        rows.feed(), rows.time(), new Design.Dense(dense.count(), values), rows.y(), rows.stddev());
  }

  /**
   * A leap ahead in time would push a rolling matrix's history out. If not believed, the rows wait
   * or are dropped.
   */
  private boolean believes(Measurement rows) {
    Leap leap = Leap.of(settings.model().instrument(), counters.column.newest(), rows);
    if (leap == null) {
      return true;
    }
    List<Measurement> later = backlog.behindHead(Leap.WITNESSES, Leap.REACH);
    boolean decides =
        later.size() == Leap.WITNESSES
            || ended
            || counters.backlogTail - counters.backlogHead >= Leap.REACH;
    if (leap.isRefutedBy(later)
        || (decides && later.size() < Leap.WITNESSES && leap.isWholeWidth())) {
      events.notice(
          "it drops a message for column %d at %s, because later ones do not follow it there from column %d"
              .formatted(leap.to(), Instant.ofEpochMilli(rows.time()), leap.from()));
      windows.expire(rows.y().length);
      backlog.removeHead();
      return false;
    }
    counters.awaitedTail = decides ? -1 : counters.backlogTail;
    return decides;
  }

  private @Nullable Estimate solve(long work) {
    Horizon horizon = solving == null ? windows.horizon(noise) : solving;
    if (horizon.fresh().isEmpty()) {
      endWindow();
      return null;
    }
    solving = horizon;
    // Read outside the try: a failing store is the job's fault, and not the window's.
    SolverState state = solver == null ? store.solverState() : null;
    Solution solution;
    try {
      if (solver == null) {
        solver = solvers.create(settings.model(), state);
        solver.notice().ifPresent(events::notice);
      }
      solution = solver.advance(horizon, work);
    } catch (RefusedWindowException refusal) {
      events.refused(String.valueOf(refusal.getMessage()));
      events.windowEnded(freshRows(horizon), false);
      endWindow();
      return null;
    } catch (RuntimeException | AssertionError | LinkageError | VirtualMachineError failure) {
      // A restart would meet the same rows and fail again, for ever.
      solver = null;
      solvedSinceSave = false;
      store.putSolverState(null);
      events.solverFailed(counters.windowTime, failure);
      events.windowEnded(freshRows(horizon), false);
      endWindow();
      return null;
    }
    return solution == null ? null : emit(solution, horizon);
  }

  private Estimate emit(Solution solution, Horizon horizon) {
    var estimate =
        new Estimate(
            name,
            ++counters.sequence,
            counters.windowTime,
            counters.shape,
            solution.with(solution.health().named(settings.naming().listed())),
            counters.rolling ? OptionalLong.of(horizon.firstColumn()) : OptionalLong.empty(),
            (int) Math.min(counters.lateRows, Integer.MAX_VALUE),
            (int) Math.min(counters.expiredRows, Integer.MAX_VALUE),
            counters.restarted,
            annotation(solution, horizon),
            counters.lateLevels);
    events.windowEnded(freshRows(horizon), true);
    counters.solvedUntil = counters.watermark;
    counters.lateLevels = 0;
    counters.expiredRows = 0;
    counters.restarted = false;
    solvedSinceSave = true;
    endWindow();
    return estimate;
  }

  private Annotation annotation(Solution solution, Horizon horizon) {
    Naming naming = settings.naming();
    if (naming.names().isEmpty() && !naming.standardErrors()) {
      return Annotation.NONE;
    }
    double[] errors =
        naming.standardErrors()
            ? StandardErrors.of(
                horizon.segments().stream().map(Horizon.Segment::measurement).toList(),
                solution,
                settings.model().intercept())
            : new double[0];
    return new Annotation(naming.names(), naming.target(), errors, Double.NaN);
  }

  private static long freshRows(Horizon horizon) {
    return horizon.fresh().stream().mapToLong(each -> each.measurement().y().length).sum();
  }

  private void endWindow() {
    solving = null;
    counters.startWindow();
    changed = true;
  }

  /** Whether a solve has begun and not ended. Its progress is on the heap only. */
  public boolean paused() {
    return solving != null;
  }

  /** Frees what a paused solve holds. It will run again from the window's start. */
  public void abandonSolve() {
    saveSolverState();
    solver = null;
    solving = null;
  }

  /** Saves a feed that is not paused, and frees its rows and its solver. */
  public void unload() {
    save();
    held.unload();
    solver = null;
  }

  /** The heap that waiting messages take until the next save. */
  public long unsavedBacklogBytes() {
    return backlog.unsavedBytes();
  }

  /** The rows that a saved feed has accepted, and that no estimate has used yet. */
  public static long waitingRows(FeedCounters counters, FeedStore store) {
    long rows = counters.freshRows();
    if (rows > 0 && (counters.due || counters.rolling)) {
      // Some may have expired since they came.
      rows =
          store.rows().stream()
              .flatMap(block -> block.slices().stream())
              .filter(held -> held.firstRow() >= counters.firstFreshRow)
              .mapToLong(HeldMessage::rows)
              .sum();
    }
    for (long number = counters.backlogHead; number < counters.backlogTail; number++) {
      rows += store.waiting(number) instanceof Measurement each ? each.y().length : 0;
    }
    return rows - counters.taken;
  }

  /** Writes what has changed to the store, and returns whether anything had. */
  public boolean save() {
    if (!changed) {
      return false;
    }
    backlog.save();
    held.save();
    noise.save();
    if (calibratedSinceSave && flatField != null) {
      store.putFlatField(flatField);
      calibratedSinceSave = false;
    }
    saveSolverState();
    store.putCounters(counters);
    changed = false;
    return true;
  }

  private void saveSolverState() {
    if (solvedSinceSave && solver != null) {
      store.putSolverState(solver.solverState());
    }
    solvedSinceSave = false;
  }

  /** Roughly what the feed holds on the heap. */
  public long heapBytes() {
    long solverBytes = solver == null ? 0 : solver.heapBytes();
    solverBytes += flatField == null ? 0 : flatField.heapBytes();
    return OWN_BYTES + backlog.heapBytes() + held.heapBytes() + noise.heapBytes() + solverBytes;
  }
}
