package io.saddlestream.feed.screen;

import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.LinearOperator;
import java.util.Arrays;

/** The spreads of the columns of explicit rows, by which their weights' effects compare. */
final class ColumnScales {

  private ColumnScales() {}

  /** Of each column of explicit rows: about its mean, if an intercept takes that up. */
  static double[] spreads(LinearOperator x, boolean intercept) {
    var column = new double[x.rows()];
    var spreads = new double[x.columns()];
    for (int j = 0; j < spreads.length; j++) {
      x.column(j, column);
      // Measured from the first row, a constant column has no spread at all, whatever the rounding.
      double first = intercept ? column[0] : 0;
      Arrays.setAll(column, i -> column[i] - first);
      double mean = intercept ? Vectors.mean(column) : 0;
      Arrays.setAll(column, i -> column[i] - mean);
      spreads[j] = Vectors.norm(column) / Math.sqrt(column.length);
    }
    return spreads;
  }
}
