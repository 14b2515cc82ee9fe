package io.saddlestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlestream.config.ConfigException;
import io.saddlestream.feed.Annotation;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.predict.TablePredictions;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.EstimateReader;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.Contents;
import io.saddlestream.format.file.DataFiles;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Configured;
import io.saddlestream.format.file.source.TableCopy;
import io.saddlestream.regularizer.Bias;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A table written back with predictions, from a fresh estimate or a saved one. */
final class PredictedTable {
  private PredictedTable() {}

  /** The last estimate in a file that solve, replay or tail wrote. */
  static Estimate saved(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new BadFileException(file + ": there is no such file");
    }
    Optional<Estimate> last;
    try (Stream<String> lines = Files.lines(file)) {
      last =
          new EstimateReader()
              .read(
                  lines
                      .filter(line -> !line.isBlank())
                      .reduce("", (earlier, later) -> later)
                      .getBytes(UTF_8));
    } catch (BadRecordException | UncheckedIOException e) {
      last = Optional.empty();
    }
    return last.filter(
            estimate -> !estimate.shape().isMatrix() && estimate.solution().w().length > 0)
        .orElseThrow(
            () ->
                new BadFileException(
                    file
                        + ": does not end in a regression's estimate; save one with --out model.json"));
  }

  /** Opens files as those of the feed that the estimate came from. */
  static DataFiles filesFor(Estimate estimate, DataFiles files) {
    Annotation annotation = estimate.annotation();
    Naming naming =
        annotation.target().isEmpty()
            ? Naming.NONE
            : Naming.of(annotation.names(), annotation.target());
    Model model = Model.builder(estimate.shape(), Bias.of("l2")).build();
    return new DataFiles(
        files.options(),
        files.limits(),
        files.messages(),
        false,
        feed -> {
          Optional<Configured> configured = files.feeds().apply(feed);
          Naming own =
              configured
                  .map(Configured::naming)
                  .filter(each -> each.listed().equals(naming.listed()))
                  .orElse(naming);
          return Optional.of(
              new Configured(model, own, configured.map(Configured::files).orElse(Map.of())));
        },
        files.notes());
  }

  /**
   * Writes the table, and says how the rows that have their y were predicted.
   *
   * @param optimism NaN unless the estimate was fitted to these rows
   */
  static void write(
      Path file, Contents contents, Estimate estimate, double optimism, PrintWriter report)
      throws IOException {
    TableCopy table = table(contents);
    int columns = contents.layout().columnNames().size();
    if (columns != estimate.shape().size()) {
      throw new BadFileException(
          "the table has %s, and the estimate has %s"
              .formatted(
                  Words.count(columns, "predictor"),
                  Words.count(estimate.shape().size(), "weight")));
    }
    boolean fitted = !Double.isNaN(optimism);
    TablePredictions predictions =
        table.predict(estimate, fitted ? estimate.feed() : null, fitted ? optimism : 1);
    WholeFile.write(file, out -> table.write(out, predictions));
    report.printf(
        "predicted %d of %s%n",
        predictions.answered(), Words.count(predictions.answers().size(), "row"));
    if (!fitted && predictions.scored() > 0) {
      report.printf(
          "error     %s (root mean square) on the %s with y; %d %% are inside their interval%n",
          Summary.brief(predictions.rmse()),
          Words.count(predictions.scored(), "row"),
          Math.round(100 * predictions.coverage()));
    }
    report.println("wrote     " + file);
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
