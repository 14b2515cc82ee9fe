package io.saddlestream.format.file.source;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.predict.Predictor;
import io.saddlestream.feed.predict.TablePredictions;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A regression table's rows, kept to be written back with their predictions. */
public final class TableCopy {
  /** A row and its numbers, with NaN for each that is missing. A rejected row has no x. */
  public record Line(Row row, String feed, double[] x, double y) {}

  private final Sheet sheet;
  private final List<Line> lines = new ArrayList<>();

  public TableCopy(Sheet sheet) {
    this.sheet = sheet;
  }

  public void add(Line line) {
    lines.add(line);
  }

  /** The predictions for the rows of this feed, or of all if it is null. */
  public TablePredictions predict(Estimate estimate, @Nullable String feed, double optimism) {
    return TablePredictions.of(
        estimate,
        lines.stream()
            .map(line -> feed == null || line.feed.equals(feed) ? line.x : new double[0])
            .toList(),
        lines.stream().mapToDouble(Line::y).toArray(),
        optimism);
  }

  /** The table, with three more columns. */
  public void write(OutputStream out, TablePredictions predictions) throws IOException {
    List<Predictor.Answer> answers = predictions.answers();
    double range =
        SheetWriter.range(
            answers.stream()
                .flatMapToDouble(
                    answer ->
                        DoubleStream.of(
                            answer.y() - answer.margin(), answer.y() + answer.margin())));
    try (var csv = new SheetWriter(out, sheet, List.of("predicted", "low", "high"))) {
      for (int i = 0; i < lines.size(); i++) {
        List<String> cells = csv.cells(lines.get(i).row);
        Predictor.Answer answer = answers.get(i);
        for (double side : new double[] {0, -answer.margin(), answer.margin()}) {
          cells.add(csv.number(answer.y() + side, range));
        }
        csv.write(cells);
      }
    }
  }
}
