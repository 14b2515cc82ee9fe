package io.saddlestream.format.file.source;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Solution;
import io.saddlestream.format.Cells;
import io.saddlestream.linalg.Shape;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** A table of sensors as it was saved, kept to be written back with its gaps filled. */
public final class MatrixCopy {
  private final Sheet sheet;
  private final Grid grid;

  /** The column of w that each of the file's times has. */
  private final int[] places;

  /** With the file's times in the order in which w has them. */
  public MatrixCopy(Sheet sheet, Grid grid, int[] order) {
    places = new int[Math.max(grid.height(), grid.width())];
    IntStream.range(0, order.length).forEach(place -> places[order[place]] = place);
    this.sheet = sheet;
    this.grid = grid;
  }

  public long gaps() {
    return Arrays.stream(grid.values())
        .flatMapToDouble(Arrays::stream)
        .filter(Double::isNaN)
        .count();
  }

  /**
   * Writes the table. A sensor without any reading stays as it was.
   *
   * @param smoothed whether the measured values give way to the estimate too
   * @param marked whether each column gets another, with 1 where it was filled
   */
  public void write(
      OutputStream out, Estimate estimate, Layout layout, boolean smoothed, boolean marked)
      throws IOException {
    double[] w = layout.asSaved(bridged(estimate.solution(), estimate.shape()), estimate.shape());
    int width = grid.width();
    double[] ranges =
        Arrays.stream((layout.transposed() ? grid.transposed() : grid).values())
            .mapToDouble(sensor -> SheetWriter.range(Arrays.stream(sensor)))
            .toArray();
    List<String> marks =
        marked ? grid.columnNames().stream().map(name -> name + " filled").toList() : List.of();
    try (var csv = new SheetWriter(out, sheet, marks)) {
      for (int row = 0; row < grid.height(); row++) {
        Row saved = grid.rows().get(row);
        List<String> cells = csv.cells(saved);
        // A row that does not line up has readings, though nothing tells whose they are.
        boolean sound = saved.size() == sheet.width();
        for (int column = 0; column < width; column++) {
          double value =
              layout.transposed()
                  ? w[places[row] * width + column]
                  : w[row * width + places[column]];
          boolean gap = Double.isNaN(grid.values()[row][column]);
          boolean known =
              sound
                  && !Double.isNaN(value)
                  && !Cells.isCensored(saved.text(grid.columns()[column]));
          if (known && (gap || smoothed)) {
            cells.set(
                grid.columns()[column],
                csv.number(value, ranges[layout.transposed() ? column : row]));
          }
          if (marked) {
            cells.add(known && gap ? "1" : "0");
          }
        }
        csv.write(cells);
      }
    }
  }

  /**
   * The estimate with a straight line through the times that it leaves open, and level at the ends.
   */
  private static Solution bridged(Solution solution, Shape shape) {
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
    return new Solution(w, 0, solution.health(), solution.undeterminedRows(), new int[0]);
  }
}
