package io.saddlestream.imaging;

import io.saddlestream.linalg.Medians;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the wide bands of bins that are off together, and would draw wide rings. A band begins and
 * ends with opposite steps that stay in their bins in every view, and that have no mirror image on
 * the other side of the axis.
 */
final class Stripes {
  /** A band is at most this share of the detector, and each of its steps this many bins. */
  private static final double WIDEST = 0.125;

  private static final int SOFTEST = 3;

  /** A step counts from so many of its standard errors. */
  private static final double SIGNIFICANT = 5;

  /** The slope about a step is that of so many bins on each side. */
  private static final int NEIGHBOURS = 4;

  /** A step shows if it has the first share of the height, and is the same if it has the second. */
  private static final double SHARE = 0.4;

  private static final double ALIKE = 0.65;

  /** A step shows in each of so many parts of the turn. */
  private static final int PARTS = 4;

  /** A band that is off by this share of the peak sees nothing. */
  private static final double BLIND = 0.5;

  /** From the bin {@code from} to the bin {@code to}. */
  private record Step(int from, int to, double height) {}

  private final List<Profile> views;
  private final Profile mean;
  private final double centre;
  private final double stddev;

  Stripes(List<Profile> views, Profile mean, double centre, double stddev) {
    this.views = views;
    this.mean = mean;
    this.centre = centre;
    this.stddev = stddev;
  }

  /** Adds the bands to the offsets of the single bins. */
  void addTo(double[] offsets) {
    List<Step> steps = turnsEnough() ? steps(offsets) : List.of();
    for (int i = 0; i + 1 < steps.size(); i++) {
      Step up = steps.get(i);
      Step down = steps.get(i + 1);
      double ratio = -down.height / up.height;
      if (ratio > ALIKE
          && ratio < 1 / ALIKE
          && down.from - up.to >= 2
          && down.from - up.to <= Math.max(4 * SOFTEST, WIDEST * offsets.length)) {
        boolean blind = Math.abs(up.height) > BLIND * Profile.usualPeak(views);
        for (int bin = up.from + 1; bin < down.to; bin++) {
          double along = Math.max(0, Math.min(1, (bin - up.to) / Math.max(1.0, down.from - up.to)));
          double share =
              Math.min(
                  1,
                  Math.min(
                      (bin - up.from) / (double) (up.to - up.from),
                      (down.to - bin) / (double) (down.to - down.from)));
          offsets[bin] +=
              blind ? Double.NaN : share * ((1 - along) * up.height - along * down.height);
        }
        i++;
      }
    }
  }

  /** Within a sector of less than about 110°, the object's own edges stay in their bins too. */
  private boolean turnsEnough() {
    return Math.hypot(
            views.stream()
                .mapToDouble(view -> StrictMath.cos(Math.toRadians(2 * view.degrees())))
                .sum(),
            views.stream()
                .mapToDouble(view -> StrictMath.sin(Math.toRadians(2 * view.degrees())))
                .sum())
        < views.size() / 2.0;
  }

  private List<Step> steps(double[] offsets) {
    var level = new double[offsets.length];
    Arrays.setAll(level, bin -> mean.at(bin) - offsets[bin]);
    var rises = new double[level.length - 1];
    Arrays.setAll(rises, bin -> level[bin + 1] - level[bin]);
    var excess = new double[rises.length];
    for (int bin = NEIGHBOURS; bin < rises.length - NEIGHBOURS; bin++) {
      excess[bin] =
          rises[bin]
              - Medians.of(Arrays.copyOfRange(rises, bin - NEIGHBOURS, bin + NEIGHBOURS + 1));
    }
    // Every real detector's bins differ a little from their neighbours, which is no band.
    double chance =
        SIGNIFICANT * Math.max(stddev / Math.sqrt(2.0 * views.size()), Medians.deviation(excess));
    var steps = new ArrayList<Step>();
    for (int bin = NEIGHBOURS; bin < rises.length - NEIGHBOURS; bin++) {
      if (Math.abs(excess[bin]) > chance && isTallest(excess, bin)) {
        int from = excess[bin - 1] / excess[bin] > SHARE ? bin - 1 : bin;
        int to = excess[bin + 1] / excess[bin] > SHARE ? bin + 2 : bin + 1;
        double height = height(from, to, new Profile(0, offsets, null).step(from, to));
        if (height != 0
            && lasts(level, from, to, rises[bin] - excess[bin], height)
            && !isMirrored(from, to, height)) {
          steps.add(new Step(from, to, height));
        }
      }
    }
    return steps;
  }

  /** Whether the level stays changed further out, as it does not beside a narrow bump. */
  private static boolean lasts(double[] level, int from, int to, double slope, double height) {
    return IntStream.rangeClosed(1, 2)
        .allMatch(
            out ->
                (level[to + out] - level[from - out] - (to - from + 2 * out) * slope) / height
                    > ALIKE);
  }

  private static boolean isTallest(double[] excess, int bin) {
    return IntStream.rangeClosed(bin - 2, bin + 2)
        .noneMatch(other -> excess[other] / excess[bin] > 1);
  }

  /** What the usual view shows beyond the single bins' share; 0 if that may be chance. */
  private double height(int from, int to, double known) {
    double[] heights = views.stream().mapToDouble(view -> view.step(from, to) - known).toArray();
    double height = Medians.of(heights);
    double scatter =
        Math.max(
            stddev, Medians.deviation(Arrays.stream(heights).map(each -> each - height).toArray()));
    // The views are in the order of their angles, and an edge of the object dwells for only a part.
    boolean stays =
        IntStream.range(0, PARTS)
            .allMatch(
                part ->
                    Medians.of(
                                Arrays.copyOfRange(
                                    heights,
                                    part * heights.length / PARTS,
                                    (part + 1) * heights.length / PARTS))
                            / height
                        > SHARE);
    return stays && Math.abs(height) > SIGNIFICANT * scatter / Math.sqrt(views.size()) ? height : 0;
  }

  private boolean isMirrored(int from, int to, double height) {
    int twice = (int) Math.round(2 * centre);
    return IntStream.rangeClosed(twice - 1, twice + 1)
        .anyMatch(sum -> -mean.step(sum - to, sum - from) / height > SHARE);
  }
}
