package io.saddlestream.feed;

import io.saddlestream.feed.predict.Candidates;
import io.saddlestream.feed.stream.Feed;
import io.saddlestream.feed.stream.FeedEvents;
import io.saddlestream.feed.stream.Intake;
import io.saddlestream.feed.stream.IntakeState;
import io.saddlestream.feed.stream.IntakeStore;
import io.saddlestream.feed.stream.NamedRow;
import io.saddlestream.feed.stream.Names;
import io.saddlestream.feed.stream.StoredNames;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.linalg.Shape;
import io.saddlestream.regularizer.Bias;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * A soft sensor on the heap, without Flink: an intake in front of a feed. Its columns are x0, x1
 * and so on, and its target is y.
 */
public final class PlantRig implements Intake.Listener, IntakeStore, FeedEvents {
  public static final long MINUTE = 60_000;
  private static final ThreadMXBean CLOCK = ManagementFactory.getThreadMXBean();
  private static final FeedLimits LIMITS = new FeedLimits(1 << 24, 1 << 28);

  public final List<Prediction> answers = new ArrayList<>();
  public final List<Estimate> estimates = new ArrayList<>();
  public final List<String> columns;

  /** The thread's time in the linear estimate. */
  public long solvingNanos;

  private final FeedSettings settings;
  private final Feed feed;
  private final Map<Long, NamedRow> open = new HashMap<>();
  private IntakeState state;
  private Candidates candidates = Candidates.NONE;
  private Intake intake;

  public PlantRig(int columns) {
    this(Naming.of(names(columns), "y"), 2400);
  }

  public PlantRig(Naming naming, int horizon) {
    this(naming, "l2", 20, horizon);
  }

  public PlantRig(Naming naming, String regularizer, int window, int horizon) {
    columns = naming.columns();
    settings =
        new FeedSettings(
            Model.builder(Shape.vector(columns.size()), Bias.of(regularizer))
                .intercept(true)
                .build(),
            new Extent.Rows(window),
            new Extent.Rows(horizon),
            null,
            naming);
    feed =
        new Feed("plant", settings, new Feed.Rules(LIMITS, Estimator::new), new MapStore(), this);
    intake = new Intake("plant", settings, new Names(naming), LIMITS, this, this);
  }

  public static List<String> names(int columns) {
    return IntStream.range(0, columns).mapToObj(j -> "x" + j).toList();
  }

  public PlantRig send(Message message) {
    return solve(intake.take(message));
  }

  public PlantRig row(long time, double... x) {
    return send(new NamedValues("plant", time, columns, x));
  }

  public PlantRig target(long time, double y) {
    return send(new NamedValues("plant", time, List.of("y"), new double[] {y}));
  }

  /** Ends a row whose other tags have not come. */
  public PlantRig pause() {
    return solve(intake.finishRow());
  }

  private PlantRig solve(List<Message> ready) {
    ready.forEach(feed::offer);
    while (feed.counters().busy()) {
      long start = CLOCK.getCurrentThreadCpuTime();
      Estimate estimate = feed.advance(Long.MAX_VALUE);
      solvingNanos += CLOCK.getCurrentThreadCpuTime() - start;
      if (estimate != null) {
        estimates.add(intake.adopt(estimate));
      }
    }
    return this;
  }

  /**
   * Plays these rows of a plant, one a minute. One in {@code every} is sampled, and its target
   * comes {@code delay} rows later.
   */
  public PlantRig play(double[][] x, double[] y, int every, int delay, int from, int to) {
    for (int t = from; t < to; t++) {
      if (t >= delay && (t - delay) % every == 0 && !Double.isNaN(y[t - delay])) {
        target(MINUTE * (t - delay), y[t - delay]);
      }
      row(MINUTE * t, x[t]);
    }
    return this;
  }

  public PlantRig play(double[][] x, double[] y, int every, int delay) {
    return play(x, y, every, delay, 0, y.length);
  }

  /** Of the answers to these rows, where each row has had one. */
  public double rmse(double[] y, int from, int to) {
    return Math.sqrt(
        IntStream.range(from, to)
            .mapToDouble(t -> Math.pow(answers.get(t).y() - y[t], 2))
            .average()
            .orElseThrow());
  }

  public double coverage(double[] y, IntStream rows) {
    return rows.mapToDouble(
            t -> answers.get(t).low() <= y[t] && y[t] <= answers.get(t).high() ? 1 : 0)
        .average()
        .orElseThrow();
  }

  public Estimate last() {
    return estimates.get(estimates.size() - 1);
  }

  /** Saves the intake, opens it anew from the bytes, and returns how many there were. */
  public int restore() {
    intake.save();
    try {
      var bytes = new ByteArrayOutputStream();
      var out = new DataOutputStream(bytes);
      state.write(out);
      candidates.write(out);
      for (NamedRow row : open.values()) {
        row.write(out);
      }
      var in = new DataInputStream(new ByteArrayInputStream(bytes.toByteArray()));
      state = IntakeState.read(in, IntakeState.VERSION);
      candidates = Candidates.read(in);
      for (Map.Entry<Long, NamedRow> row : open.entrySet()) {
        row.setValue(NamedRow.read(in, IntakeState.VERSION));
      }
      intake = new Intake("plant", settings, new Names(settings.naming()), LIMITS, this, this);
      return bytes.size();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void predicted(Prediction prediction) {
    answers.add(prediction);
  }

  @Override
  public void scored(boolean inside) {}

  @Override
  public void incomplete() {}

  @Override
  public IntakeState intake() {
    return state == null ? null : state.copy();
  }

  @Override
  public StoredNames names() {
    return null;
  }

  @Override
  public void putNames(StoredNames names) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void putIntake(IntakeState value) {
    state = value.copy();
  }

  @Override
  public Candidates candidates() {
    return candidates;
  }

  @Override
  public void putCandidates(Candidates value) {
    candidates = value;
  }

  @Override
  public NamedRow openRow(long number) {
    return open.get(number);
  }

  @Override
  public void putOpenRow(long number, NamedRow row) {
    open.compute(number, (key, old) -> row);
  }

  @Override
  public void forEachOpenRow(BiConsumer<Long, NamedRow> visitor) {
    open.forEach(visitor);
  }

  @Override
  public void clearOpenRows() {
    open.clear();
  }

  @Override
  public void expired(long rows) {}

  @Override
  public void notice(String text) {}

  @Override
  public void refused(String reason) {
    throw new AssertionError(reason);
  }

  @Override
  public void solverFailed(long windowTime, Throwable cause) {
    throw new AssertionError(cause);
  }
}
