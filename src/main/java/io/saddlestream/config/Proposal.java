package io.saddlestream.config;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.SensorKind;
import io.saddlestream.feed.predict.TargetBounds;
import io.saddlestream.feed.screen.sensor.Sensors;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.format.Times;
import io.saddlestream.format.file.Contents;
import io.saddlestream.format.file.source.Findings;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.Bias;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The feed that a file's contents suggest, for one solve or as a stream. */
public final class Proposal {
  private static final int SIGNAL_FRAME = 1024;
  private static final int ROLLING_COLUMNS = 256;
  private static final int LONGEST_HORIZON = 10_000;

  /** More names than this would bury the rest of a configuration. */
  private static final int MOST_NAMES = 200;

  /** A prediction is only as fresh as the last window. */
  private static final int PREDICTING_WINDOW = 20;

  /** Only a bound, within which the feed learns its memory. */
  private static final int PREDICTING_HORIZON = 2400;

  private final Layout layout;
  private final Findings findings;
  private final List<Measurement> rows;
  private final boolean stream;
  private final FeedKeys keys;

  private Proposal(Contents contents, Map<String, String> given, boolean stream) {
    this.layout = contents.layout();
    this.findings = contents.findings();
    this.rows = contents.measurements();
    this.stream = stream;
    this.keys = new FeedKeys(given);
  }

  /**
   * The keys for solving all of the contents at once.
   *
   * @param given keys that the user chose, such as {@code geometry.centre}, with values in YAML
   * @throws ConfigException if the contents cannot tell a key that was not given
   */
  public static FeedKeys forOneSolve(Contents contents, Map<String, String> given) {
    return new Proposal(contents, given, false).propose();
  }

  /**
   * Likewise for a stream of such contents, with its window and horizon.
   *
   * @param flags with which the sample was read
   */
  public static FeedKeys forStream(
      Contents sample, Map<String, String> given, Map<String, List<String>> flags) {
    var proposal = new Proposal(sample, given, true);
    proposal.propose();
    proposal.reading(flags);
    return proposal.keys;
  }

  /** How the sample was read, so that every command reads such files alike. */
  private void reading(Map<String, List<String>> flags) {
    if (!findings.missing().isEmpty()) {
      keys.propose("missing", FeedKeys.list(findings.missing()), "what stands for no reading");
    }
    var files = new LinkedHashMap<>(flags);
    findings.settled().forEach((key, value) -> files.putIfAbsent(key, List.of(value)));
    if (!findings.targets().isEmpty()) {
      files.putIfAbsent("target", List.of(String.join(",", findings.targets())));
    }
    if (findings.joinedTargets > 0) {
      files.remove("y");
    }
    files.computeIfPresent(
        "missing",
        (key, words) -> words.stream().anyMatch("none"::equalsIgnoreCase) ? List.of("none") : null);
    files.keySet().removeAll(findings.messages().keySet());
    if (keys.has("columns") || keys.has("sensors")) {
      files.keySet().removeAll(Set.of("as", "target", "columns"));
    }
    files.forEach(
        (key, values) ->
            keys.propose(
                "files." + key,
                values.size() == 1 ? FeedKeys.text(values.get(0)) : FeedKeys.list(values),
                "as with --" + key));
  }

  /** Whether a stream's feed can go by these names, and the user has not said otherwise. */
  private boolean goesBy(List<String> names) {
    return stream
        && findings.named()
        && names.size() <= MOST_NAMES
        && names.stream().allMatch(name -> !name.isBlank() && name.length() <= 200)
        && !keys.has("shape")
        && !keys.has("rolling");
  }

  private FeedKeys propose() {
    Design first = rows.get(0).design();
    if (first instanceof Design.Dense || first instanceof Design.Sparse) {
      regression();
    } else if (first instanceof Design.Cells) {
      completion();
    } else if (first instanceof Design.Frame) {
      frames();
    } else if (first instanceof Design.View
        || first instanceof Design.Counts
        || first instanceof Design.Projection) {
      new ScanProposal(rows, findings, keys, stream).propose();
    } else if (first instanceof Design.Trajectory spoke) {
      coils(spoke.rows().length);
    } else if (first instanceof Design.Fourier samples
        && (layout.shape() != null || rows.get(0).y().length > 2 * samples.rows().length)) {
      coils(samples.rows().length);
    } else {
      if (!keys.has("shape")) {
        throw new ConfigException(
            "these readings do not tell the image's size; give it, as in --shape 64x64");
      }
      keys.propose("regularizer", "tv", "an image of flat regions and sharp edges");
      countRows();
    }
    return keys;
  }

  private void regression() {
    boolean dense = rows.get(0).design() instanceof Design.Dense;
    long unknowns =
        layout.kind() == Layout.Kind.LIBSVM && layout.shape() != null
            ? layout.shape().size()
            : dense
                ? median(
                    designs(Design.Dense.class, d -> LongStream.of(d.values().length / d.count()))
                        .limit(LONGEST_HORIZON))
                : 1 + largest(Design.Sparse.class, s -> IntStream.of(s.indices()).asLongStream());
    if (goesBy(layout.columnNames())
        || (findings.named()
            && !stream
            && (keys.has(SensorKindKey.NAME) || keys.has("features")))) {
      List<String> targets = findings.targets();
      keys.propose("columns", FeedKeys.list(layout.columnNames()), "the predictors");
      keys.propose(
          "target",
          targets.size() == 1 ? FeedKeys.text(targets.get(0)) : FeedKeys.list(targets),
          "a row without it gets a prediction");
      SensorKind bounds = TargetBounds.of(rows.stream().mapToDouble(row -> row.y()[0]).toArray());
      if (stream && !bounds.equals(SensorKind.ANY)) {
        keys.propose(
            SensorKindKey.NAME,
            SensorKindKey.write(Map.of(targets.get(0), SensorKindKey.write(bounds))),
            "where the target comes to rest; no prediction goes beyond");
      }
    } else if (!keys.has("columns")) {
      keys.propose(
          "shape",
          "[" + unknowns + "]",
          dense ? "one weight for each column" : "up to the largest index seen");
    }
    keys.propose("regularizer", "l1", "few weights matter; l2 if all of them do");
    if (layout.kind() != Layout.Kind.JSONL) {
      keys.propose("intercept", "true", "y may have an offset");
    }
    if (layout.kind() == Layout.Kind.TABLE) {
      keys.propose("standardize", "auto", "columns in unlike units are solved at equal spread");
    }
    countRows();
  }

  private void completion() {
    Shape seen = layout.shape();
    long height =
        seen != null
            ? seen.height()
            : 1 + largest(Design.Cells.class, cells -> IntStream.of(cells.rows()).asLongStream());
    long width =
        seen != null
            ? seen.width()
            : 1 + largest(Design.Cells.class, cells -> LongStream.of(cells.columns()));
    long columns = stream ? Math.min(width, ROLLING_COLUMNS) : width;
    if (goesBy(layout.rowNames()) && findings.intervalMillis() > 0) {
      network(columns);
      kinds(Shape.matrix((int) height, (int) width));
      return;
    }
    keys.propose(
        "shape",
        "[" + height + ", " + columns + "]",
        stream ? "the sensors, and the newest times" : "sensors by times");
    keys.propose("regularizer", "nuclear", "low rank: the sensors move together");
    if (stream) {
      keys.propose("rolling", "true", "columns are time, and go on for ever");
      long messages = Math.max(1, rows.size() * columns / width / 16);
      keys.propose("window", "{messages: " + messages + "}", "an estimate after so many");
    }
  }

  private void network(long columns) {
    long interval = findings.intervalMillis();
    keys.propose("sensors", FeedKeys.list(layout.rowNames()), "the matrix's rows");
    keys.propose("interval", Times.formatDuration(interval), "from one column to the next");
    keys.propose("regularizer", "nuclear", "low rank: the sensors move together");
    keys.propose("width", Long.toString(columns), "the newest columns");
    keys.propose(
        "window",
        "{duration: " + Times.formatDuration(interval) + "}",
        "an estimate after each interval");
  }

  private void kinds(Shape shape) {
    Sensors sensors = Estimator.sensors(Model.builder(shape, Bias.of("nuclear")).build(), rows);
    Map<String, String> found =
        sensors == null ? Map.of() : SensorKindKey.found(sensors, Set.of(), layout.rowNames()::get);
    if (!found.isEmpty()) {
      keys.propose(SensorKindKey.NAME, SensorKindKey.write(found), "what they can read");
    }
  }

  private void frames() {
    Shape seen = layout.shape();
    if (seen != null && seen.isMatrix()) {
      keys.propose("shape", seen.toString(), "the image's height and width");
    } else {
      int length = rows.get(0).y().length;
      boolean cut = stream && layout.kind() == Layout.Kind.SIGNAL && length > SIGNAL_FRAME;
      keys.propose("shape", "[" + (cut ? SIGNAL_FRAME : length) + "]", "the samples in a frame");
    }
    if (keys.has("basis")) {
      keys.propose("regularizer", "l1", "few coefficients matter");
    } else if (keys.shape().isMatrix()) {
      keys.propose("regularizer", "tv", "flat regions and sharp edges");
    } else {
      keys.propose("regularizer", "tv", "plateaus and steps; for waves, l1 with the basis dct");
    }
    if (stream) {
      keys.propose("window", "{messages: 1}", "an estimate for each frame");
      keys.propose("horizon", "{messages: 1}", "from that frame alone");
    }
  }

  /**
   * @param samples those of the first message
   */
  private void coils(int samples) {
    Shape seen = layout.shape();
    Design.Trajectory all =
        Design.Trajectory.of(
            rows.stream()
                .map(Measurement::design)
                .filter(each -> each instanceof Design.Fourier || each instanceof Design.Trajectory)
                .toList());
    long height = side(all.rows());
    long width = side(all.columns());
    keys.propose(
        "shape",
        seen == null ? "[" + height + ", " + width + "]" : seen.toString(),
        "the grid of k-space");
    keys.propose(
        "coils",
        Integer.toString(rows.get(0).y().length / Math.max(2, 2 * samples)),
        "each sees the image through a sensitivity of its own");
    keys.propose("regularizer", "tv", "an image of flat regions and sharp edges");
    if (stream) {
      keys.propose("window", "{messages: " + rows.size() + "}", "an estimate for each acquisition");
      keys.propose("horizon", "{messages: " + rows.size() + "}", "from that one alone");
    }
  }

  /** The least even length whose frequencies hold these. */
  private static long side(double[] frequencies) {
    return 2
        * (long)
            Arrays.stream(frequencies)
                .map(f -> Math.max(Math.ceil(-f), Math.floor(f) + 1))
                .max()
                .orElse(0);
  }

  private void countRows() {
    if (stream) {
      long seen = rows.stream().mapToLong(row -> row.y().length).sum();
      boolean predicts = keys.has("columns");
      long horizon = predicts ? PREDICTING_HORIZON : Math.min(seen, LONGEST_HORIZON);
      long window =
          Math.min((Math.min(seen, horizon) + 9) / 10, predicts ? PREDICTING_WINDOW : horizon);
      keys.propose("window", "{rows: " + window + "}", "an estimate after so many new rows");
      keys.propose("horizon", "{rows: " + horizon + "}", "from at most so many recent rows");
    }
  }

  private <T> LongStream designs(Class<T> type, Function<T, LongStream> numbers) {
    return rows.stream()
        .map(Measurement::design)
        .filter(type::isInstance)
        .map(type::cast)
        .flatMapToLong(numbers);
  }

  private <T> long largest(Class<T> type, Function<T, LongStream> numbers) {
    return Math.max(0, designs(type, numbers).max().orElse(0));
  }

  /** This is the usual value unless half of the rows are wrong. */
  private static long median(LongStream values) {
    long[] all = values.toArray();
    Arrays.sort(all);
    return all[all.length / 2];
  }
}
