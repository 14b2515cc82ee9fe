package io.saddlestream.feed.engine;

import io.saddlestream.feed.features.PosedProblem;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.kind.Designs;
import java.util.stream.IntStream;

/** The rows and columns of a matrix that have no reading, and that the data cannot determine. */
public record Coverage(int[] unseenRows, int[] unseenColumns) {
  public static final Coverage WHOLE = new Coverage(new int[0], new int[0]);

  /** Only cells and sharp frames read entries one by one; other rows may bear on any entry. */
  public static Coverage of(Instrument instrument, PosedProblem window) {
    Shape shape = instrument.shape();
    if (!shape.isMatrix()
        || !window.horizon().segments().stream()
            .allMatch(each -> Designs.readsEntries(each.measurement().design(), instrument))) {
      return WHOLE;
    }
    var seen = new double[shape.size()];
    window.x().adjoint(window.readings().weights(), seen);
    var rows = new boolean[shape.height()];
    var columns = new boolean[shape.width()];
    for (int i = 0, at = 0; i < rows.length; i++) {
      for (int j = 0; j < columns.length; j++, at++) {
        rows[i] |= seen[at] != 0;
        columns[j] |= seen[at] != 0;
      }
    }
    return new Coverage(unseen(rows), unseen(columns));
  }

  private static int[] unseen(boolean[] seen) {
    return IntStream.range(0, seen.length).filter(i -> !seen[i]).toArray();
  }
}
