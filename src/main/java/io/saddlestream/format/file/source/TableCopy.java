package io.saddlestream.format.file.source;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.predict.Answer;
import io.saddlestream.feed.predict.PlantRows;
import io.saddlestream.format.Position;
import io.saddlestream.operator.Design;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.ResizableDoubleArray;
import org.jspecify.annotations.Nullable;

/**
 * A regression table's rows, kept to be learned from in their order and written back with their
 * predictions.
 */
public final class TableCopy {
  private final Sheet sheet;

  /** The rows' cells, if they are to be written back. */
  private final List<Row> cells = new ArrayList<>();

  // By column, since an object for each row would take as much room as its numbers.
  private final List<String> feeds = new ArrayList<>();
  private final List<double[]> x = new ArrayList<>();
  private final List<ResizableDoubleArray> y = new ArrayList<>();
  private final ResizableDoubleArray stddevs = new ResizableDoubleArray();
  private long[] times = new long[16];
  private long[] lines = new long[16];
  private boolean timed = true;

  public TableCopy(Sheet sheet, int targets) {
    this.sheet = sheet;
    IntStream.range(0, targets).forEach(unused -> y.add(new ResizableDoubleArray()));
  }

  /** Adds a row's numbers, with NaN for each that is missing. A rejected row has none. */
  public void add(
      Row row, String feed, long time, double[] predictors, double[] targets, double stddev) {
    int place = x.size();
    if (place == times.length) {
      times = Arrays.copyOf(times, 2 * place);
      lines = Arrays.copyOf(lines, 2 * place);
    }
    times[place] = time;
    lines[place] = row.line();
    timed &= predictors.length == 0 || time != Message.NO_TIME;
    feeds.add(place > 0 && feed.equals(feeds.get(place - 1)) ? feeds.get(place - 1) : feed);
    x.add(predictors);
    stddevs.addElement(stddev);
    for (int k = 0; k < y.size(); k++) {
      y.get(k).addElement(k < targets.length ? targets[k] : Double.NaN);
    }
    if (sheet.source().options().gaps) {
      cells.add(row);
    }
  }

  /**
   * The rows with the target of this number. Those of other feeds are passed over, unless the feed
   * is null.
   */
  public PlantRows rows(@Nullable String feed, int target) {
    var own = new double[x.size()][];
    var none = new double[0];
    Arrays.setAll(own, i -> feed == null || feeds.get(i).equals(feed) ? x.get(i) : none);
    return new PlantRows(
        Arrays.copyOf(times, timed ? own.length : 0),
        own,
        target >= 0 && target < y.size()
            ? y.get(target).getElements()
            : DoubleStream.generate(() -> Double.NaN).limit(own.length).toArray());
  }

  public Position.Line position(int place) {
    return sheet.source().at(lines[place]);
  }

  public double stddev(int place) {
    return stddevs.getElement(place);
  }

  /**
   * Some of the rows at these places as one measurement, with the time and the noise of the last.
   */
  public Measurement equations(PlantRows rows, int[] places, int from, int to) {
    int last = places[to - 1];
    int columns = rows.x()[last].length;
    double[] values = to - from == 1 ? rows.x()[last] : new double[(to - from) * columns];
    var readings = new double[to - from];
    for (int i = 0; i < readings.length; i++) {
      readings[i] = rows.y()[places[from + i]];
      if (readings.length > 1) {
        System.arraycopy(rows.x()[places[from + i]], 0, values, i * columns, columns);
      }
    }
    return new Measurement(
        feeds.get(last),
        times[last] == Message.NO_TIME ? 0 : times[last],
        new Design.Dense(readings.length, values),
        readings,
        stddev(last));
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
      for (int i = 0; i < x.size(); i++) {
        List<String> cells = csv.cells(this.cells.get(i));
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
