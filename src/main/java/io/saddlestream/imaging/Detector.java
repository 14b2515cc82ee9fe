package io.saddlestream.imaging;

import io.saddlestream.linalg.Medians;
import io.saddlestream.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The faults of a CT detector, as a sample of its views shows them.
 *
 * @param offsets of each bin, as {@link BadBins#offsets} gives them; empty if none is looked for
 * @param tallestSpike a single reading that stands out further is a zinger
 */
public record Detector(double[] offsets, double tallestSpike, LostViews lost) {
  /** Leaves every reading as it is. */
  public static final Detector SOUND =
      new Detector(new double[0], Double.POSITIVE_INFINITY, LostViews.NONE);

  /** A zinger stands out by so many noise levels. */
  private static final double ZINGER = 8;

  /** A wire or a thin wall makes spikes in most views, and a zinger is this much taller. */
  private static final double TALLER = 3;

  /**
   * A view without its faults.
   *
   * @param zingers the bins that were set aside in this view alone
   * @param badBins how many readings came from bad bins
   */
  public record Cleaned(double[] y, int[] zingers, int badBins) {}

  /** From views of one length, their axis's bin, and their noise or NaN. */
  public static Detector of(List<Profile> sample, double centre, double stddev, LostViews lost) {
    double peak = Profile.usualPeak(sample);
    // Views without noise still have their pixels' error.
    double level = Math.max(Double.isNaN(stddev) ? 0 : stddev, 1e-3 * peak);
    double[] offsets = BadBins.offsets(sample, centre, level);
    double usual =
        Medians.of(sample.stream().mapToDouble(view -> tallest(view, offsets)).toArray());
    // If most views have a zinger, it is still told by its size.
    double limit = sample.size() < 3 ? peak / 2 : Math.min(TALLER * usual, peak / 2);
    return new Detector(offsets, Math.max(ZINGER * level, limit), lost);
  }

  private static double tallest(Profile view, double[] offsets) {
    double tallest = 0;
    for (int bin = 0; bin < offsets.length; bin++) {
      double spike = offsets[bin] == 0 ? Math.abs(view.spike(bin)) / view.soundNoise(bin) : 0;
      tallest = spike > tallest ? spike : tallest;
    }
    return tallest;
  }

  /** With its bad bins corrected or left out, which is quicker than {@link #clean}. */
  public Profile corrected(Profile raw) {
    double[] y = raw.y().clone();
    if (offsets.length == y.length) {
      Vectors.addScaled(y, -1, offsets);
    }
    return new Profile(raw.degrees(), y, raw.noise());
  }

  /** Bad bins are corrected or left out, and zingers and lost views are left out. */
  public Cleaned clean(Profile raw) {
    if (offsets.length != raw.y().length) {
      return new Cleaned(raw.y(), new int[0], 0);
    }
    if (lost.contains(raw)) {
      var none = new double[offsets.length];
      Arrays.fill(none, Double.NaN);
      return new Cleaned(
          none,
          IntStream.range(0, none.length).filter(bin -> !Double.isNaN(raw.y()[bin])).toArray(),
          0);
    }
    var view = new Profile(raw.degrees(), raw.y().clone(), raw.noise());
    int badBins = 0;
    for (int bin = 0; bin < offsets.length; bin++) {
      boolean blind = Double.isInfinite(view.relativeNoise(bin));
      badBins += blind || (offsets[bin] != 0 && !Double.isNaN(raw.y()[bin])) ? 1 : 0;
      view.y()[bin] -= offsets[bin];
    }
    int[] zingers =
        IntStream.range(0, offsets.length)
            .filter(
                bin ->
                    offsets[bin] == 0
                        && Math.abs(view.spike(bin)) > tallestSpike * view.soundNoise(bin))
            .toArray();
    for (int bin : zingers) {
      view.y()[bin] = Double.NaN;
    }
    return new Cleaned(view.y(), zingers, badBins);
  }
}
