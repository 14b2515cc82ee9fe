package io.saddlestream.job.state;

import io.saddlestream.feed.Message;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.feed.predict.Candidates;
import io.saddlestream.feed.rows.HeldBlock;
import io.saddlestream.feed.stream.FeedCounters;
import io.saddlestream.feed.stream.FeedStore;
import io.saddlestream.feed.stream.FlatField;
import io.saddlestream.feed.stream.IntakeState;
import io.saddlestream.feed.stream.IntakeStore;
import io.saddlestream.feed.stream.NamedRow;
import io.saddlestream.feed.stream.StoredNames;
import io.saddlestream.feed.window.SolverState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.KeyedStateStore;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.State;
import org.apache.flink.api.common.state.StateTtlConfig;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.BooleanSerializer;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.util.FlinkRuntimeException;
import org.apache.flink.util.function.RunnableWithException;
import org.jspecify.annotations.Nullable;

/** The managed state of a task's feeds. Savepoints hold the states' names, which never change. */
public final class KeyedStates {
  private static final String ACTIVITY = "activity";
  private static final String INBOX = "inbox";

  /**
   * How long the name of an expired feed is kept, so that feeds which come and go leave nothing for
   * ever.
   */
  private static final Duration EXPIRY_REMEMBERED = Duration.ofDays(400);

  private final KeyedStateBackend<String> backend;
  private final ValueState<Boolean> expired;
  private final ValueState<Activity> activity;
  private final ValueState<FeedCounters> counters;
  private final ValueState<SolverState> solverState;
  private final ValueState<FlatField> flatField;
  private final ListState<Message> noise;
  private final MapState<Long, HeldBlock> rows;
  private final MapState<Long, Message> backlog;
  private final ListState<Input> inbox;
  private final ValueState<IntakeState> intake;
  private final ValueState<StoredNames> names;
  private final ValueState<Candidates> candidates;
  private final MapState<Long, NamedRow> openRows;

  public KeyedStates(
      KeyedStateBackend<String> backend, KeyedStateStore store, LongConsumer written) {
    this.backend = backend;
    var mark = new ValueStateDescriptor<>("expired", BooleanSerializer.INSTANCE);
    mark.enableTimeToLive(StateTtlConfig.newBuilder(EXPIRY_REMEMBERED).build());
    expired = store.getState(mark);
    activity = value(store, ACTIVITY, Codec.ACTIVITY, written);
    counters = value(store, "ledger", Codec.COUNTERS, written);
    solverState = value(store, "memory", Codec.SOLVER_STATE, written);
    noise =
        store.getListState(
            new ListStateDescriptor<>(
                "noise", new CodecSerializer<>(Codec.MESSAGE).metered(written)));
    flatField = value(store, "flat-field", Codec.FLAT_FIELD, written);
    rows = numbered(store, "rows", Codec.HELD, written);
    backlog = numbered(store, "backlog", Codec.MESSAGE, written);
    inbox =
        store.getListState(
            new ListStateDescriptor<>(INBOX, new CodecSerializer<>(Codec.INPUT).metered(written)));
    names = value(store, "names", Codec.NAMES, written);
    intake = value(store, "intake", Codec.INTAKE, written);
    candidates = value(store, "candidates", Codec.CANDIDATES, written);
    openRows = numbered(store, "open-rows", Codec.OPEN_ROW, written);
  }

  private static <T> ValueState<T> value(
      KeyedStateStore store, String name, Codec<T> codec, LongConsumer written) {
    return store.getState(
        new ValueStateDescriptor<>(name, new CodecSerializer<>(codec).metered(written)));
  }

  private static <T> MapState<Long, T> numbered(
      KeyedStateStore store, String name, Codec<T> codec, LongConsumer written) {
    return store.getMapState(
        new MapStateDescriptor<>(
            name, LongSerializer.INSTANCE, new CodecSerializer<>(codec).metered(written)));
  }

  /** The feeds that have been saved. */
  public List<String> feeds() {
    return keys(ACTIVITY);
  }

  public List<String> feedsWithInbox() {
    return keys(INBOX);
  }

  private List<String> keys(String state) {
    try (Stream<String> keys = backend.getKeys(state, VoidNamespace.INSTANCE)) {
      return keys.toList();
    }
  }

  public Store of(String feed) {
    return new Store(feed);
  }

  /** One feed's share. It sets the key for each access, since a task turns between its feeds. */
  public final class Store implements FeedStore, IntakeStore {
    private final String feed;

    private Store(String feed) {
      this.feed = feed;
    }

    public @Nullable Activity activity() {
      return get(activity::value);
    }

    public void putActivity(Activity value) {
      run(() -> activity.update(value));
    }

    public void markExpired() {
      run(() -> expired.update(true));
    }

    /** Whether the feed has expired, which is then forgotten. */
    public boolean takeExpiry() {
      boolean marked = get(expired::value) != null;
      if (marked) {
        run(expired::clear);
      }
      return marked;
    }

    public List<Input> inbox() {
      var records = new ArrayList<Input>();
      run(() -> inbox.get().forEach(records::add));
      return records;
    }

    public void putInbox(List<Input> records) {
      run(() -> inbox.update(records));
    }

    // Counters change, and a heap backend may be writing the stored one to a checkpoint.
    @Override
    public @Nullable FeedCounters counters() {
      FeedCounters stored = get(counters::value);
      return stored == null ? null : stored.copy();
    }

    @Override
    public void putCounters(FeedCounters value) {
      run(() -> counters.update(value.copy()));
    }

    @Override
    public @Nullable SolverState solverState() {
      return get(solverState::value);
    }

    @Override
    public void putSolverState(@Nullable SolverState value) {
      run(value == null ? solverState::clear : () -> solverState.update(value));
    }

    @Override
    public FlatField flatField() {
      return Objects.requireNonNullElse(get(flatField::value), FlatField.NONE);
    }

    @Override
    public void putFlatField(FlatField value) {
      run(() -> flatField.update(value));
    }

    @Override
    public List<NoiseLevel> noiseLevels() {
      var levels = new ArrayList<NoiseLevel>();
      run(() -> noise.get().forEach(level -> levels.add((NoiseLevel) level)));
      return levels;
    }

    @Override
    public void putNoiseLevels(List<NoiseLevel> levels) {
      run(() -> noise.update(new ArrayList<>(levels)));
    }

    @Override
    public List<HeldBlock> rows() {
      var held = new ArrayList<HeldBlock>();
      run(() -> rows.values().forEach(held::add));
      return held;
    }

    @Override
    public @Nullable HeldBlock rowsAt(long firstRow) {
      return get(() -> rows.get(firstRow));
    }

    @Override
    public void putRows(HeldBlock held) {
      run(() -> rows.put(held.firstRow(), held));
    }

    @Override
    public void removeRows(long firstRow) {
      run(() -> rows.remove(firstRow));
    }

    @Override
    public Message waiting(long number) {
      return Objects.requireNonNull(get(() -> backlog.get(number)), "a waiting message is lost");
    }

    @Override
    public void putWaiting(long number, Message message) {
      run(() -> backlog.put(number, message));
    }

    @Override
    public void removeWaiting(long number) {
      run(() -> backlog.remove(number));
    }

    @Override
    public @Nullable IntakeState intake() {
      IntakeState stored = get(intake::value);
      return stored == null ? null : stored.copy();
    }

    @Override
    public @Nullable StoredNames names() {
      return get(names::value);
    }

    @Override
    public void putNames(StoredNames value) {
      run(() -> names.update(value));
    }

    @Override
    public void putIntake(IntakeState value) {
      run(() -> intake.update(value.copy()));
    }

    @Override
    public Candidates candidates() {
      return Objects.requireNonNullElse(get(candidates::value), Candidates.NONE);
    }

    @Override
    public void putCandidates(Candidates value) {
      run(() -> candidates.update(value));
    }

    @Override
    public @Nullable NamedRow openRow(long number) {
      return get(() -> openRows.get(number));
    }

    @Override
    public void putOpenRow(long number, @Nullable NamedRow row) {
      run(row == null ? () -> openRows.remove(number) : () -> openRows.put(number, row));
    }

    @Override
    public void forEachOpenRow(BiConsumer<Long, NamedRow> visitor) {
      run(
          () ->
              openRows
                  .entries()
                  .forEach(entry -> visitor.accept(entry.getKey(), entry.getValue())));
    }

    @Override
    public void clearOpenRows() {
      run(openRows::clear);
    }

    public void clear() {
      run(
          () ->
              List.of(
                      names,
                      activity,
                      counters,
                      solverState,
                      flatField,
                      noise,
                      rows,
                      backlog,
                      intake,
                      candidates,
                      openRows)
                  .forEach(State::clear));
    }

    private void run(RunnableWithException access) {
      get(
          () -> {
            access.run();
            return feed;
          });
    }

    private <T> @Nullable T get(Callable<T> access) {
      backend.setCurrentKey(feed);
      try {
        return access.call();
      } catch (Exception e) {
        throw new FlinkRuntimeException("the state backend failed", e);
      }
    }
  }
}
