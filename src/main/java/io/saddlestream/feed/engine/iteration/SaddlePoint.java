package io.saddlestream.feed.engine.iteration;

import io.saddlestream.feed.rows.RowNumbers;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.linalg.Shape;
import java.util.Arrays;

/**
 * The previous estimate and the dual vector that goes with it.
 *
 * @param theta deflated and times the rows' weights, so that Xᵀθ survives a change of weights
 * @param rows the rows that θ belongs to
 * @param prox what an iterative prox carries from call to call, if the feed starts warm
 */
record SaddlePoint(
    double[] w,
    double intercept,
    long firstColumn,
    double[] theta,
    RowNumbers rows,
    double[] prox) {
  /** Of a rolling matrix, w moved along, with its newest column for those to come. */
  double[] shifted(Shape shape, long toColumn) {
    if (toColumn == firstColumn) {
      return w;
    }
    int width = shape.width();
    var moved = new double[w.length];
    for (int i = 0; i < moved.length; i++) {
      long source = Math.max(0, Math.min(width - 1, i % width + toColumn - firstColumn));
      moved[i] = w[i - i % width + (int) source];
    }
    return moved;
  }

  /** Rows that left have taken their θ with them, and new rows start at zero. */
  double[] carriedTheta(WeightedReadings readings, long firstFreshRow) {
    int[] sources = readings.numbers().positionsIn(rows, firstFreshRow);
    double[] weights = readings.weights();
    var carried = new double[sources.length];
    Arrays.setAll(
        carried, i -> sources[i] < 0 || weights[i] == 0 ? 0 : theta[sources[i]] / weights[i]);
    return carried;
  }
}
