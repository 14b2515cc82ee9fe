package io.saddlestream.feed;

import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.stream.Feed;
import io.saddlestream.feed.stream.FeedEvents;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.feed.window.SolverState;
import io.saddlestream.feed.window.WindowSolver;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.Bias;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** One feed with the real solver, and a record of the horizons that it was given. */
public final class Rig implements FeedEvents {
  public static final Model SCALAR = Model.builder(Shape.vector(1), Bias.of("l2")).build();

  public final MapStore store = new MapStore();
  public final List<Estimate> estimates = new ArrayList<>();
  public final List<Horizon> horizons = new ArrayList<>();
  public final List<String> notices = new ArrayList<>();
  final List<String> refusals = new ArrayList<>();
  public long expired;
  public int failures;
  public boolean solverThrows;
  public Feed feed;
  private final FeedLimits limits;
  private FeedSettings settings;

  public Rig(Extent window, Extent horizon) {
    this(new FeedSettings(SCALAR, window, horizon));
  }

  public Rig(FeedSettings settings) {
    this(settings, new FeedLimits(1 << 20, 1 << 30));
  }

  public Rig(FeedSettings settings, FeedLimits limits) {
    this.limits = limits;
    open(settings);
  }

  /** Readings of w itself, by whose values a test can tell the rows apart. */
  public static Measurement rows(long time, double... y) {
    double[] ones = new double[y.length];
    Arrays.fill(ones, 1);
    return new Measurement("a", time, new Design.Dense(y.length, ones), y, Double.NaN);
  }

  public Rig send(Message... messages) {
    for (Message message : messages) {
      feed.offer(message);
    }
    while (feed.counters().busy()) {
      advance(Long.MAX_VALUE);
    }
    return this;
  }

  /** One row at each time, whose reading is that time. */
  public Rig at(long... times) {
    Arrays.stream(times).forEach(time -> send(rows(time, (double) time)));
    return this;
  }

  public void advance(long work) {
    Estimate estimate = feed.advance(work);
    if (estimate != null) {
      estimates.add(estimate);
    }
  }

  public Rig end() {
    feed.endInput();
    send();
    feed.closeWindow();
    return send();
  }

  /** As an eviction or a restore does. */
  public void reopen() {
    reopen(settings);
  }

  public void reopen(FeedSettings changed) {
    feed.save();
    open(changed);
  }

  /** The readings of each horizon. */
  public List<List<Long>> readings() {
    return horizons.stream()
        .map(
            horizon ->
                horizon.segments().stream()
                    .flatMapToDouble(segment -> Arrays.stream(segment.measurement().y()))
                    .mapToObj(y -> (long) y)
                    .toList())
        .toList();
  }

  private void open(FeedSettings next) {
    settings = next;
    feed = new Feed("a", settings, new Feed.Rules(limits, Watched::new), store, this);
  }

  @Override
  public void expired(long rows) {
    expired += rows;
  }

  @Override
  public void notice(String text) {
    notices.add(text);
  }

  @Override
  public void refused(String reason) {
    refusals.add(reason);
  }

  @Override
  public void solverFailed(long windowTime, Throwable cause) {
    if (!solverThrows) {
      throw new AssertionError(cause);
    }
    failures++;
  }

  private final class Watched implements WindowSolver {
    private final Estimator real;

    Watched(Model model, SolverState state) {
      real = new Estimator(model, state);
    }

    @Override
    public Solution advance(Horizon horizon, long work) {
      if (solverThrows) {
        throw new ArithmeticException("a plug-in's bug");
      }
      Solution solution = real.advance(horizon, work);
      if (solution != null) {
        horizons.add(
            new Horizon(
                horizon.segments(),
                horizon.firstFreshRow(),
                horizon.delta(),
                horizon.firstColumn(),
                0));
      }
      return solution;
    }

    @Override
    public SolverState solverState() {
      return real.solverState();
    }

    @Override
    public Optional<String> notice() {
      return real.notice();
    }

    @Override
    public long heapBytes() {
      return real.heapBytes();
    }
  }
}
