package io.saddlestream.imaging;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Tests a beam's shape against a full turn of views, in which every ray is measured twice. The ray
 * at the angle γ to the central one is seen again from the other side, 180° − 2γ later.
 */
public final class OppositeRays {
  /**
   * The angles of the outermost ray that are tried, in degrees; below zero the scanner turns the
   * other way.
   */
  private static final double[] TRIED = {0, 4, -4, 8, -8, 14, -14, 22, -22};

  /** Another beam must cut the misfit to this share, and by this share of the readings' squares. */
  private static final double BETTER = 0.5;

  private static final double MATTERS = 2e-4;

  /**
   * Under any beam, opposite rays may differ by this share of their squares, or this many times as
   * much as neighbouring views.
   */
  private static final double TOLERATED = 2e-3;

  private static final double NEIGHBOURS = 8;

  /** So many views and bins are compared, at most. */
  private static final int VIEWS = 24;

  private static final int BINS = 64;

  private final List<Profile> views;
  private final double[] angles;
  private final double centre;
  private final double half;

  private OppositeRays(List<Profile> sample, double centre) {
    views =
        sample.stream().sorted(Comparator.comparingDouble(view -> turned(view.degrees()))).toList();
    angles = views.stream().mapToDouble(view -> turned(view.degrees())).toArray();
    this.centre = centre;
    half = Math.min(centre, views.get(0).y().length - 1 - centre);
  }

  /**
   * Whether opposite rays differ widely, or those of another beam agree far better.
   *
   * @param spread a bin's width over its distance from the source; 0 for parallel rays
   */
  public static boolean contradict(List<Profile> sample, double centre, double spread) {
    var rays = new OppositeRays(sample, centre);
    double given = rays.misfit(spread);
    double outermost = sample.get(0).y().length / 2.0;
    if (given > TOLERATED && given > NEIGHBOURS * rays.roughness()) {
      return true;
    }
    return given > MATTERS
        && Arrays.stream(TRIED)
            .map(degrees -> rays.misfit(StrictMath.tan(Math.toRadians(degrees)) / outermost))
            .anyMatch(other -> other < BETTER * given && given - other > MATTERS);
  }

  private static double turned(double degrees) {
    return (degrees % 360 + 360) % 360;
  }

  private double misfit(double spread) {
    double differences = 0;
    double squares = 0;
    int step = (views.size() + VIEWS - 1) / VIEWS;
    for (int bin = 0; bin < BINS; bin++) {
      double offset = half * (2 * (bin + 0.5) / BINS - 1);
      double later = 180 - 2 * Math.toDegrees(StrictMath.atan(spread * offset));
      double sum = 0;
      int count = 0;
      for (int view = bin % step; view < views.size(); view += step) {
        double front = views.get(view).between(centre + offset);
        double back = at(turned(angles[view] + later), centre - offset);
        if (!Double.isNaN(front + back)) {
          differences += (front - back) * (front - back);
          squares += front * front + back * back;
          sum += front - back;
          count++;
        }
      }
      // What is the same at every angle is the beam's own unevenness.
      differences -= count == 0 ? 0 : sum * sum / count;
    }
    return differences / squares;
  }

  /**
   * Likewise between each view and the mean of its neighbours: noise, and detail that turns fast.
   */
  private double roughness() {
    double differences = 0;
    double squares = 0;
    for (int view = 1; view < views.size() - 1; view++) {
      for (int bin = view % 4; bin < BINS; bin += 4) {
        double at = centre + half * (2 * (bin + 0.5) / BINS - 1);
        double own = views.get(view).between(at);
        double off = own - (views.get(view - 1).between(at) + views.get(view + 1).between(at)) / 2;
        if (!Double.isNaN(off)) {
          differences += off * off;
          squares += 2 * own * own;
        }
      }
    }
    return differences / squares;
  }

  /** Between the two nearest views. */
  private double at(double degrees, double bin) {
    int found = Arrays.binarySearch(angles, degrees);
    int before = Math.floorMod(found >= 0 ? found : -found - 2, angles.length);
    int after = (before + 1) % angles.length;
    double share = turned(degrees - angles[before]) / turned(angles[after] - angles[before]);
    return (1 - share) * views.get(before).between(bin) + share * views.get(after).between(bin);
  }
}
