package io.saddlestream.feed.engine.gram;

import io.saddlestream.feed.screen.Residuals;
import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Moments;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The differences of successive rows, summed up. With the rows' own sums they give generalized
 * least squares for noise of any correlation from row to row. Immutable.
 *
 * @param last the newest row that was used; empty at first
 */
record RowSteps(Moments moments, double[] last) {
  static RowSteps none(int length) {
    return new RowSteps(Moments.none(length), new double[0]);
  }

  RowSteps with(TableRows table, double fade) {
    double[][] steps = table.rows().clone();
    double[] precisions = table.precisions().clone();
    double[] before = last;
    for (int i = 0; i < steps.length; i++) {
      if (precisions[i] > 0) {
        steps[i] = steps[i].clone();
        for (int j = 0; j < before.length; j++) {
          steps[i][j] -= before[j];
        }
        precisions[i] = before.length == 0 ? 0 : precisions[i];
        before = table.rows()[i];
      }
    }
    return new RowSteps(moments.with(steps, precisions, fade), before);
  }

  /** The rows, whitened if the residuals of w are correlated. */
  Moments whiten(Moments rows, double[] w, double[] origin) {
    double rho = 1 - moments.residualVariance(w) / (2 * rows.residualVariance(w));

    return rho > Residuals.CORRELATED && rho * Math.sqrt(moments.rows()) > Residuals.BEYOND_CHANCE
        ? rows.whitened(moments, Math.min(rho, Residuals.MOST_CORRELATION), origin)
        : rows;
  }

  void write(DataOutput out) throws IOException {
    moments.write(out);
    Binary.write(last, out);
  }

  static RowSteps read(DataInput in) throws IOException {
    return new RowSteps(Moments.read(in), Binary.doubles(in));
  }
}
