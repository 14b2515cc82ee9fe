package io.saddlestream.live;

import io.saddlestream.feed.Annotation;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.stream.Slice;
import io.saddlestream.linalg.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The newest estimate and the recent health of each feed, in bounded memory. Thread-safe. */
public final class Board {
  static final int MOST_FEEDS = 1000;
  static final int HISTORY = 360;
  private static final int MOST_NAMES = 200;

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
    final boolean rolling;
    final Annotation annotation;
    final double intercept;
    final Picture w;
    final @Nullable Picture truth;
    final List<Point> history;
    final long receivedNanos = System.nanoTime();
    final @Nullable Slice slice;
    private final String name;

    private View(Estimate estimate, Picture w, @Nullable Picture truth, List<Point> history) {
      this.name = estimate.feed();
      this.slice = Slice.named(name).orElse(null);
      this.shape = estimate.shape();
      this.rolling = estimate.firstColumn().isPresent();
      this.w = w;
      this.annotation =
          estimate.annotation().names().size() <= MOST_NAMES
              ? estimate.annotation()
              : Annotation.NONE;
      this.intercept = estimate.solution().intercept();
      this.truth = truth;
      this.history = history;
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

  private long entries;
  private boolean partial;

  public Board(Simulator simulator) {
    this.simulator = simulator;
  }

  /** Takes an estimate that has its w. */
  public void add(Estimate estimate) {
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
    put(estimate, Picture.of(shape, w), truth == null ? null : Picture.of(shape, truth), point);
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
      Estimate estimate, Picture w, @Nullable Picture truth, Point point) {
    View before = remove(estimate.feed());
    var history = new ArrayList<Point>(before == null ? List.of() : before.history);
    // After a restart, or under at-least-once delivery, earlier numbers come again.
    history.removeIf(earlier -> earlier.sequence() >= point.sequence());
    history.add(point);
    if (history.size() > HISTORY) {
      history.remove(0);
    }
    feeds.put(estimate.feed(), new View(estimate, w, truth, history));
    entries += w.values().length;
    while (feeds.size() > MOST_FEEDS || entries > MOST_ENTRIES) {
      remove(feeds.keySet().iterator().next());
      partial = true;
    }
  }

  private @Nullable View remove(String name) {
    View view = feeds.remove(name);
    entries -= view == null ? 0 : view.w.values().length;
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
