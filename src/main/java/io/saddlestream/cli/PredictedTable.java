package io.saddlestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlestream.config.ConfigException;
import io.saddlestream.feed.Annotation;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.PlantModel;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.predict.Answer;
import io.saddlestream.feed.predict.PlantRows;
import io.saddlestream.feed.predict.TablePredictions;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.EstimateReader;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.Contents;
import io.saddlestream.format.file.DataFiles;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Configured;
import io.saddlestream.format.file.source.Findings;
import io.saddlestream.format.file.source.ReadOptions;
import io.saddlestream.format.file.source.TableCopy;
import io.saddlestream.regularizer.Bias;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A table written back with predictions, from fresh estimates or saved ones. */
final class PredictedTable {
  /** The flags that a later file of the same source needs too. The others name columns or files. */
  private static final Set<String> KEPT_FLAGS =
      Set.of(
          "time-column",
          "tag-column",
          "value-column",
          "interval",
          "sheet",
          "dataset",
          "time-unit",
          "time-zone",
          "dates",
          "delimiter",
          "decimal",
          "header",
          "skip",
          "missing",
          "charset");

  private PredictedTable() {}

  /** How a table was read, for its estimate to record. */
  static Map<String, List<String>> flags(ReadOptions options, Findings findings) {
    var flags = new HashMap<>(options.given());
    findings.settled().forEach((key, value) -> flags.putIfAbsent(key, List.of(value)));
    List<String> missing =
        Stream.concat(
                flags.getOrDefault("missing", List.of()).stream(), findings.missing().stream())
            .distinct()
            .toList();
    flags.compute("missing", (key, given) -> missing.isEmpty() ? null : missing);
    flags.keySet().retainAll(KEPT_FLAGS);
    return flags;
  }

  /**
   * The last estimate in a file that solve, replay or tail wrote, and that of each other target of
   * its plant.
   */
  static List<Estimate> saved(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new BadFileException(file + ": there is no such file");
    }
    var byTarget = new LinkedHashMap<List<String>, Estimate>();
    Optional<Estimate> last = Optional.empty();
    try (Stream<String> lines = Files.lines(file)) {
      for (String line : (Iterable<String>) lines.filter(each -> !each.isBlank())::iterator) {
        last =
            read(line)
                .filter(
                    estimate -> !estimate.shape().isMatrix() && estimate.solution().w().length > 0);
        last.ifPresent(
            estimate ->
                byTarget.put(List.of(plantOf(estimate), estimate.annotation().target()), estimate));
      }
    } catch (UncheckedIOException e) {
      last = Optional.empty();
    }
    Estimate newest =
        last.orElseThrow(
            () ->
                new BadFileException(
                    file
                        + ": does not end in a regression's estimate; save one with --out model.json"));
    return byTarget.values().stream()
        .filter(
            each ->
                plantOf(each).equals(plantOf(newest))
                    && each.annotation().names().equals(newest.annotation().names()))
        .toList();
  }

  private static Optional<Estimate> read(String line) {
    try {
      return new EstimateReader().read(line.getBytes(UTF_8));
    } catch (BadRecordException e) {
      return Optional.empty();
    }
  }

  private static String plantOf(Estimate estimate) {
    return Naming.source(estimate.feed(), estimate.annotation().target());
  }

  /**
   * Opens files as those of the feed that the estimates came from, and as their own file was read.
   */
  static DataFiles filesFor(List<Estimate> estimates, DataFiles files) {
    Annotation annotation = estimates.get(0).annotation();
    Naming naming =
        annotation.target().isEmpty()
            ? Naming.NONE
            : Naming.of(
                annotation.names(),
                estimates.stream().map(each -> each.annotation().target()).toList());
    Model model = Model.builder(estimates.get(0).shape(), Bias.of("l2")).build();
    PlantModel plant = annotation.plant();
    var recorded = new HashMap<>(plant == null ? Map.of() : plant.files());
    recorded.keySet().retainAll(KEPT_FLAGS);
    try {
      var unused = new ReadOptions().configured(recorded);
    } catch (IllegalArgumentException e) {
      throw new ConfigException("the saved estimate is damaged: in its files, " + e.getMessage());
    }
    return new DataFiles(
        files.options(),
        files.limits(),
        files.messages(),
        false,
        feed -> {
          Optional<Configured> configured = files.feeds().apply(feed);
          var flags = new HashMap<>(recorded);
          configured.ifPresent(own -> flags.putAll(own.files()));
          return Optional.of(
              new Configured(
                  model,
                  configured
                      .map(Configured::naming)
                      .filter(each -> each.withAllTargets().equals(naming.withAllTargets()))
                      .orElse(naming),
                  flags));
        },
        files.notes());
  }

  /**
   * Writes the table.
   *
   * @param fitted whether the estimates were fitted to these rows; if not, the rows that have their
   *     target test them
   */
  static void write(
      Path file, Contents contents, List<Estimate> estimates, boolean fitted, PrintWriter report)
      throws IOException {
    TableCopy table = table(contents);
    int columns = contents.layout().columnNames().size();
    var answers = new ArrayList<List<Answer>>();
    for (Estimate estimate : estimates) {
      if (columns != estimate.shape().size()) {
        throw new BadFileException(
            "the table has %s, and the estimate has %s"
                .formatted(
                    Words.count(columns, "predictor"),
                    Words.count(estimate.shape().size(), "weight")));
      }
      TablePredictions predictions;
      try {
        predictions = TablePredictions.of(estimate, rows(table, estimate, answers.size(), fitted));
      } catch (IllegalArgumentException e) {
        throw new BadFileException("the saved estimate is damaged: " + e.getMessage());
      }
      answers.add(predictions.answers());
      print(
          predictions,
          estimates.size() > 1 ? " for " + Words.shorten(estimate.annotation().target()) : "",
          fitted,
          report);
    }
    WholeFile.write(
        file,
        out ->
            table.write(
                out, estimates.stream().map(each -> each.annotation().target()).toList(), answers));
    report.println("wrote     " + file);
  }

  /** The rows that an estimate answers: those of its own feed, unless it was saved elsewhere. */
  static PlantRows rows(TableCopy table, Estimate estimate, int target, boolean fitted) {
    return table.rows(fitted ? plantOf(estimate) : null, target);
  }

  private static void print(
      TablePredictions predictions, String forTarget, boolean fitted, PrintWriter report) {
    String doubts =
        Stream.of(Prediction.Status.FILLED, Prediction.Status.UNFAMILIAR)
            .map(
                status ->
                    Map.entry(
                        status,
                        predictions.answers().stream()
                            .filter(answer -> answer.status() == status)
                            .count()))
            .filter(count -> count.getValue() > 0)
            .map(count -> "; " + count.getValue() + " " + count.getKey().label())
            .collect(Collectors.joining());
    report.printf(
        "predicted %d of %s%s%s%n",
        predictions.answered(),
        Words.count(predictions.answers().size(), "row"),
        forTarget,
        doubts);
    if (!fitted && predictions.scored() > 0) {
      report.printf(
          "error     %s (root mean square) on the %s with y, with a bias of %s; %d %% are inside their interval%n",
          Summary.brief(predictions.rmse()),
          Words.count(predictions.scored(), "row"),
          Summary.brief(predictions.bias()),
          Math.round(100 * predictions.coverage()));
    }
  }

  static TableCopy table(Contents contents) {
    TableCopy table = contents.findings().table();
    if (table == null) {
      throw new ConfigException(
          "solve predicts the rows of a table, and this is read as %s; replay --predictions answers messages"
              .formatted(contents.layout().kind().label()));
    }
    return table;
  }
}
