package io.saddlestream.feed.diagnosis;

import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.linalg.Moments;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Tells whether a regression fits badly because its readings have an offset that it cannot take.
 */
final class MissingIntercept {
  /** The newest rows that are looked at, and the fewest that can show it. */
  private static final int ROWS = 256;

  private static final int FEWEST = 30;

  /** The share of the squared residual that a constant must explain. */
  private static final double SHARE = 0.5;

  private MissingIntercept() {}

  /**
   * Whether a constant explains much of what the predictions of w leave, even at their best scale.
   */
  static boolean shows(Horizon horizon, double[] w) {
    var rows = new ArrayList<double[]>();
    for (Horizon.Segment segment : horizon.from(Math.max(0, horizon.endRow() - ROWS)).segments()) {
      Design design = segment.measurement().design();
      double[] y = segment.measurement().y();
      for (int i = 0;
          i < y.length && (design instanceof Design.Dense || design instanceof Design.Sparse);
          i++) {
        if (!Double.isNaN(y[i])) {
          rows.add(new double[] {predicted(design, i, w), y[i]});
        }
      }
    }
    if (rows.size() < FEWEST) {
      return false;
    }
    var ones = new double[rows.size()];
    Arrays.fill(ones, 1);
    Moments moments = Moments.none(2).with(rows.toArray(double[][]::new), ones, 1);
    return left(moments, moments.mean()) < (1 - SHARE) * left(moments, new double[2]);
  }

  /** The mean squared residual of the best line through this point. */
  private static double left(Moments moments, double[] point) {
    double square = moments.product(0, 0, point);
    return moments.product(1, 1, point)
        - (square > 0 ? Math.pow(moments.product(0, 1, point), 2) / square : 0);
  }

  private static double predicted(Design design, int row, double[] w) {
    if (design instanceof Design.Sparse sparse) {
      return IntStream.range(sparse.offsets()[row], sparse.offsets()[row + 1])
          .mapToDouble(at -> sparse.values()[at] * w[sparse.indices()[at]])
          .sum();
    }
    return Vectors.dot(
        w,
        Arrays.copyOfRange(((Design.Dense) design).values(), row * w.length, (row + 1) * w.length));
  }
}
