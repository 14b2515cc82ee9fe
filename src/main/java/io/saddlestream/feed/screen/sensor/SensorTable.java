package io.saddlestream.feed.screen.sensor;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.linalg.Medians;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A horizon of cells as sensors by time.
 *
 * @param values the mean of a cell's readings; NaN in a gap
 * @param cells for each of the horizon's rows, its place in w
 * @param times of each column: that of its earliest message, or else in step with the others
 * @param interval the usual time from one column to the next; NaN unless the times rise with them
 * @param repeats whether any cell was read twice
 */
public record SensorTable(
    double[][] values,
    int[] cells,
    long firstColumn,
    long[] times,
    double interval,
    boolean repeats) {
  private static final double DAY = 86_400_000;

  /** A cycle is of use if the table holds it so many times, in so many columns or more. */
  private static final int LEAST_CYCLES = 3;

  private static final int SHORTEST_CYCLE = 4;

  /** Of a horizon whose rows are all cells. */
  public static SensorTable of(Shape shape, Horizon horizon) {
    int width = shape.width();
    var values = new double[shape.height()][width];
    Arrays.stream(values).forEach(series -> Arrays.fill(series, Double.NaN));
    var cells =
        new int[horizon.segments().stream().mapToInt(each -> each.measurement().y().length).sum()];
    var counts = new int[shape.size()];
    var times = new long[width];
    Arrays.fill(times, Long.MAX_VALUE);
    boolean repeats = false;
    int row = 0;
    for (Horizon.Segment segment : horizon.segments()) {
      var design = (Design.Cells) segment.measurement().design();
      double[] y = segment.measurement().y();
      for (int i = 0; i < y.length; i++, row++) {
        int t = (int) (design.columns()[i] - horizon.firstColumn());
        double[] series = values[design.rows()[i]];
        cells[row] = design.rows()[i] * width + t;
        times[t] = Math.min(times[t], segment.measurement().time());
        if (!Double.isNaN(y[i])) {
          int count = ++counts[cells[row]];
          series[t] = count == 1 ? y[i] : series[t] + (y[i] - series[t]) / count;
          repeats |= count > 1;
        }
      }
    }
    return new SensorTable(values, cells, horizon.firstColumn(), times, complete(times), repeats);
  }

  /** Gives a time to each column that has none, and returns the interval. */
  private static double complete(long[] times) {
    int[] known =
        IntStream.range(0, times.length).filter(t -> times[t] != Long.MAX_VALUE).toArray();
    double[] steps =
        IntStream.range(1, known.length)
            .mapToDouble(
                i -> (double) (times[known[i]] - times[known[i - 1]]) / (known[i] - known[i - 1]))
            .toArray();
    double interval =
        10 * Arrays.stream(steps).filter(step -> step > 0).count() >= 9L * steps.length
            ? Medians.of(steps)
            : Double.NaN;
    for (int t = 0, last = known[0]; t < times.length; t++) {
      last = times[t] == Long.MAX_VALUE ? last : t;
      times[t] = times[last] + Math.round((t - last) * interval);
    }
    return interval;
  }

  public int height() {
    return values.length;
  }

  public int width() {
    return times.length;
  }

  /** Where a column that is counted as the feed does lies in this table, or else the nearer end. */
  int place(long column) {
    return (int) Math.max(0, Math.min(width(), column - firstColumn));
  }

  /** The columns in a day; 0 if the times are not real, or a day is no use. */
  public int day() {
    return cycle(DAY);
  }

  public int week() {
    return cycle(7 * DAY);
  }

  private int cycle(double millis) {
    double columns = millis / interval;
    return columns >= SHORTEST_CYCLE
            && LEAST_CYCLES * columns <= width()
            && Math.abs(columns / Math.rint(columns) - 1) < 0.01
        ? (int) Math.rint(columns)
        : 0;
  }

  /** The number of columns up to the last that has a reading. */
  public int end() {
    int end = 0;
    for (int i = cells.length - 1; i >= 0 && end < width(); i--) {
      end = Math.max(end, cells[i] % width() + 1);
    }
    return end;
  }

  /** The same rows, where each cell that differs in {@code others} reads as it does there. */
  public Horizon rewrite(Horizon horizon, double[][] others) {
    if (Arrays.equals(values, others)) {
      return horizon;
    }
    var segments = new ArrayList<Horizon.Segment>(horizon.segments().size());
    int row = 0;
    for (Horizon.Segment segment : horizon.segments()) {
      Measurement m = segment.measurement();
      double[] y = m.y();
      for (int i = 0; i < y.length; i++, row++) {
        double other = others[cells[row] / width()][cells[row] % width()];
        if (other != values[cells[row] / width()][cells[row] % width()] && !Double.isNaN(y[i])) {
          y = y == m.y() ? y.clone() : y;
          y[i] = other;
        }
      }
      segments.add(
          y == m.y()
              ? segment
              : new Horizon.Segment(
                  segment.firstRow(),
                  new Measurement(m.feed(), m.time(), m.design(), y, m.stddev()),
                  segment.stddev()));
    }
    return new Horizon(segments, horizon.firstFreshRow(), horizon.delta(), firstColumn, 0);
  }

  public SensorTable with(double[][] others) {
    return new SensorTable(others, cells, firstColumn, times, interval, repeats);
  }
}
