package io.saddlestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlestream.config.ConfigException;
import io.saddlestream.config.FeedKeys;
import io.saddlestream.config.Proposal;
import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Annotation;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Extent;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.stream.Slice;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.EstimateWriter;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.Contents;
import io.saddlestream.format.file.DataFiles;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.MatrixCopy;
import io.saddlestream.format.file.source.ReadOptions;
import io.saddlestream.linalg.Shape;
import io.saddlestream.live.Board;
import io.saddlestream.live.Report;
import io.saddlestream.operator.Instrument;
import io.saddlestream.plot.Rehearsal;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** One problem from one file, without Flink. */
@Command(
    name = "solve",
    sortOptions = false,
    description = {
      "Solve one problem from a file, without Flink or Kafka.",
      "",
      "Fits a table, fills a table's gaps, or restores a signal, a sinogram or an image. Says"
          + " what it assumed, prints a summary, and writes the estimate and a plot of the path."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  saddlestream solve log.csv --target ref --predictions predicted.csv --out model.json",
      "  saddlestream solve plant.csv lab.csv --target nox,co --out model.json",
      "  saddlestream solve later.csv --apply model.json",
      "  saddlestream solve weather.csv --out filled.csv",
      "  saddlestream solve X.npy y.npy --stddev 0.3 --out w.npy",
      "  saddlestream solve sinogram.csv --angles 0:180 --shape 128x128",
      "  saddlestream solve scan.h5 --slices 100:164",
      "  saddlestream solve kspace.cfl"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class SolveCommand implements Callable<Integer> {

  @Spec private CommandSpec spec;

  @Parameters(index = "0", paramLabel = "FILE", description = "The data; - is stdin.")
  private String file;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "Y",
      description =
          "The readings, if they are in a file of their own. A laboratory's is joined by time.")
  private @Nullable String readings;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description =
          "The estimate, as .csv, .json, .npy, .png or .tif; - prints JSON. May be repeated. Default:"
              + " NAME-estimate.csv, and .png too for an image or matrix; .tif for a volume.")
  private List<String> outs = new ArrayList<>();

  @Option(
      names = "--predictions",
      paramLabel = "FILE",
      description =
          "Write the table back as .csv, with a prediction, a 90 %% interval and a status for each row.")
  private @Nullable Path predictions;

  @Option(
      names = "--apply",
      paramLabel = "FILE",
      description =
          "Solve nothing, and predict from this saved .json. Default for --predictions: NAME-predictions.csv.")
  private @Nullable Path apply;

  @Mixin private FilledTable filled;
  @Mixin private ReportOption drawing;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "The plot of the path, as .png; or none. Default: NAME-path.png.")
  private @Nullable String plot;

  @Option(
      names = "--preview",
      paramLabel = "FILE",
      description =
          "Write an image as .png while it is solved: a first one at once, and then better ones.")
  private @Nullable Path preview;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Take the model from this configuration, by the feed's name.")
  private @Nullable Path config;

  @Option(
      names = "--delta",
      paramLabel = "D",
      description =
          "The norm of the noise in all readings. Without it or --stddev, it is inferred.")
  private double delta = Double.NaN;

  @Option(
      names = "--standardize",
      negatable = true,
      description =
          "Solve with a table's columns at equal spread. Default: if they differ over 30-fold.")
  private @Nullable Boolean standardize;

  @Mixin private ModelOptions modelOptions;
  @Mixin private ReadOptions readOptions;

  @Override
  public Integer call() throws IOException {
    try {
      return solve();
    } catch (OutOfMemoryError e) {
      throw new IOException(
          "%s: the problem does not fit in %d MiB; give Java more, as with JAVA_OPTS=-Xmx8g"
              .formatted(file, Runtime.getRuntime().maxMemory() >> 20),
          e);
    }
  }

  private int solve() throws IOException {
    if (readings != null) {
      readOptions.readingsFrom(readings);
    }
    if (delta < 0 || delta > 1e100) {
      throw new ConfigException("--delta must be from 0 to 1e100, not " + delta);
    }
    Optional<Settings> settings = Optional.ofNullable(config).map(SettingsReader::read);
    DataFiles files = files(settings);
    var rejects = new RejectLog(spec.commandLine().getErr());
    if (apply != null) {
      apply(PredictedTable.saved(apply), files, rejects);
      return rejects.finish();
    }
    Optional<Path> plotFile = plotFile();
    plotFile.ifPresent(unused -> Rehearsal.start());
    Contents contents = read(files, rejects);
    if (contents.rows().isEmpty()) {
      throw new BadFileException(
          file
              + ": has no row with both y and all of the predictors; --apply predicts from a saved estimate");
    }
    if (predictions != null) {
      var unused = PredictedTable.table(contents);
    }
    FeedSettings feed = feed(settings, contents);
    Model model = feed.model();
    if (preview != null
        && (!model.shape().isMatrix()
            || contents.layout().kind() == Layout.Kind.MATRIX
            || model.instrument().slices() > 0)) {
      throw new ConfigException(
          "--preview shows one image; of a volume, choose a slice with --slices");
    }
    if (model.instrument().slices() > 0) {
      volume(model, contents, rejects);
      return rejects.finish();
    }
    List<String> targets = targets(model);
    Outputs.checkApart(
        Stream.of(
                targets.stream().filter(target -> !target.equals(Outputs.STDOUT)).map(Path::of),
                plotFile.stream(),
                Stream.ofNullable(predictions),
                Stream.ofNullable(preview),
                Stream.ofNullable(drawing.file()),
                Stream.ofNullable(filled.events()))
            .flatMap(Function.identity())
            .toList());

    PrintWriter report =
        targets.contains(Outputs.STDOUT)
            ? spec.commandLine().getErr()
            : spec.commandLine().getOut();
    var problem = new FileSolve(file, model, contents, delta, rejects);
    PathRecorder path =
        preview == null ? new PathRecorder() : new PathRecorder(problem.preview(preview));
    var estimates = new ArrayList<Estimate>();
    for (TableTarget target : TableTarget.of(contents, model, feed.naming().features())) {
      if (target.frozen() > 0) {
        note(
            "%s: %s repeat a frozen %s, and are left out"
                .formatted(
                    file,
                    Words.count(target.frozen(), "row"),
                    Words.quote(target.naming().target())));
      }
      List<Contents.Located> equations = target.equations();
      Solution solution = problem.solve(equations, estimates.isEmpty() ? path : new PathRecorder());
      Estimate estimate =
          target.estimate(
              model,
              equations,
              solution,
              delta,
              contents.findings().named(),
              PredictedTable.flags(readOptions, contents.findings()));
      PlantSummary.printError(estimate, report);
      new Summary(
              model,
              contents.layout(),
              estimate.solution(),
              Double.NaN,
              target.spreads(model.intercept()),
              estimate.annotation().standardErrors())
          .print(report);
      PlantSummary.printEffects(estimate, report);
      estimates.add(estimate);
    }
    if (estimates.isEmpty()) {
      Solution solution = problem.solve(contents.rows(), path);
      new Summary(
              model,
              contents.layout(),
              solution,
              solution.health().predictionRmse(),
              j -> 1,
              new double[0])
          .print(report);
      filled.report(model, contents, this::note, report);
      estimates.add(
          problem.estimate(solution.with(solution.health().named(contents.layout().rowNames()))));
    }
    report.flush();
    write(targets, estimates, model.instrument().pixelSize(), contents, report);
    if (preview != null) {
      Outputs.write(preview, estimates.get(0), contents.layout(), 1);
    }
    if (predictions != null) {
      PredictedTable.write(predictions, contents, estimates, /* fitted= */ true, report);
    }
    drawing.write(estimates, contents, feed, /* fitted= */ true, report);
    if (plotFile.isPresent()) {
      WholeFile.make(
          plotFile.get(), draft -> path.plot(draft, estimates.get(0).solution().health()));
      report.println("wrote     " + plotFile.get());
    }
    report.flush();
    return rejects.finish();
  }

  private void volume(Model model, Contents contents, RejectLog rejects) throws IOException {

    List<Path> targets =
        (outs.isEmpty() ? List.of(Outputs.stem(file) + "-estimate.tif") : outs)
            .stream().map(Path::of).toList();
    for (Path target : targets) {
      Outputs.check(target, List.of("tif", "tiff"), inputs());
    }
    var solve = new VolumeSolve(model, contents, Double.isNaN(delta) ? contents.delta() : delta);
    Health health;
    var done = new AtomicInteger();
    Board board = Board.forReport(feed -> Optional.empty());
    int count = model.instrument().slices();
    try (var unused =
        Progress.show(
            () ->
                new Progress.Stage(
                    "solving",
                    Words.count(done.get(), "slice") + " done",
                    (double) done.get() / count))) {
      health =
          solve.run(
              targets,
              rejects,
              (solution, index) -> {
                done.incrementAndGet();
                if (drawing.file() != null && Report.draws(index, count)) {
                  board.add(
                      new Estimate(
                          new Slice(contents.feed(), index, count).feed(),
                          1,
                          0,
                          model.shape(),
                          solution,
                          OptionalLong.empty(),
                          0,
                          0,
                          false,
                          Annotation.NONE,
                          0));
                }
              });
    }
    PrintWriter out = spec.commandLine().getOut();
    new Summary(
            model,
            contents.layout(),
            new Solution(new double[0], 0, health, new int[0], new int[0]),
            Double.NaN,
            j -> 1,
            new double[0])
        .print(out);
    targets.forEach(
        target -> out.println("wrote     " + target + ", " + Words.count(count, "slice")));
    drawing.write(board, out);
    out.flush();
  }

  private DataFiles files(Optional<Settings> settings) throws IOException {
    modelOptions.inform(readOptions);
    readOptions.keepCells();
    drawing.check(inputs());
    if (predictions != null) {
      Outputs.check(predictions, List.of("csv"), inputs());
    }
    if (preview != null) {
      Outputs.check(preview, List.of("png"), inputs());
    }
    if (filled.events() != null) {
      Outputs.check(filled.events(), List.of("csv"), inputs());
    }
    if (predictions != null || apply != null) {
      readOptions.allowGaps();
      readOptions.imply(Layout.Kind.TABLE);
    } else if (filled.isAskedFor()) {
      readOptions.imply(Layout.Kind.MATRIX);
    }
    return settings
        .orElseGet(() -> Settings.of(List.of()))
        .files(readOptions, /* timed= */ false, this::note);
  }

  private void apply(List<Estimate> saved, DataFiles files, RejectLog rejects) throws IOException {
    if (!outs.isEmpty() || !modelOptions.keys().isEmpty()) {
      throw new ConfigException(
          "--apply makes no estimate, so leave out --out, --regularizer, --shape and --set; --predictions names its file");
    }
    Path target =
        predictions == null ? Path.of(Outputs.stem(file) + "-predictions.csv") : predictions;
    Outputs.checkWritable(target, inputs());
    PrintWriter out = spec.commandLine().getOut();
    Contents contents = read(PredictedTable.filesFor(saved, files), rejects);
    PredictedTable.write(target, contents, saved, /* fitted= */ false, out);
    drawing.write(saved, contents, null, /* fitted= */ false, out);
    out.flush();
  }

  private Contents read(DataFiles files, RejectLog rejects) throws IOException {
    Map<String, Contents> feeds;
    var stage = new AtomicReference<>(new Progress.Stage("reading", Double.NaN));
    try (var unused = Progress.show(stage::get)) {
      feeds =
          Contents.read(
              files,
              file,
              Long.MAX_VALUE,
              rejects,
              share -> stage.set(new Progress.Stage("reading", share)));
    }
    Contents chosen = feeds.get(readOptions.feed());
    if (chosen == null && feeds.size() == 1 && readOptions.feed() == null) {
      chosen = feeds.values().iterator().next();
    }
    if (chosen == null) {
      List<String> names = feeds.keySet().stream().limit(5).map(Words::quote).toList();
      throw new BadFileException(
          feeds.isEmpty()
              ? file + ": holds no measurement that can be used"
              : "%s: holds %s, such as %s; choose one with --feed"
                  .formatted(file, Words.count(feeds.size(), "feed"), String.join(", ", names)));
    }
    return chosen;
  }

  private FeedSettings feed(Optional<Settings> settings, Contents contents) {
    if (settings.isEmpty()) {
      Map<String, String> given = modelOptions.keys();
      given.putIfAbsent("threads", Integer.toString(Runtime.getRuntime().availableProcessors()));
      given.putAll(filled.keys());
      if (standardize != null) {
        given.put("standardize", standardize.toString());
      }
      FeedKeys keys = Proposal.forOneSolve(contents, given);
      FeedSettings proposed = keys.settings();
      keys.proposed()
          .forEach(k -> note("assumed " + k.name() + ": " + k.value() + " (" + k.reason() + ")"));
      return proposed;
    }
    if (!modelOptions.keys().isEmpty() || standardize != null) {
      throw new ConfigException(
          "--config gives the model, so leave out --regularizer, --shape, --standardize and --set");
    }
    String feed = contents.rows().get(0).measurement().feed();
    FeedSettings own =
        settings
            .get()
            .feed(feed)
            .orElseThrow(
                () ->
                    new ConfigException(
                        "%s: no entry matches the feed %s; --feed gives the file another name"
                            .formatted(config, Words.quote(feed))));
    Model model = own.model();
    filled.check(model);
    Shape whole = contents.layout().shape();
    return model.instrument().rolling() && whole != null
        ? new FeedSettings(model.with(Instrument.of(whole)), new Extent.Rows(1), new Extent.Rows(1))
        : own;
  }

  private Optional<Path> plotFile() throws IOException {
    if ("none".equals(plot)) {
      return Optional.empty();
    }
    Path png = Path.of(plot == null ? Outputs.stem(file) + "-path.png" : plot);
    Outputs.check(png, List.of("png"), inputs());
    return Optional.of(png);
  }

  private List<String> targets(Model model) throws IOException {
    String stem = Outputs.stem(file) + "-estimate";
    List<String> usual =
        model.shape().isMatrix() ? List.of(stem + ".csv", stem + ".png") : List.of(stem + ".csv");
    List<String> targets = outs.isEmpty() ? usual : outs;
    for (String target : targets) {
      if (!target.equals(Outputs.STDOUT)) {
        Outputs.check(
            Path.of(target), List.of("csv", "json", "npy", "png", "tif", "tiff"), inputs());
      }
    }
    return targets;
  }

  private List<String> inputs() {
    var inputs = new ArrayList<>(readOptions.companions());
    inputs.add(file);
    return inputs;
  }

  private void write(
      List<String> targets,
      List<Estimate> estimates,
      double pixelSize,
      Contents contents,
      PrintWriter report)
      throws IOException {
    Estimate estimate = estimates.get(0);
    Layout layout = contents.layout();
    MatrixCopy matrix =
        estimate.shape().equals(layout.shape()) ? contents.findings().matrix() : null;
    for (String target : targets) {
      if (target.equals(Outputs.STDOUT)) {
        PrintWriter out = spec.commandLine().getOut();
        estimates.forEach(
            each -> out.println(new String(EstimateWriter.whole(each, Encoding.PLAIN), UTF_8)));
        out.flush();
      } else if (matrix != null && Outputs.extension(Path.of(target)).equals("csv")) {
        filled.write(Path.of(target), matrix, estimate, layout, report);
      } else {
        Outputs.write(Path.of(target), estimates, layout, pixelSize, inputs())
            .forEach(written -> report.println("wrote     " + written));
      }
    }
  }

  private void note(String assumption) {
    spec.commandLine().getErr().println(Words.printable(assumption));
  }
}
