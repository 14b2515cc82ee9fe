package io.saddlestream.feed.engine.tracker;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.engine.Report;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.feed.screen.Scan;
import io.saddlestream.imaging.HotPixels;
import io.saddlestream.imaging.Overhang;
import io.saddlestream.imaging.Profile;
import io.saddlestream.linalg.Medians;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.kind.Designs;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An imaging window's own readings, without their faults and with the noise that they really have.
 *
 * @param y 0 where a reading is missing
 * @param weights 0 there, and otherwise up to 1
 * @param variances of the noise; NaN if it is neither reported nor shown
 * @param reported the noise of a typical reading; NaN if there is no level
 * @param mismatched whether the readings contradict the reported noise, and so overrule it
 * @param overhang by which the views were continued; or null
 * @param zingers the numbers of the rows that were set aside one by one
 * @param badBins how many readings came from bad detector bins
 */
record ImageRows(
    double[] y,
    double[] weights,
    double[] variances,
    double reported,
    boolean mismatched,
    @Nullable Overhang overhang,
    long[] zingers,
    int badBins) {
  // Ratios of what the readings show to the reported noise, beyond which the report is wrong.
  private static final double OVERSTATED = 0.4;
  private static final double UNDERSTATED = 3;

  /** As a share of the mean count. */
  private static final double DARK = 0.2;

  /** With what the previous estimate predicts of them. The scan is null unless they are views. */
  static ImageRows of(
      Model model,
      Horizon horizon,
      List<Horizon.Segment> segments,
      @Nullable Scan scan,
      double[] predicted) {
    Scan.Cleaned cleaned =
        scan == null ? new Scan.Cleaned(segments, new long[0], 0) : scan.clean(segments);
    var y = new double[predicted.length];
    var levels = new double[y.length];
    var relative = new double[y.length];
    double fromDelta = horizon.delta() / Math.sqrt(horizon.totals().readings());
    int row = 0;
    for (Horizon.Segment segment : cleaned.segments()) {
      Measurement m = segment.measurement();
      double[] noise = Double.isNaN(fromDelta) ? Designs.noise(m.design()) : null;
      for (int i = 0; i < m.y().length; i++, row++) {
        y[row] = m.y()[i];
        levels[row] = Double.isNaN(fromDelta) ? segment.stddev() : fromDelta;
        relative[row] = noise == null ? 1 : noise[i];
      }
    }
    if (model.formulation().countsPhotons()) {
      // A count's variance is what it is expected to be, and no pixel is known to be black.
      double mean = Math.max(Double.MIN_NORMAL, Vectors.mean(predicted));
      Arrays.setAll(
          relative, i -> Math.sqrt((Math.max(0, predicted[i]) / mean + DARK) / (1 + DARK)));
    }
    double reported =
        Medians.of(
            cleaned.segments().stream()
                .mapToDouble(each -> Double.isNaN(fromDelta) ? each.stddev() : fromDelta)
                .toArray());
    var residual = new double[y.length];
    Arrays.setAll(residual, i -> (y[i] - predicted[i]) / relative[i]);
    boolean frames = RowKind.of(segments) == RowKind.FRAMES;
    // What is rough in the residual is noise, since the estimate has taken the scene's own texture.
    double shown =
        scan != null || frames
            ? Profile.stddev(List.of(new Profile(0, residual, null)))
            : Double.NaN;
    // An object that moves makes the residual rough too, and a rough object the views.
    shown =
        scan != null && (scan.stddev() < shown || Double.isNaN(reported)) ? scan.stddev() : shown;
    boolean overstated =
        y.length >= 100 && Medians.deviation(thinned(residual)) < OVERSTATED * reported;
    boolean mismatched = overstated || (scan != null && shown > UNDERSTATED * reported);
    double level =
        overstated && Double.isNaN(shown)
            ? Medians.deviation(thinned(residual))
            : mismatched || Double.isNaN(reported) ? shown : reported;
    Arrays.setAll(
        levels, i -> relative[i] * (mismatched || Double.isNaN(levels[i]) ? level : levels[i]));

    long[] zingers = cleaned.zingers();
    if (frames && model.formulation().screens()) {
      long first = segments.get(0).firstRow();
      int[] wrong = HotPixels.find(model.shape(), y, residual, shown > level ? shown : level);
      Arrays.stream(wrong).forEach(i -> y[i] = Double.NaN);
      zingers = Arrays.stream(wrong).mapToLong(i -> first + i).toArray();
    }
    var weights = new double[y.length];
    double typical = Medians.of(thinned(levels));
    for (int i = 0; i < y.length; i++) {
      weights[i] =
          Double.isNaN(y[i]) ? 0 : levels[i] > typical && typical > 0 ? typical / levels[i] : 1;
      y[i] = Double.isNaN(y[i]) ? 0 : y[i];
      levels[i] *= levels[i];
    }
    return new ImageRows(
        y,
        weights,
        levels,
        reported,
        mismatched,
        scan == null ? null : scan.overhang(),
        zingers,
        cleaned.badBins());
  }

  /** Enough of the values for a median. */
  private static double[] thinned(double[] values) {
    int step = values.length / 2000 | 1;
    var few = new double[(values.length + step - 1) / step];
    Arrays.setAll(few, i -> values[i * step]);
    return few;
  }

  int count() {
    return Vectors.nonZeros(weights);
  }

  double stddev() {
    double sum = 0;
    for (int i = 0; i < y.length; i++) {
      sum += weights[i] > 0 ? variances[i] : 0;
    }
    return Math.sqrt(sum / count());
  }

  /** The noise over the readings' range. */
  double noiseOverRange() {
    double ratio = stddev() / (2 * Vectors.spread(y, Vectors.mean(y)));
    return Double.isNaN(ratio) ? 0 : ratio;
  }

  /** Over the readings that were measured, under their weights. */
  double rmse(double[] fitted) {
    double sum = 0;
    double total = 0;
    for (int i = 0; i < y.length; i++) {
      double share = overhang == null || overhang.isMeasured(i) ? weights[i] * weights[i] : 0;
      sum += share * (fitted[i] - y[i]) * (fitted[i] - y[i]);
      total += share;
    }
    return Math.sqrt(sum / total);
  }

  /**
   * @param error stands for the noise where that is neither reported nor shown
   */
  Report.Noise noise(double error) {
    double stddev = stddev();
    double seen = Double.isNaN(stddev) ? error : stddev * stddev;
    return mismatched
        ? Report.Noise.told(reported * reported, seen, 0)
        : Report.Noise.unchecked(seen, seen);
  }
}
