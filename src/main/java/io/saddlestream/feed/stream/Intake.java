package io.saddlestream.feed.stream;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.FeedLimits;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.Question;
import io.saddlestream.feed.predict.Answer;
import io.saddlestream.feed.predict.Candidates;
import io.saddlestream.feed.predict.Predictor;
import io.saddlestream.feed.predict.SoftSensor;
import io.saddlestream.operator.Design;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * What stands in front of a {@link Feed} that has names, codes for no reading, or predictions. It
 * answers questions at once, whatever the feed is busy with, joins late targets to their rows, and
 * passes on only complete equations.
 */
public final class Intake {
  /** A waiting row's time and answer, with what each member of a soft sensor predicted. */
  private static final long ROW_OVERHEAD_BYTES = 448;

  /** What an intake reports. */
  public interface Listener {
    void predicted(Prediction prediction);

    /** A row's true y has been compared with its prediction. */
    void scored(boolean inside);

    /** A row has its y but lacks a predictor, so the linear estimate cannot use it. */
    void incomplete();
  }

  private final String feed;
  private final Naming naming;
  private final Names names;
  private final int columns;
  private final IntakeStore store;
  private final Listener listener;
  private final IntakeState state;
  private final Predictor predictor;
  private final SoftSensor.Wishes wishes;
  private final OpenRows open;
  private final RowJoiner joiner;
  private final boolean renamed;
  private final StoredNames stored;

  /** What the message in hand has made for the feed. */
  private final List<Message> ready = new ArrayList<>();

  private Candidates savedCandidates = Candidates.NONE;
  private boolean changed;

  /** Opens what the store holds for the feed with this name, or starts anew. */
  public Intake(
      String feed,
      FeedSettings settings,
      Names names,
      FeedLimits limits,
      IntakeStore store,
      Listener listener) {
    this.feed = feed;
    this.naming = settings.naming();
    this.names = names;
    this.columns = settings.model().shape().size();
    this.store = store;
    this.listener = listener;
    String layout = layout(naming);
    stored = Objects.requireNonNullElseGet(store.names(), () -> StoredNames.of(naming));
    IntakeState saved = store.intake();
    renamed =
        saved != null
            && !saved.layout.isEmpty()
            && !layout.isEmpty()
            && !saved.layout.equals(layout);
    int predictors = naming.predict() ? columns : 0;
    boolean fits =
        saved != null && saved.layout.equals(layout) && saved.predictor.columns() == predictors;
    if (saved != null && !fits) {
      store.clearOpenRows();
      store.putCandidates(Candidates.NONE);
    }
    state = saved != null && fits ? saved : new IntakeState(layout, new Predictor(predictors));
    changed = !fits;
    predictor = state.predictor;
    wishes = SoftSensor.Wishes.of(settings.model(), naming);
    if (state.sensor != null) {
      savedCandidates = store.candidates();
      state.sensor.resume(savedCandidates, wishes);
    } else if (naming.predict() && !naming.columns().isEmpty()) {
      state.sensor = new SoftSensor(predictor);
    }
    open =
        new OpenRows(
            state,
            store,
            naming.join().withinMillis(),
            Math.max(
                1,
                Math.min(
                    naming.join().rows(), limits.bytes() / (8L * columns + ROW_OVERHEAD_BYTES))));
    joiner = new RowJoiner(state, open, naming.target(), new JoinedRows());
  }

  static String layout(Naming naming) {
    return naming.listed().isEmpty()
        ? ""
        : UUID.nameUUIDFromBytes(
                (String.join("\0", naming.listed()) + "\0" + naming.intervalMillis())
                    .getBytes(StandardCharsets.UTF_8))
            .toString();
  }

  /**
   * Whether the feed's rows were stored under names that {@link Renaming} could not follow, and so
   * must be dropped.
   */
  public boolean renamed() {
    return renamed;
  }

  /**
   * Takes a message that has passed {@link Messages#check} and {@link Names#check}, and returns
   * what is then ready for the feed.
   *
   * @throws IllegalArgumentException before anything has changed, if a target has no row
   */
  public List<Message> take(Message message) {
    if (message instanceof NamedValues values && naming.sensors().isEmpty()) {
      var named = new BitSet();
      double[] placed = names.place(values, named);
      joiner.take(
          new NamedRow(
              values.time(),
              Arrays.copyOf(placed, columns),
              placed[columns],
              values.stddev(),
              Answer.NONE),
          named);
      changed = true;
    } else if (message instanceof NamedValues values) {
      Optional.ofNullable(names.cells(values)).ifPresent(ready::add);
    } else if (message instanceof Question question) {
      Design design = withoutCodes(question.design());
      for (int row = 0; row < question.rows(); row++) {
        report(question.time(), answer(question.time(), design, row));
      }
    } else if (message instanceof Measurement measurement) {
      take(measurement);
    } else {
      ready.add(message);
    }
    changed |= naming.predict();
    return handOver();
  }

  /** Whether a row waits for more of its tags. */
  public boolean awaitsTags() {
    return state.unfinished != null;
  }

  /** Ends such a row, and returns what is then ready for the feed. */
  public List<Message> finishRow() {
    changed |= awaitsTags();
    joiner.finish();
    return handOver();
  }

  private List<Message> handOver() {
    List<Message> all = List.copyOf(ready);
    ready.clear();
    return all;
  }

  private final class JoinedRows implements RowJoiner.Rows {
    @Override
    public Answer answer(NamedRow row) {
      return state.sensor == null ? Answer.NONE : state.sensor.answer(row.time(), row.x(), wishes);
    }

    @Override
    public void asked(NamedRow row) {
      if (naming.predict()) {
        report(row.time(), row.answer());
      }
    }

    @Override
    public void labelled(NamedRow row, Supplier<List<SoftSensor.Earlier>> earlier) {
      double[] x = learn(row, earlier);
      if (x != null) {
        ready.add(
            new Measurement(
                feed, row.time(), new Design.Dense(1, x), new double[] {row.y()}, row.stddev()));
      }
    }
  }

  /**
   * Learns from a row's target, and returns its predictors for the feed; or null if they are not
   * all there.
   */
  private double @Nullable [] learn(NamedRow row, Supplier<List<SoftSensor.Earlier>> earlier) {
    score(row.answer(), row.y());
    SoftSensor sensor = state.sensor;
    if (sensor != null) {
      sensor.learn(row.time(), row.x(), row.y(), row.answer(), wishes, earlier);
    }
    double[] x =
        row.isComplete() || stored.excuses(row)
            ? row.x()
            : sensor == null ? null : sensor.equation(row.x(), row.answer());
    if (x == null) {
      listener.incomplete();
    }
    return x == null || sensor == null ? x : sensor.corrected(row.time(), x);
  }

  private void take(Measurement measurement) {
    Design design = withoutCodes(measurement.design());
    double[] y = names.withoutCodes(measurement.y());
    boolean answers =
        naming.predict() && (design instanceof Design.Dense || design instanceof Design.Sparse);
    var usable = new BitSet();
    DoubleStream.Builder kept = DoubleStream.builder();
    for (int row = 0; row < y.length; row++) {
      Answer answer = answers ? answer(measurement.time(), design, row) : Answer.NONE;
      if (Double.isNaN(y[row])) {
        if (answers) {
          report(measurement.time(), answer);
        }
      } else if (design instanceof Design.Dense dense) {
        double[] x =
            learn(
                new NamedRow(
                    measurement.time(), row(dense, row), y[row], measurement.stddev(), answer),
                List::of);
        if (x != null) {
          usable.set(row);
          Arrays.stream(x).forEach(kept);
        }
      } else {
        score(answer, y[row]);
        usable.set(row);
      }
    }
    boolean dense = design instanceof Design.Dense;
    if (!usable.isEmpty()) {
      ready.add(
          new Measurement(
              feed,
              measurement.time(),
              dense ? new Design.Dense(usable.cardinality(), kept.build().toArray()) : design,
              dense ? usable.stream().mapToDouble(row -> y[row]).toArray() : y,
              measurement.stddev()));
    }
  }

  private Design withoutCodes(Design design) {
    return design instanceof Design.Dense dense
        ? new Design.Dense(dense.count(), names.withoutCodes(dense.values()))
        : design;
  }

  private double[] row(Design.Dense dense, int row) {
    return Arrays.copyOfRange(dense.values(), row * columns, (row + 1) * columns);
  }

  private Answer answer(long time, Design design, int row) {
    if (!(design instanceof Design.Dense dense)) {
      return predictor.answer((Design.Sparse) design, row);
    }
    if (state.sensor != null) {
      return state.sensor.answer(time, row(dense, row), wishes);
    }
    if (Predictor.isComplete(dense.values(), row * columns, columns)) {
      predictor.observe(dense.values(), row * columns);
    }
    return predictor.answer(dense.values(), row * columns);
  }

  private void report(long time, Answer answer) {
    listener.predicted(
        new Prediction(
            Naming.source(feed, naming.target()),
            time,
            answer.y(),
            answer.low(),
            answer.high(),
            Double.isNaN(answer.y()) ? 0 : predictor.sequence(),
            answer.status(),
            naming.targets().size() > 1 ? naming.target() : ""));
  }

  private void score(Answer answer, double y) {
    if (Double.isFinite(answer.y())) {
      predictor.score(answer, y);
      listener.scored(answer.holds(y));
    }
  }

  /**
   * Predicts from this estimate from now on, and returns it with what its predictions rest on
   * besides.
   */
  public Estimate adopt(Estimate estimate) {
    if (!naming.predict()) {
      return estimate;
    }
    predictor.adopt(estimate);
    changed = true;
    return state.sensor == null
        ? estimate.with(estimate.annotation().withMargin(predictor.margin()))
        : state.sensor.adopted(estimate, wishes);
  }

  /** Null unless the feed predicts. */
  public Predictor.@Nullable Score score() {
    return naming.predict() ? predictor.score() : null;
  }

  @SuppressWarnings("ReferenceEquality") // Candidates that have not changed are the same object.
  public void save() {
    if (changed) {
      store.putIntake(state);
    }
    if (state.sensor != null && state.sensor.candidates() != savedCandidates) {
      savedCandidates = state.sensor.candidates();
      store.putCandidates(savedCandidates);
    }
    changed = false;
  }

  public long heapBytes() {
    return predictor.heapBytes()
        + open.heapBytes()
        + (state.sensor == null ? 0 : state.sensor.heapBytes());
  }
}
