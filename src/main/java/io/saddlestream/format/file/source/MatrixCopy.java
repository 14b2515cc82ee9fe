package io.saddlestream.format.file.source;

import io.saddlestream.feed.Band;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Solution;
import io.saddlestream.format.Cells;
import io.saddlestream.linalg.Shape;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A table of sensors, kept to be written back with its gaps filled.
 *
 * @param grid the way round that they were saved
 * @param places for each time of the grid, its column in w; −1 if it has none
 */
public record MatrixCopy(Sheet sheet, Grid grid, int[] places) {

  /**
   * Writes the table, with the estimate's intervals if it has any. A sensor without any reading
   * stays as it was.
   *
   * @param smoothed whether the measured values give way to the estimate too
   * @param marked whether each column gets another, with 1 where it was filled
   * @return how many gaps were filled
   */
  public long write(
      OutputStream out, Estimate estimate, Layout layout, boolean smoothed, boolean marked)
      throws IOException {
    Solution solution = estimate.solution();
    double[] w = bridged(solution, estimate.shape());
    Band band = solution.band();
    double[] ranges =
        Arrays.stream((layout.transposed() ? grid.transposed() : grid).values())
            .mapToDouble(MatrixCopy::range)
            .toArray();
    var names = new ArrayList<String>();
    grid.columnNames().stream().filter(name -> marked).forEach(name -> names.add(name + " filled"));
    grid.columnNames().stream()
        .filter(name -> !band.isEmpty())
        .forEach(name -> names.addAll(List.of(name + "_low", name + "_high")));
    long filled = 0;
    try (var csv = new SheetWriter(out, sheet, names)) {
      for (int row = 0; row < grid.height(); row++) {
        Row saved = grid.rows().get(row);
        List<String> cells = csv.cells(saved);
        // A row that does not line up has readings, though nothing tells whose they are.
        boolean sound = saved.size() == sheet.width();
        var ends = new ArrayList<String>();
        for (int column = 0; column < grid.width(); column++) {
          int sensor = layout.transposed() ? column : row;
          int place = places[layout.transposed() ? row : column];
          int cell = sensor * estimate.shape().width() + place;
          int at = grid.columns()[column];
          boolean gap = Double.isNaN(grid.values()[row][column]);
          boolean known =
              sound && place >= 0 && !Double.isNaN(w[cell]) && !Cells.isCensored(saved.text(at));
          if (known && (gap || smoothed)) {
            cells.set(at, csv.number(w[cell], ranges[sensor]));
          }
          filled += known && gap ? 1 : 0;
          if (marked) {
            cells.add(known && gap ? "1" : "0");
          }
          if (!band.isEmpty()) {
            ends.add(
                !known
                    ? ""
                    : gap
                        ? csv.number(Math.min(w[cell], band.low()[cell]), ranges[sensor])
                        : cells.get(at));
            ends.add(
                !known
                    ? ""
                    : gap
                        ? csv.number(Math.max(w[cell], band.high()[cell]), ranges[sensor])
                        : cells.get(at));
          }
        }
        cells.addAll(ends);
        csv.write(cells);
      }
    }
    return filled;
  }

  /**
   * The range that sets a fill's decimals. It has no fewer than the readings, or a counter could
   * seem to fall.
   */
  private static double range(double[] readings) {
    int decimals =
        Arrays.stream(readings)
            .filter(Double::isFinite)
            .limit(1000)
            .mapToInt(value -> BigDecimal.valueOf(value).stripTrailingZeros().scale())
            .max()
            .orElse(0);
    double range = SheetWriter.range(Arrays.stream(readings));
    return Math.min(range, Math.max(range / 1e5, Math.pow(10, 4 - decimals)));
  }

  /**
   * The estimate with a straight line through the times that it leaves open, level at the ends, and
   * NaN for a sensor that it leaves open.
   */
  private static double[] bridged(Solution solution, Shape shape) {
    int width = shape.width();
    var known = new BitSet();
    known.set(0, width);
    Arrays.stream(solution.undeterminedColumns()).forEach(known::clear);
    double[] w = solution.w().clone();
    for (int open : solution.undeterminedColumns()) {
      int before = known.previousSetBit(open);
      int after = known.nextSetBit(open);
      int from = before < 0 ? after : before;
      int to = after < 0 ? before : after;
      double share = from == to ? 0 : (double) (open - from) / (to - from);
      for (int start = 0; start < w.length; start += width) {
        w[start + open] = w[start + from] + share * (w[start + to] - w[start + from]);
      }
    }
    Arrays.stream(solution.undeterminedRows())
        .forEach(sensor -> Arrays.fill(w, sensor * width, (sensor + 1) * width, Double.NaN));
    return w;
  }
}
