package io.saddlestream.format.file.container;

import io.saddlestream.feed.Message;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.DataFile;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.Loaded;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The listed entries of a matrix, counted from 0 and in any order. */
public record SparseMatrix(int height, int width, int[] rows, int[] columns, double[] values) {
  public static SparseMatrix of(
      int height, int width, int[] rows, int[] columns, double[] values, Source source)
      throws BadFileException {
    if (height < 1
        || width < 1
        || height > Libraries.MOST_VALUES
        || width > source.limits().unknowns()) {
      throw source.error(
          "is %d x %d, and may have from 1 to 2^27 rows, and up to limits.unknowns columns"
              .formatted(height, width));
    }
    for (int i = 0; i < values.length; i++) {
      if (rows[i] < 0 || rows[i] >= height || columns[i] < 0 || columns[i] >= width) {
        throw source.error(
            "its entry number %d lies outside its %d x %d".formatted(i + 1, height, width));
      }
    }
    return new SparseMatrix(height, width, rows, columns, values);
  }

  /** The whole grid, with this value where none is listed. Repeated entries add up. */
  public Sheet sheet(double unlisted, Source source) throws BadFileException {
    Libraries.checkValues((long) height * width, source);
    double[][] grid = new double[height][width];
    Arrays.stream(grid).forEach(row -> Arrays.fill(row, unlisted));
    for (int i = 0; i < values.length; i++) {
      double before = grid[rows[i]][columns[i]];
      grid[rows[i]][columns[i]] = Double.isNaN(before) ? values[i] : before + values[i];
    }
    return Sheet.ofNumbers(source, grid);
  }

  /** One sparse equation for each row. */
  public DataFile equations(double[] y, Source source) throws BadFileException {
    if (y.length != height) {
      throw source.error(
          "has %s, and y has %s"
              .formatted(Words.count(height, "row"), Words.count(y.length, "reading")));
    }
    var byRow = new ArrayList<SortedMap<Integer, Double>>();
    IntStream.range(0, height).forEach(row -> byRow.add(new TreeMap<>()));
    for (int i = 0; i < values.length; i++) {
      byRow.get(rows[i]).merge(columns[i], values[i], Double::sum);
    }
    Iterator<Entry> entries =
        IntStream.range(0, height)
            .mapToObj(row -> equation(row + 1, byRow.get(row), y[row], source))
            .iterator();
    return new Loaded(
        new Layout(Layout.Kind.LIBSVM, Shape.vector(width), List.of(), List.of(), false, 1),
        entries);
  }

  private static Entry equation(int row, SortedMap<Integer, Double> x, double y, Source source) {
    if (Double.isNaN(y)) {
      return new Entry.Refused("y: the value is missing", "", source.at(row));
    }
    var design =
        new Design.Sparse(
            new int[] {0, x.size()},
            x.keySet().stream().mapToInt(j -> j).toArray(),
            x.values().stream().mapToDouble(v -> v).toArray());
    return source.measurement(row, Message.NO_TIME, design, new double[] {y});
  }
}
