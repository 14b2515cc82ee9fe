package io.saddlestream.live;

import io.saddlestream.feed.Annotation;
import io.saddlestream.feed.Band;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.stream.Slice;
import io.saddlestream.linalg.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The newest estimate of each feed, with its recent health, readings and predictions, in bounded
 * memory. Thread-safe.
 */
public final class Board {
  static final int MOST_FEEDS = 1000;
  static final int HISTORY = 360;
  private static final int MOST_NAMES = 200;

  /** The feeds whose readings and predictions are kept, and how many times of each. */
  private static final int MOST_TRACES = 50;

  private static final int LIVE_TIMES = 1000;
  private static final int REPORTED_TIMES = 20_000;

  /** Of all feeds' pictures together: 256 MiB. */
  private static final long MOST_ENTRIES = 32L << 20;

  /**
   * One estimate, without its w.
   *
   * @param error ‖w − truth‖ / ‖truth‖; NaN if the truth is unknown
   */
  public record Point(long sequence, Health health, double error) {}

  /** One feed as it is now. */
  public static final class View {
    final Shape shape;
    final OptionalLong firstColumn;
    final Band band;
    final Annotation annotation;
    final double intercept;
    final Picture w;
    final @Nullable Picture truth;
    final List<Point> history;
    final long receivedNanos = System.nanoTime();
    final long writtenMillis;
    final DoubleSummaryStatistics range;
    final @Nullable Slice slice;
    private final String name;

    private View(
        Estimate estimate,
        long writtenMillis,
        Picture w,
        @Nullable Picture truth,
        List<Point> history) {
      this.writtenMillis = writtenMillis;
      this.range = Arrays.stream(w.values()).filter(Double::isFinite).summaryStatistics();
      this.name = estimate.feed();
      this.slice = Slice.named(name).orElse(null);
      this.shape = estimate.shape();
      this.firstColumn = estimate.firstColumn();
      this.band = w.values().length == shape.size() ? estimate.solution().band() : Band.NONE;
      this.w = w;
      this.annotation =
          estimate.annotation().names().size() <= MOST_NAMES
              ? estimate.annotation()
              : Annotation.NONE;
      this.intercept = estimate.solution().intercept();
      this.truth = truth;
      this.history = history;
    }

    private long entries() {
      return (long) w.values().length
          + band.low().length
          + band.high().length
          + (truth == null ? 0 : truth.values().length);
    }

    public String name() {
      return name;
    }

    /** The name in the page's list, which a volume's slices share. */
    String title() {
      return slice == null ? name : slice.volume();
    }

    public Point newest() {
      return history.get(history.size() - 1);
    }
  }

  private final Simulator simulator;

  /** From the feed that was heard from longest ago, which is the first to be given up. */
  private final Map<String, View> feeds = new LinkedHashMap<>();

  private final Function<String, Optional<FeedSettings>> settings;
  private final int mostTimes;
  private final Map<String, Trace> traces = new LinkedHashMap<>();

  private long entries;
  private boolean partial;
  private volatile boolean connected = true;
  private volatile boolean fitted;

  private Board(
      Simulator simulator, Function<String, Optional<FeedSettings>> settings, int mostTimes) {
    this.simulator = simulator;
    this.settings = settings;
    this.mostTimes = mostTimes;
  }

  /** For a page that follows a job. Readings are drawn for the feeds whose settings are known. */
  public static Board live(Simulator simulator, Function<String, Optional<FeedSettings>> settings) {
    return new Board(simulator, settings, LIVE_TIMES);
  }

  /** For a page that is written once, and so can hold more. */
  public static Board forReport(Function<String, Optional<FeedSettings>> settings) {
    return new Board(Simulator.NONE, settings, REPORTED_TIMES);
  }

  /** Whether such a feed's result is drawn over time, beside its readings. */
  static boolean isOverTime(FeedSettings feed) {
    return feed.naming().predict() || feed.model().instrument().rolling();
  }

  boolean isOverTime(String feed) {
    return settings.apply(feed).filter(Board::isOverTime).isPresent();
  }

  /** Takes what a feed was sent. */
  public void add(Message message) {
    FeedSettings feed = settings.apply(message.feed()).orElse(null);
    if (feed == null) {
      return;
    }
    Naming naming = feed.naming();
    Shape shape = feed.model().shape();
    if (message instanceof Measurement measurement) {
      trace(message.feed()).add(measurement, shape);
    } else if (message instanceof NamedValues values) {
      trace(message.feed()).add(values, naming, shape);
      naming.targets().stream()
          .skip(1)
          .map(naming::learning)
          .forEach(other -> trace(message.feed() + other.suffix()).add(values, other, shape));
    }
  }

  public void add(Prediction prediction) {
    String suffix =
        settings
            .apply(prediction.feed())
            .map(FeedSettings::naming)
            .filter(naming -> naming.targets().contains(prediction.target()))
            .map(naming -> naming.learning(prediction.target()).suffix())
            .orElse("");
    trace(prediction.feed() + suffix).add(prediction);
  }

  /** Takes an estimate that has its w, and was made just now. */
  public void add(Estimate estimate) {
    add(estimate, System.currentTimeMillis());
  }

  /** Likewise one that was written at this time. */
  void add(Estimate estimate, long writtenMillis) {
    if (estimate.solution().w().length != estimate.shape().size()) {
      return;
    }
    double[] w = determined(estimate);
    double[] truth =
        simulator
            .feed(estimate.feed())
            .map(feed -> feed.truth(estimate))
            .filter(values -> values.length == w.length)
            .orElse(null);
    var point =
        new Point(
            estimate.sequence(),
            estimate.solution().health(),
            truth == null ? Double.NaN : error(w, truth));
    Shape shape = estimate.shape();
    boolean isTable =
        estimate.firstColumn().isPresent() || !estimate.annotation().names().isEmpty();
    Function<double[], Picture> picture =
        values ->
            isTable && Picture.keepsWhole(shape)
                ? new Picture(shape.height(), shape.width(), values)
                : Picture.of(shape, values);
    put(
        estimate,
        writtenMillis,
        picture.apply(w),
        truth == null ? null : picture.apply(truth),
        point);
  }

  /** Takes the true value that a prediction is drawn against. */
  public void addTarget(String feed, long time, double y) {
    trace(feed).addTarget(time, y);
  }

  /** Says that the predictions come from a model that has seen their true values. */
  public void setFitted(boolean seen) {
    fitted = seen;
  }

  boolean isFitted() {
    return fitted;
  }

  void setConnected(boolean answered) {
    connected = answered;
  }

  /** Whether the source of the estimates answers. */
  boolean isConnected() {
    return connected;
  }

  /** Of a feed that is looked at. It takes the place of the one that was looked at longest ago. */
  synchronized Trace viewedTrace(View view) {
    Trace trace =
        Objects.requireNonNullElseGet(traces.remove(view.name()), () -> new Trace(mostTimes));
    traces.put(view.name(), trace);
    if (traces.size() > MOST_TRACES) {
      traces.remove(traces.keySet().iterator().next());
    }
    return trace;
  }

  /** One that is not kept, if there is no room for this feed's. */
  synchronized Trace trace(String feed) {
    return traces.size() < MOST_TRACES
        ? traces.computeIfAbsent(feed, name -> new Trace(mostTimes))
        : traces.getOrDefault(feed, new Trace(0));
  }

  synchronized long traceRevision(View view) {
    Trace trace = traces.get(view.name());
    return trace == null ? 0 : trace.revision();
  }

  /** Of the values of a feed, or of all slices of its volume. */
  synchronized DoubleSummaryStatistics range(View view) {
    var range = new DoubleSummaryStatistics();
    feeds.values().stream()
        .filter(each -> each.title().equals(view.title()))
        .forEach(each -> range.combine(each.range));
    return range;
  }

  /** By name. */
  public synchronized List<View> feeds() {
    return feeds.values().stream().sorted(Comparator.comparing(View::name)).toList();
  }

  /** Each feed, and each volume's slices together, by name. */
  Collection<List<View>> listed() {
    return feeds().stream()
        .collect(Collectors.groupingBy(View::title, TreeMap::new, Collectors.toList()))
        .values();
  }

  /** Of a volume, the slice that is nearest to this one, or to its middle if that is negative. */
  synchronized Optional<View> feed(String name, int slice) {
    return Optional.ofNullable(feeds.get(name))
        .or(
            () ->
                feeds.values().stream()
                    .filter(view -> view.title().equals(name))
                    .min(
                        Comparator.comparingInt(
                            view ->
                                view.slice == null
                                    ? 0
                                    : Math.abs(
                                        view.slice.index()
                                            - (slice < 0 ? view.slice.count() / 2 : slice)))));
  }

  /** Whether any feed was given up for lack of room. */
  synchronized boolean isPartial() {
    return partial;
  }

  Simulator simulator() {
    return simulator;
  }

  private synchronized void put(
      Estimate estimate, long writtenMillis, Picture w, @Nullable Picture truth, Point point) {
    View before = remove(estimate.feed());
    var history = new ArrayList<Point>(before == null ? List.of() : before.history);
    // After a restart, or under at-least-once delivery, earlier numbers come again.
    history.removeIf(earlier -> earlier.sequence() >= point.sequence());
    history.add(point);
    if (history.size() > HISTORY) {
      history.remove(0);
    }
    var view = new View(estimate, writtenMillis, w, truth, history);
    feeds.put(estimate.feed(), view);
    entries += view.entries();
    while (feeds.size() > MOST_FEEDS || entries > MOST_ENTRIES) {
      remove(feeds.keySet().iterator().next());
      partial = true;
    }
  }

  private @Nullable View remove(String name) {
    View view = feeds.remove(name);
    entries -= view == null ? 0 : view.entries();
    return view;
  }

  /** w, with NaN where the data cannot determine it. */
  private static double[] determined(Estimate estimate) {
    Solution solution = estimate.solution();
    if (solution.undeterminedRows().length + solution.undeterminedColumns().length == 0) {
      return solution.w();
    }
    double[] w = solution.w().clone();
    int width = estimate.shape().width();
    for (int row : solution.undeterminedRows()) {
      if (row >= 0 && row < estimate.shape().height()) {
        Arrays.fill(w, row * width, (row + 1) * width, Double.NaN);
      }
    }
    for (int column : solution.undeterminedColumns()) {
      for (int i = column; column >= 0 && column < width && i < w.length; i += width) {
        w[i] = Double.NaN;
      }
    }
    return w;
  }

  private static double error(double[] w, double[] truth) {
    double miss = 0;
    double size = 0;
    for (int i = 0; i < w.length; i++) {
      if (!Double.isNaN(w[i])) {
        miss += (w[i] - truth[i]) * (w[i] - truth[i]);
        size += truth[i] * truth[i];
      }
    }
    return Math.sqrt(miss / size);
  }
}
