package io.saddlestream.imaging;

import io.saddlestream.linalg.Medians;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds the detector bins that would draw rings. An object's features wander along the detector as
 * it turns; a fault stays in its bin. A feature that is centred on the axis stays too, but shows
 * alike on both sides of the axis.
 */
final class BadBins {
  private static final int FEWEST_VIEWS = 5;

  /** More neighbouring bins that are off together are {@link Stripes}. */
  private static final int WIDEST = 3;

  /** An offset counts from so many of its standard errors. */
  private static final double SIGNIFICANT = 5;

  /** A median's standard error over a mean's. */
  private static final double MEDIAN_ERROR = 1.25;

  /** An offset beyond so many noise levels cannot be known well enough to be subtracted. */
  private static final double LARGE = 3;

  /** Each side alone, or else the mirrored bin, must show this share of the offset. */
  private static final double SHARE = 0.35;

  /**
   * An erratic bin is this many times as rough as the noise and as others, in this share of the
   * views.
   */
  private static final double ERRATIC = 4;

  private static final double OFTEN = 0.2;
  private static final int ENOUGH_VIEWS = 32;

  private final List<Profile> views;
  private final double centre;
  private final double stddev;
  private final double[] offsets;

  /** The mean of the views, which tells cheaply where medians are worth taking. */
  private final Profile mean;

  private BadBins(List<Profile> views, double centre, double stddev) {
    this.views = views;
    this.centre = centre;
    this.stddev = stddev;
    offsets = new double[views.get(0).y().length];
    var sums = new double[offsets.length];
    var counts = new int[offsets.length];
    for (Profile view : views) {
      for (int bin = 0; bin < sums.length; bin++) {
        if (!Double.isNaN(view.y()[bin])) {
          sums[bin] += view.y()[bin];
          counts[bin]++;
        }
      }
    }
    Arrays.setAll(sums, bin -> sums[bin] / counts[bin]);
    mean = new Profile(0, sums, null);
  }

  /** What to subtract from each bin: 0 if it is sound, and NaN if it is of no use. */
  static double[] offsets(List<Profile> sample, double centre, double stddev) {
    var bins = new BadBins(sample, centre, stddev);
    if (sample.size() >= FEWEST_VIEWS) {
      bins.findStuck();
      for (int width = 1; width <= WIDEST; width++) {
        for (int first = 2; first + width + 2 <= bins.offsets.length; first++) {
          bins.examine(first, first + width - 1);
        }
      }
      // In a few views, an edge that falls on one bin twice looks the same.
      if (sample.size() >= 2 * FEWEST_VIEWS) {
        bins.findErratic();
      }
      new Stripes(sample, bins.mean, centre, stddev).addTo(bins.offsets);
    }
    return bins.offsets;
  }

  /** Runs of bins that never change, between bins that do and that read something else. */
  private void findStuck() {
    for (int first = 0; first < offsets.length; first++) {
      int last = first - 1;
      while (last + 1 < offsets.length
          && isConstant(last + 1)
          && mean.at(last + 1) == mean.at(first)) {
        last++;
      }
      if (last >= first) {
        double left = mean.at(first - 1) - mean.at(first);
        double right = mean.at(last + 1) - mean.at(last);
        boolean apart =
            left * right > 0 && Math.min(Math.abs(left), Math.abs(right)) > LARGE * stddev;
        if (apart && !isConstant(first - 1) && !isConstant(last + 1)) {
          Arrays.fill(offsets, first, last + 1, Double.NaN);
        }
        first = last;
      }
    }
  }

  /**
   * One or two bins that jump about from view to view, far more than those near them or their
   * mirror.
   */
  private void findErratic() {
    var rough = new double[offsets.length];
    int step = 1 + views.size() / ENOUGH_VIEWS;
    for (int i = 0; i < views.size(); i += step) {
      Profile view = views.get(i);
      for (int bin = 0; bin < rough.length; bin++) {
        double off = Math.abs(view.aboveMedian(bin)) / view.soundNoise(bin);
        rough[bin] += Double.isNaN(off) ? 0 : off * step / views.size();
      }
    }
    for (int bin = 0; bin < rough.length; bin++) {
      if (rough[bin] > ERRATIC * stddev && offsets[bin] == 0) {
        int at = bin;
        int mirror = (int) Math.round(2 * centre - bin);
        double others =
            IntStream.of(
                    bin - 4,
                    bin - 3,
                    bin - 2,
                    bin + 2,
                    bin + 3,
                    bin + 4,
                    mirror - 1,
                    mirror,
                    mirror + 1)
                .filter(other -> other >= 0 && other < rough.length)
                .mapToDouble(other -> rough[other])
                .max()
                .orElse(0);
        long often =
            views.stream()
                .filter(
                    view -> Math.abs(view.aboveMedian(at)) > ERRATIC * stddev * view.soundNoise(at))
                .count();
        offsets[bin] =
            rough[bin] > ERRATIC * others && often > OFTEN * views.size() ? Double.NaN : 0;
      }
    }
  }

  private boolean isConstant(int bin) {
    for (Profile view : views) {
      if (view.y()[bin] != views.get(0).y()[bin]) {
        return false;
      }
    }
    return true;
  }

  private void examine(int first, int last) {
    double chance = SIGNIFICANT * stddev / Math.sqrt(views.size());
    for (int bin = first - 1; bin <= last + 1; bin++) {
      boolean inside = bin >= first && bin <= last;
      if (offsets[bin] != 0 || (inside && !(Math.abs(mean.bump(bin, first, last)) > chance))) {
        return;
      }
    }
    var found = new double[last - first + 1];
    for (int bin = first; bin <= last; bin++) {
      found[bin - first] = offset(bin, first, last);
      if (found[bin - first] == 0) {
        return;
      }
    }
    System.arraycopy(found, 0, offsets, first, found.length);
  }

  private double offset(int bin, int first, int last) {
    double[] bumps = each(view -> view.bump(bin, first, last));
    double offset = Medians.of(bumps);
    double left = Medians.of(each(view -> view.overLeft(bin, first))) / offset;
    double right = Medians.of(each(view -> view.overRight(bin, last))) / offset;
    if (!(left > SHARE && right > SHARE && Math.abs(left - right) < 1)) {
      return 0;
    }
    Arrays.setAll(bumps, i -> bumps[i] - offset);
    double noise = stddev * Medians.of(each(view -> view.soundNoise(bin)));
    double scatter = Math.max(Profile.BUMP_NOISE * noise, Medians.deviation(bumps));
    if (!(Math.abs(offset) > SIGNIFICANT * MEDIAN_ERROR * scatter / Math.sqrt(views.size()))
        || isMirrored(bin, first, last, offset)) {
      return 0;
    }
    return Math.abs(offset) > LARGE * noise ? Double.NaN : offset;
  }

  /** Matter only absorbs, so a dip at the axis itself is a fault. */
  private boolean isMirrored(int bin, int first, int last, double offset) {
    int shift = (int) Math.floor(2 * centre) - first - last;
    if (Math.abs(2 * centre - first - last) <= last - first + 1) {
      return offset > 0;
    }
    for (int moved = shift; moved <= shift + 1; moved++) {
      int mirror = first + last - bin + moved;
      if (mirror >= 0
          && mirror < offsets.length
          && mean.bump(mirror, first + moved, last + moved) / offset > SHARE) {
        return true;
      }
    }
    return false;
  }

  private double[] each(ToDoubleFunction<Profile> value) {
    return views.stream().mapToDouble(value).toArray();
  }
}
