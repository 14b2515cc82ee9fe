package io.saddlestream.format.file.source;

import io.saddlestream.feed.Message;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.predict.Answer;
import io.saddlestream.feed.predict.PlantRows;
import io.saddlestream.format.Position;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A regression table's rows, kept to be learned from in their order and written back with their
 * predictions.
 */
public final class TableCopy {
  /**
   * A row's numbers, with NaN for each that is missing.
   *
   * @param row its cells, if they are to be written back
   * @param x empty for a rejected row
   * @param y one for each target
   */
  public record Line(
      @Nullable Row row,
      Position.Line position,
      String feed,
      long time,
      double[] x,
      double[] y,
      double stddev) {}

  private final Sheet sheet;
  private final List<Line> lines = new ArrayList<>();

  public TableCopy(Sheet sheet) {
    this.sheet = sheet;
  }

  public void add(Line line) {
    lines.add(line);
  }

  public List<Line> lines() {
    return lines;
  }

  /**
   * The rows with the target of this number. Those of other feeds are passed over, unless the feed
   * is null.
   */
  public PlantRows rows(@Nullable String feed, int target) {
    boolean timed =
        lines.stream().allMatch(line -> line.x.length == 0 || line.time != Message.NO_TIME);
    return new PlantRows(
        timed ? lines.stream().mapToLong(Line::time).toArray() : new long[0],
        lines.stream()
            .map(line -> feed == null || line.feed.equals(feed) ? line.x : new double[0])
            .toArray(double[][]::new),
        lines.stream()
            .mapToDouble(
                line -> target >= 0 && target < line.y.length ? line.y[target] : Double.NaN)
            .toArray());
  }

  /**
   * The table with four more columns for each target, whose names they begin with if there are
   * several.
   */
  public void write(OutputStream out, List<String> targets, List<List<Answer>> answers)
      throws IOException {
    List<String> further =
        targets.stream()
            .flatMap(
                target ->
                    Stream.of("predicted", "low", "high", "status")
                        .map(name -> targets.size() > 1 ? target + "_" + name : name))
            .toList();
    double[] ranges =
        answers.stream()
            .mapToDouble(
                own ->
                    SheetWriter.range(
                        own.stream()
                            .filter(answer -> answer.status() != Prediction.Status.UNFAMILIAR)
                            .flatMapToDouble(
                                answer -> DoubleStream.of(answer.low(), answer.high()))))
            .toArray();
    try (var csv = new SheetWriter(out, sheet, further)) {
      for (int i = 0; i < lines.size(); i++) {
        List<String> cells = csv.cells(Objects.requireNonNull(lines.get(i).row));
        for (int k = 0; k < targets.size(); k++) {
          Answer answer = answers.get(k).get(i);
          for (double value : new double[] {answer.y(), answer.low(), answer.high()}) {
            cells.add(csv.number(value, ranges[k]));
          }
          cells.add(answer.status().label());
        }
        csv.write(cells);
      }
    }
  }
}
