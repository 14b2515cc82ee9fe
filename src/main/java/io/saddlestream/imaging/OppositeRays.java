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
   * Whether the opposite rays of another beam agree far better.
   *
   * @param spread a bin's width over its distance from the source; 0 for parallel rays
   */
  public static boolean contradict(List<Profile> sample, double centre, double spread) {
    var rays = new OppositeRays(sample, centre);
    double given = rays.misfit(spread);
    double outermost = sample.get(0).y().length / 2.0;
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
      for (int view = bin % step; view < views.size(); view += step) {
        double front = views.get(view).between(centre + offset);
        double back = at(turned(angles[view] + later), centre - offset);
        if (!Double.isNaN(front + back)) {
          differences += (front - back) * (front - back);
          squares += front * front + back * back;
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
