package io.saddlestream.feed.screen;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.linalg.Medians;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import io.saddlestream.solver.Stop;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * Reads the noise off spokes and spiral arms that come without a level. Where samples lie closer
 * than the image needs, the signal is smooth along them, and a high difference leaves only noise.
 */
final class SpokeScreen implements Screen {
  /** Of this order it leaves a hundredth of a signal that fills the field of view. */
  private static final int ORDER = 16;

  private static final double[] DIFFERENCE =
      IntStream.rangeClosed(0, ORDER)
          .mapToDouble(
              k -> (k % 2 == 0 ? 1 : -1) * CombinatoricsUtils.binomialCoefficientDouble(ORDER, k))
          .toArray();

  /** Neighbouring samples must be within this many frequencies of each other. */
  private static final double CLOSE = 0.55;

  /** The noise is read from the newest so many differences, and not from fewer than the least. */
  private static final int ENOUGH = 1 << 14;

  private static final int FEWEST = 200;

  @Override
  public ScreenedRows apply(ScreenContext context, ScreenedRows rows) {
    Model model = context.model();
    Horizon horizon = rows.horizon();
    if (horizon.totals().hasLevel()
        || !(model.stop() instanceof Stop.Auto)
        || horizon.fresh().stream()
            .noneMatch(each -> each.measurement().design() instanceof Design.Trajectory)) {
      return rows;
    }
    List<Horizon.Segment> all = horizon.segments();
    double[] differences =
        IntStream.range(0, all.size())
            .mapToObj(i -> all.get(all.size() - 1 - i).measurement())
            .flatMapToDouble(SpokeScreen::differences)
            .limit(ENOUGH)
            .toArray();
    double noise =
        differences.length < FEWEST
            ? Double.NaN
            : Medians.deviation(differences) / Vectors.norm(DIFFERENCE);
    return noise > 0 ? new ScreenedRows(horizon, null, noise) : rows;
  }

  private static DoubleStream differences(Measurement spoke) {
    if (!(spoke.design() instanceof Design.Trajectory at)) {
      return DoubleStream.empty();
    }
    int parts = spoke.y().length / at.rows().length;
    return IntStream.range(0, at.rows().length / DIFFERENCE.length)
        .map(run -> run * DIFFERENCE.length)
        .filter(first -> areClose(at, first))
        // The outer half has the least signal to leak through.
        .filter(
            first ->
                2 * radius(at, first + ORDER / 2)
                    > Math.max(radius(at, 0), radius(at, at.rows().length - 1)))
        .flatMap(first -> IntStream.range(first * parts, (first + 1) * parts))
        .mapToDouble(
            from ->
                IntStream.range(0, DIFFERENCE.length)
                    .mapToDouble(k -> DIFFERENCE[k] * spoke.y()[from + k * parts])
                    .sum());
  }

  private static double radius(Design.Trajectory at, int sample) {
    return Math.hypot(at.rows()[sample], at.columns()[sample]);
  }

  private static boolean areClose(Design.Trajectory at, int first) {
    return IntStream.range(first + 1, first + DIFFERENCE.length)
        .allMatch(
            i ->
                Math.hypot(at.rows()[i] - at.rows()[i - 1], at.columns()[i] - at.columns()[i - 1])
                    <= CLOSE);
  }
}
