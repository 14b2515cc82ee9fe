package io.saddlestream.format.file.source;

import io.saddlestream.feed.Solution;
import io.saddlestream.linalg.Shape;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a file says of w, so that an estimate can be shown and saved in the file's own terms.
 *
 * @param shape null if only the messages themselves can tell
 * @param rowNames of w's rows; empty if they have none
 * @param columnNames of w's columns, which for a table are its predictors; empty if they have none
 * @param transposed whether w's rows are the file's columns
 * @param firstIndex the number by which the file calls w's first entry
 */
public record Layout(
    Kind kind,
    @Nullable Shape shape,
    List<String> rowNames,
    List<String> columnNames,
    boolean transposed,
    int firstIndex) {

  /** What a file holds. */
  public enum Kind {
    TABLE,
    LIBSVM,
    JSONL,
    MATRIX,
    IMAGE,
    SIGNAL,
    SINOGRAM,
    KSPACE;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** What the file calls an entry of a vector: its name, or else its number. */
  public String name(int index) {
    return index < columnNames.size()
        ? columnNames.get(index)
        : Integer.toString(firstIndex + index);
  }

  /** A layout without names. */
  public static Layout of(Kind kind, @Nullable Shape shape) {
    return new Layout(kind, shape, List.of(), List.of(), false, 0);
  }

  /** w the way round that the file had it, with NaN where it is undetermined. */
  public double[] asSaved(Solution solution, Shape shape) {
    int height = shape.height();
    int width = shape.width();
    BitSet blindRows = setOf(solution.undeterminedRows());
    BitSet blindColumns = setOf(solution.undeterminedColumns());
    double[] saved = new double[height * width];
    for (int row = 0; row < height; row++) {
      for (int column = 0; column < width; column++) {
        saved[transposed ? column * height + row : row * width + column] =
            blindRows.get(row) || blindColumns.get(column)
                ? Double.NaN
                : solution.w()[row * width + column];
      }
    }
    return saved;
  }

  private static BitSet setOf(int[] indices) {
    var set = new BitSet();
    Arrays.stream(indices).forEach(set::set);
    return set;
  }
}
