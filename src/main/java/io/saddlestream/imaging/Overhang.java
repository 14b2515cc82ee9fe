package io.saddlestream.imaging;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Continues the views of an object that is wider than the detector, as if it went on as a cylinder
 * of one density. The views leave that density open. A wrong one bends the image into a bowl or a
 * dome, so the one is taken under which a coarse back-projection is flattest.
 *
 * @param bins the detector's
 * @param half the radius of the field that the detector sees, in bins
 * @param density the attenuation along one bin's width
 * @param radius the usual cylinder's, in bins
 * @param before the bins that are added before a view; likewise {@code after}
 */
public record Overhang(
    int bins, double centre, double half, double density, double radius, int before, int after) {
  /** The object overhangs if so many views end this high, as a share of their usual peak. */
  private static final double SOME_VIEWS = 0.1;

  private static final double HIGH = 0.12;
  private static final double ABOVE_NOISE = 5;

  /**
   * In radii of the field: how far views are continued, and whence matter is subtracted instead.
   */
  private static final double NEAR = 1.5;

  private static final double FURTHEST = 2;

  private static final double FAR = 1.75;

  // The cylinders that are tried, by half their chord at the field's edge over the field's radius.
  private static final double SHORTEST = 0.2;
  private static final double GROWTH = 1.25;
  private static final int TRIED = 16;

  /** The coarse image's side, and the most views that it is made of. */
  private static final int SIDE = 32;

  private static final int VIEWS = 48;

  /**
   * Null if the detector sees all of the object.
   *
   * @param fullTurn whether the opposite views see what the detector's shorter side misses
   */
  public static @Nullable Overhang of(
      List<Profile> sample, double centre, double stddev, boolean fullTurn) {
    int bins = sample.get(0).y().length;
    double left = centre + 0.5;
    double right = bins - left;
    double half = fullTurn ? Math.max(left, right) : Math.min(left, right);
    boolean opensLeft = !fullTurn || left > 0.75 * right;
    boolean opensRight = !fullTurn || right > 0.75 * left;
    if (bins < SIDE / 2 || !(half > bins / 8.0)) {
      return null;
    }
    double[] ends =
        sample.stream()
            .mapToDouble(
                view -> Math.max(opensLeft ? view.end(true) : 0, opensRight ? view.end(false) : 0))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    double high = ends.length == 0 ? 0 : ends[(int) ((1 - SOME_VIEWS) * (ends.length - 1))];
    if (high < ABOVE_NOISE * stddev || !(high > HIGH * Profile.usualPeak(sample))) {
      return null;
    }
    int step = (sample.size() + VIEWS - 1) / VIEWS;
    List<Profile> coarse =
        IntStream.range(0, sample.size())
            .filter(i -> i % step == 0)
            .mapToObj(i -> coarse(sample.get(i), sample, centre, half))
            .toList();
    double edge =
        Math.sqrt(
            coarse.stream()
                .flatMapToDouble(view -> DoubleStream.of(view.y()[0], view.y()[SIDE - 1]))
                .map(y -> y * y)
                .average()
                .orElse(0));
    if (!(edge > 0)) {
      return null;
    }
    double chord = half * flattest(coarse, edge);
    double density = edge / (2 * chord);
    // Only two lengths occur, so that a live feed keeps the size of its image.
    boolean near = Math.hypot(half, high / (2 * density)) < NEAR * half;
    int added =
        (int)
            Math.ceil(
                ((near ? NEAR : FURTHEST) - 1) * (opensLeft && opensRight ? bins / 2.0 : bins));
    return new Overhang(
        bins,
        centre,
        Math.max(left, right),
        density,
        Math.hypot(half, chord),
        opensLeft ? added : 0,
        opensRight ? added : 0);
  }

  /** The field's diameter in a few wide bins. */
  private static Profile coarse(Profile view, List<Profile> sample, double centre, double half) {
    Profile opposite =
        Collections.max(
            sample,
            Comparator.comparingDouble(
                other -> Math.abs(Math.IEEEremainder(other.degrees() - view.degrees(), 360))));
    int parts = (int) Math.ceil(2 * half / SIDE);
    var y = new double[SIDE];
    for (int bin = 0; bin < SIDE; bin++) {
      int count = 0;
      for (int part = 0; part < parts; part++) {
        double offset = half * (2 * (bin + (part + 0.5) / parts) / SIDE - 1);
        double reading = view.between(centre + offset);
        reading = Double.isNaN(reading) ? opposite.between(centre - offset) : reading;
        y[bin] += Double.isNaN(reading) ? 0 : reading;
        count += Double.isNaN(reading) ? 0 : 1;
      }
      y[bin] = count > 0 ? y[bin] / count : bin > 0 ? y[bin - 1] : view.end(true);
    }
    return new Profile(view.degrees(), y, null);
  }

  /** Half the best cylinder's chord at the field's edge, in radii of the field. */
  private static double flattest(List<Profile> coarse, double edge) {
    var costs = new double[TRIED];
    int best = 0;
    for (int k = 0; k < TRIED; k++) {
      costs[k] =
          roughness(backProjection(coarse, edge / (SIDE * SHORTEST * StrictMath.pow(GROWTH, k))));
      best = costs[k] < costs[best] ? k : best;
    }
    double bend =
        best == 0 || best == TRIED - 1 ? 0 : costs[best - 1] - 2 * costs[best] + costs[best + 1];
    return SHORTEST
        * StrictMath.pow(
            GROWTH, best + (bend > 0 ? (costs[best - 1] - costs[best + 1]) / (2 * bend) : 0));
  }

  private static double[][] backProjection(List<Profile> coarse, double density) {
    double middle = (SIDE - 1) / 2.0;
    int added = 4 * SIDE;
    var image = new double[SIDE][SIDE];
    for (Profile view : coarse) {
      double[] wide =
          continued(view.y(), view.y()[0], view.y()[SIDE - 1], middle, density, added, added);
      var filtered = new double[SIDE];
      for (int bin = 0; bin < SIDE; bin++) {
        for (int from = 0; from < wide.length; from++) {
          int apart = from - added - bin;
          // The filter of Shepp and Logan.
          filtered[bin] += wide[from] == 0 ? 0 : wide[from] / (1 - 4.0 * apart * apart);
        }
      }
      var line = new Profile(0, filtered, null);
      double cos = StrictMath.cos(Math.toRadians(view.degrees()));
      double sin = StrictMath.sin(Math.toRadians(view.degrees()));
      for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
          image[row][column] +=
              line.between(middle + (column - middle) * cos + (middle - row) * sin);
        }
      }
    }
    return image;
  }

  /**
   * The roots of the gradients' lengths within the field, among which true edges count for little.
   */
  private static double roughness(double[][] image) {
    double middle = (SIDE - 1) / 2.0;
    double sum = 0;
    for (int row = 1; row < SIDE - 1; row++) {
      for (int column = 1; column < SIDE - 1; column++) {
        double across = image[row][column + 1] - image[row][column - 1];
        double down = image[row + 1][column] - image[row - 1][column];
        boolean inside = Math.hypot(row - middle, column - middle) < middle - 1.5;
        sum += inside ? Math.sqrt(Math.sqrt(across * across + down * down)) : 0;
      }
    }
    return sum;
  }

  /** With a cylinder about the axis on each side, which meets that end's level. */
  private static double[] continued(
      double[] y, double left, double right, double centre, double density, int before, int after) {
    var wide = new double[before + y.length + after];
    System.arraycopy(y, 0, wide, before, y.length);
    for (int out = 1; out <= before; out++) {
      wide[before - out] = beyond(left, centre, out, before, density);
    }
    for (int out = 1; out <= after; out++) {
      wide[before + y.length - 1 + out] = beyond(right, y.length - 1 - centre, out, after, density);
    }
    return wide;
  }

  /**
   * So many bins beyond an end at this distance from the axis. It falls to zero within the room.
   */
  private static double beyond(double level, double distance, int out, int room, double density) {
    double squaredChord =
        Math.min(level * level / (4 * density * density), (room + 1.0) * (room + 1 + 2 * distance));
    return level > 0
        ? level * Math.sqrt(Math.max(0, 1 - out * (out + 2 * distance) / squaredChord))
        : 0;
  }

  /** Whether this reading, counted through continued views, is one that the detector gave. */
  public boolean isMeasured(int row) {
    int bin = row % (before + bins + after) - before;
    return bin >= 0 && bin < bins;
  }

  /** How far from the axis the continued views have matter, in bins. */
  public double reach() {
    return Math.max(before + centre + 0.5, after + bins - 0.5 - centre);
  }

  /** The view, longer by the added bins, and less what lies too far out to be given pixels. */
  public Profile extend(Profile view) {
    double[] y = view.y().clone();
    double inner = FAR * half;
    for (int bin = 0; radius > inner && bin < y.length; bin++) {
      double squared = (bin - centre) * (bin - centre);
      y[bin] -=
          2
              * density
              * (Math.sqrt(radius * radius - squared)
                  - Math.sqrt(Math.max(0, inner * inner - squared)));
    }
    var near = new Profile(view.degrees(), y, view.noise());
    double[] wide = continued(y, near.end(true), near.end(false), centre, density, before, after);
    // A view that was lost stays so.
    if (Arrays.stream(y).allMatch(Double::isNaN)) {
      Arrays.fill(wide, Double.NaN);
    }
    double[] noise =
        view.noise() == null
            ? null
            : IntStream.range(0, wide.length)
                .mapToDouble(
                    bin -> view.relativeNoise(Math.max(0, Math.min(y.length - 1, bin - before))))
                .toArray();
    return new Profile(view.degrees(), wide, noise);
  }
}
