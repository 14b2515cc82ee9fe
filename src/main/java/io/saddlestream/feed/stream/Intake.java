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
import io.saddlestream.feed.predict.Predictor;
import io.saddlestream.operator.Design;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What stands in front of a {@link Feed} that has names, codes for no reading, or predictions. It
 * answers questions at once, whatever the feed is busy with, joins late targets to their rows, and
 * passes on only complete equations.
 */
public final class Intake {
  private static final long ROW_OVERHEAD_BYTES = 64;

  /** What an intake reports. */
  public interface Listener {
    void predicted(Prediction prediction);

    /** A row's true y has been compared with its prediction. */
    void scored(boolean inside);

    /** A row has its y but lacks a predictor, so no estimate can use it. */
    void incomplete();
  }

  private final Naming naming;
  private final Names names;
  private final int columns;
  private final IntakeStore store;
  private final Listener listener;
  private final IntakeState state;
  private final Predictor predictor;
  private final OpenRows open;
  private final boolean renamed;
  private boolean changed;

  /** Opens what the store holds, or starts anew. */
  public Intake(
      FeedSettings settings, Names names, FeedLimits limits, IntakeStore store, Listener listener) {
    this.naming = settings.naming();
    this.names = names;
    this.columns = settings.model().shape().size();
    this.store = store;
    this.listener = listener;
    String layout =
        naming.listed().isEmpty()
            ? ""
            : UUID.nameUUIDFromBytes(
                    (String.join("\0", naming.listed()) + "\0" + naming.intervalMillis())
                        .getBytes(StandardCharsets.UTF_8))
                .toString();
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
    }
    state = saved != null && fits ? saved : new IntakeState(layout, new Predictor(predictors));
    changed = !fits;
    predictor = state.predictor;
    open =
        new OpenRows(
            state,
            store,
            naming.join().withinMillis(),
            Math.max(
                1,
                Math.min(
                    naming.join().rows(), limits.bytes() / (8L * columns + ROW_OVERHEAD_BYTES))));
  }

  /** Whether the feed's rows were stored under other names, and so must be dropped. */
  public boolean renamed() {
    return renamed;
  }

  /**
   * Takes a message that has passed {@link Messages#check} and {@link Names#check}, and returns
   * what of it is for the feed, if anything.
   *
   * @throws IllegalArgumentException before anything has changed, if a target has no row
   */
  public @Nullable Message take(Message message) {
    if (message instanceof NamedValues values) {
      return naming.sensors().isEmpty() ? take(values) : names.cells(values);
    }
    changed |= naming.predict();
    if (message instanceof Question question) {
      Design design = withoutCodes(question.design());
      for (int row = 0; row < question.rows(); row++) {
        report(question, answer(design, row));
      }
      return null;
    }
    return message instanceof Measurement measurement ? take(measurement) : message;
  }

  private @Nullable Measurement take(NamedValues values) {
    double[] placed = names.place(values);
    var given =
        new NamedRow(
            values.time(),
            Arrays.copyOf(placed, columns),
            placed[columns],
            values.stddev(),
            Predictor.Answer.NONE);
    NamedRow row = given.hasTarget() && given.isComplete() ? given : join(given);
    changed = true;
    if (!given.isTargetAlone()) {
      open.passed(given.time());
    }
    if (naming.predict() && !given.isTargetAlone()) {
      row = row.answered(answer(new Design.Dense(1, row.x()), 0));
    }
    if (naming.predict() && !given.hasTarget()) {
      report(values, row.answer());
    }
    if (row.hasTarget() && (given.hasTarget() || row.isComplete())) {
      score(row.answer(), row.y());
    }
    if (row.hasTarget() && row.isComplete()) {
      return new Measurement(
          values.feed(),
          row.time(),
          new Design.Dense(1, row.x()),
          new double[] {row.y()},
          row.stddev());
    }
    if (given.hasTarget()) {
      listener.incomplete();
    }
    open.add(row);
    return null;
  }

  /** The row together with the one that waits for it, if there is one. */
  private NamedRow join(NamedRow row) {
    OpenRows.Found found = open.nearest(row);
    NamedRow joined = found == null ? null : found.row().joined(row);
    if (found != null && joined != null) {
      open.remove(found);
      return joined;
    }
    // A target that is as new as the newest row may have overtaken its own.
    if (row.isTargetAlone() && row.time() < state.newestTime) {
      throw new IllegalArgumentException(
          "'%s' comes alone, and no row within %d ms of its time waits for it; see join.within and join.rows"
              .formatted(naming.target(), open.reach()));
    }
    return row;
  }

  private @Nullable Measurement take(Measurement measurement) {
    Design design = withoutCodes(measurement.design());
    double[] y = names.withoutCodes(measurement.y());
    boolean rows = design instanceof Design.Dense || design instanceof Design.Sparse;
    var usable = new BitSet();
    for (int row = 0; row < y.length; row++) {
      boolean complete = !(design instanceof Design.Dense dense) || isComplete(dense, row);
      usable.set(row, complete && !Double.isNaN(y[row]));
      if (rows && naming.predict() && Double.isNaN(y[row])) {
        report(measurement, answer(design, row));
      } else if (rows && naming.predict()) {
        score(answer(design, row), y[row]);
      }
      if (!complete && !Double.isNaN(y[row])) {
        listener.incomplete();
      }
    }
    if (design instanceof Design.Dense dense && usable.cardinality() < y.length) {
      double[] all = y;
      design =
          new Design.Dense(
              usable.cardinality(),
              usable.stream()
                  .boxed()
                  .flatMapToDouble(
                      row -> Arrays.stream(dense.values(), row * columns, (row + 1) * columns))
                  .toArray());
      y = usable.stream().mapToDouble(row -> all[row]).toArray();
    }
    return usable.isEmpty()
        ? null
        : new Measurement(measurement.feed(), measurement.time(), design, y, measurement.stddev());
  }

  private Design withoutCodes(Design design) {
    return design instanceof Design.Dense dense
        ? new Design.Dense(dense.count(), names.withoutCodes(dense.values()))
        : design;
  }

  private boolean isComplete(Design.Dense dense, int row) {
    for (int at = row * columns; at < (row + 1) * columns; at++) {
      if (Double.isNaN(dense.values()[at])) {
        return false;
      }
    }
    return true;
  }

  private Predictor.Answer answer(Design design, int row) {
    if (!(design instanceof Design.Dense dense)) {
      return predictor.answer((Design.Sparse) design, row);
    }
    if (isComplete(dense, row)) {
      predictor.observe(dense.values(), row * columns);
    }
    return predictor.answer(dense.values(), row * columns);
  }

  private void report(Message question, Predictor.Answer answer) {
    double y = answer.y();
    listener.predicted(
        new Prediction(
            question.feed(),
            question.time(),
            y,
            y - answer.margin(),
            y + answer.margin(),
            predictor.sequence()));
  }

  private void score(Predictor.Answer answer, double y) {
    if (Double.isFinite(answer.y())) {
      listener.scored(predictor.score(answer, y));
    }
  }

  /** Predicts from this estimate from now on, and returns it with the interval's margin. */
  public Estimate adopt(Estimate estimate) {
    if (!naming.predict()) {
      return estimate;
    }
    predictor.adopt(estimate);
    changed = true;
    return estimate.with(estimate.annotation().withMargin(predictor.margin()));
  }

  /** Null unless the feed predicts. */
  public Predictor.@Nullable Score score() {
    return naming.predict() ? predictor.score() : null;
  }

  public void save() {
    if (changed) {
      store.putIntake(state);
    }
    changed = false;
  }

  public long heapBytes() {
    return predictor.heapBytes() + open.heapBytes();
  }
}
