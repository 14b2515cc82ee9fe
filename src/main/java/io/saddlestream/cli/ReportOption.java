package io.saddlestream.cli;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.predict.Answer;
import io.saddlestream.feed.predict.PlantRows;
import io.saddlestream.feed.predict.TablePredictions;
import io.saddlestream.format.file.Contents;
import io.saddlestream.format.file.source.TableCopy;
import io.saddlestream.live.Board;
import io.saddlestream.live.Report;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that draws the results of {@code solve} and {@code replay}. */
final class ReportOption {
  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Draw the result beside the data, as one .html file that can be mailed.")
  private @Nullable Path file;

  @Nullable Path file() {
    return file;
  }

  void check(List<String> inputs) throws IOException {
    if (file != null) {
      Outputs.check(file, List.of("html"), inputs);
    }
  }

  void write(Board board, PrintWriter summary) throws IOException {
    if (file != null) {
      WholeFile.write(file, out -> Report.write(board, out));
      summary.println("wrote     " + file);
    }
  }

  /** Draws the estimates of one file, with its rows' predictions if it is a table. */
  void write(
      List<Estimate> estimates,
      Contents contents,
      @Nullable FeedSettings settings,
      boolean fitted,
      PrintWriter summary)
      throws IOException {
    if (file == null) {
      return;
    }
    Board board = Board.forReport(feed -> Optional.ofNullable(settings));
    TableCopy table = contents.findings().table();
    for (int target = 0; target < estimates.size(); target++) {
      Estimate estimate = estimates.get(target);
      board.add(estimate);
      if (table == null) {
        contents.measurements().forEach(board::add);
        continue;
      }
      PlantRows rows = PredictedTable.rows(table, estimate, target, fitted);
      List<Answer> answers = TablePredictions.of(estimate, rows).answers();
      for (int i = 0; i < answers.size(); i++) {
        Answer answer = answers.get(i);
        long time = rows.times().length == 0 ? i + 1 : rows.times()[i];
        if (rows.x()[i].length > 0) {
          board.add(
              new Prediction(
                  estimate.feed(),
                  time,
                  answer.y(),
                  answer.low(),
                  answer.high(),
                  1,
                  answer.status(),
                  ""));
          board.addTarget(estimate.feed(), time, rows.y()[i]);
        }
      }
    }
    board.setFitted(fitted);
    write(board, summary);
  }
}
