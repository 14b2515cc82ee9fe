package io.saddlestream.feed.features;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.mri.Density;
import java.util.Arrays;

/**
 * Weights that even out the dual steps of rows which differ by their nature. They leave the
 * solutions of Xw = y as they are, and change what the path fits first.
 */
final class RowBalance {
  /** A count's variance is taken from the mean over so many pixels on each side. */
  private static final int REACH = 3;

  /** To which this share of the mean count is added, since the dark is never known to be black. */
  private static final double FLOOR = 0.05;

  private RowBalance() {}

  /** Each up to 1; empty if the rows are all alike. */
  static double[] of(Model model, Horizon horizon, WeightedReadings readings) {
    double[] weights;
    if (model.formulation().countsPhotons() && RowKind.of(horizon.segments()) == RowKind.FRAMES) {
      weights = ofCounts(model.shape(), readings);
    } else if (horizon.segments().stream()
            .anyMatch(each -> each.measurement().design() instanceof Design.Trajectory)
        && horizon.segments().stream()
            .map(each -> each.measurement().design())
            .allMatch(
                each -> each instanceof Design.Trajectory || each instanceof Design.Fourier)) {
      double[] density =
          Density.of(
              model.shape(),
              Design.Trajectory.of(horizon.parts().stream().map(Part::design).toList()));
      weights = new double[readings.y().length];
      int each = weights.length / density.length;

      Arrays.setAll(weights, i -> 1 / Math.sqrt(density[i / each]));
    } else {
      return new double[0];
    }
    Vectors.scale(weights, 1 / Vectors.maxAbs(weights));
    return weights;
  }

  /**
   * A step of 1/stddev smooths each region in proportion to its noise; 1/variance smooths the
   * bright too much.
   */
  private static double[] ofCounts(Shape shape, WeightedReadings readings) {
    double[] sums = smoothed(readings.y(), shape);
    double[] counts =
        smoothed(Arrays.stream(readings.weights()).map(Math::signum).toArray(), shape);
    double floor = Math.max(Double.MIN_NORMAL, FLOOR * readings.mean(readings.y()));
    Arrays.setAll(
        sums, i -> 1 / Math.sqrt(Math.sqrt(floor + (sums[i] > 0 ? sums[i] / counts[i] : 0))));
    return sums;
  }

  /** Each frame's sums over squares, which end at its border. */
  private static double[] smoothed(double[] frames, Shape shape) {
    return sums(sums(frames, 1, shape.width()), shape.width(), shape.height());
  }

  private static double[] sums(double[] values, int stride, int length) {
    var sums = new double[values.length];
    for (int i = 0; i < sums.length; i++) {
      int place = i / stride % length;
      for (int step = Math.max(-REACH, -place);
          step <= Math.min(REACH, length - 1 - place);
          step++) {
        sums[i] += values[i + step * stride];
      }
    }
    return sums;
  }
}
