package io.saddlestream.imaging;

import io.saddlestream.linalg.Medians;
import io.saddlestream.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Finds the detector bin c on which a CT scanner's axis falls. An object's centre of mass at (x, y)
 * falls on c + x cos a + y sin a, so c follows by least squares. An object that is wider than the
 * detector has no such centre; then c is the bin about which opposite views mirror each other.
 */
public final class RotationAxis {
  /** The determinant of the mean normal equations: 0.25 for a full turn, 0.047 for half of one. */
  private static final double LEAST_DETERMINANT = 0.005;

  /** The object overhangs if the detector's ends read this share of the peak, on average. */
  private static final double OVERHANG = 0.08;

  /** Views are opposite if they are within so many degrees of it. */
  private static final double NEARLY_OPPOSITE = 8;

  private static final int MOST_PAIRS = 16;

  /** With so many pairs, the overlap of opposite views may be as small as an offset scan's. */
  private static final int MANY_PAIRS = 8;

  /** An axis that is off by fewer bins than this does no harm that shows. */
  private static final double HARMLESS = 1.5;

  /** Opposite views must differ this many times as much about an axis as about the best. */
  private static final double WORSE = 3;

  /** An axis, and whether the views that gave it rule another one out. */
  private record Found(double bin, DoublePredicate excludes) {}

  private RotationAxis() {}

  /** Empty if the views span too small an angle to tell. */
  public static OptionalDouble of(List<Profile> sample) {
    Found found = find(sample);
    return found == null ? OptionalDouble.empty() : OptionalDouble.of(found.bin);
  }

  /** Whether the views show beyond doubt that their axis is on another bin. */
  public static boolean contradicts(List<Profile> sample, double centre) {
    Found found = find(sample);
    return found != null && Math.abs(found.bin - centre) > HARMLESS && found.excludes.test(centre);
  }

  private static @Nullable Found find(List<Profile> sample) {
    List<Profile> views = sample.stream().map(RotationAxis::cleaned).toList();
    if (views.isEmpty()) {
      return null;
    }
    double left = views.stream().mapToDouble(view -> end(view.y(), true)).average().orElse(0);
    double right = views.stream().mapToDouble(view -> end(view.y(), false)).average().orElse(0);
    double peak = views.stream().mapToDouble(view -> Vectors.maxAbs(view.y())).average().orElse(0);
    if (Math.max(left, right) > OVERHANG * peak) {
      Found mirror = byOppositeViews(views);
      return mirror != null ? mirror : byCentresOfMass(views, Double.POSITIVE_INFINITY);
    }
    // Air that is uneven, or matter just beyond an end, pulls the centre by about this much.
    return byCentresOfMass(views, Math.abs(left - right) / peak * views.get(0).y().length / 4);
  }

  /** Gaps are closed, and a median of three takes out single wrong readings. */
  private static Profile cleaned(Profile view) {
    double[] whole = view.y().clone();
    double last = Arrays.stream(whole).filter(Double::isFinite).findFirst().orElse(0);
    for (int bin = 0; bin < whole.length; bin++) {
      last = Double.isNaN(whole[bin]) ? last : whole[bin];
      whole[bin] = last;
    }
    double[] y = whole.clone();
    for (int bin = 1; bin < y.length - 1; bin++) {
      double low = Math.min(whole[bin - 1], whole[bin + 1]);
      y[bin] = Math.max(low, Math.min(whole[bin], Math.max(whole[bin - 1], whole[bin + 1])));
    }
    return new Profile(view.degrees(), y, null);
  }

  /** The level at one end of the detector. */
  private static double end(double[] y, boolean left) {
    int bins = Math.min(y.length, Math.max(3, y.length / 64));
    return Medians.of(
        left ? Arrays.copyOf(y, bins) : Arrays.copyOfRange(y, y.length - bins, y.length));
  }

  /**
   * @param bias how far the result may be off, in bins, even if the views agree on it
   */
  private static @Nullable Found byCentresOfMass(List<Profile> views, double bias) {
    // Air that reads above zero would pull the centre to the detector's middle.
    double air =
        Math.min(
            Medians.of(views.stream().mapToDouble(view -> end(view.y(), true)).toArray()),
            Medians.of(views.stream().mapToDouble(view -> end(view.y(), false)).toArray()));
    var normal = new DMatrixRMaj(3, 3);
    var moments = new DMatrixRMaj(3, 1);
    double squares = 0;
    for (Profile view : views) {
      double mass = 0;
      double moment = 0;
      for (int bin = 0; bin < view.y().length; bin++) {
        mass += view.y()[bin] - air;
        moment += bin * (view.y()[bin] - air);
      }
      if (mass > 0) {
        double angle = Math.toRadians(view.degrees() % 360);
        var terms = new DMatrixRMaj(new double[] {1, StrictMath.cos(angle), StrictMath.sin(angle)});
        CommonOps_DDRM.multAddTransB(1.0 / views.size(), terms, terms, normal);
        CommonOps_DDRM.addEquals(moments, moment / mass / views.size(), terms);
        squares += moment / mass * moment / mass / views.size();
      }
    }
    var fit = new DMatrixRMaj(3, 1);
    boolean determined =
        CommonOps_DDRM.det(normal) > LEAST_DETERMINANT
            && CommonOps_DDRM.solve(normal, moments, fit);
    if (!(determined && fit.get(0) > 0 && fit.get(0) < views.get(0).y().length)
        || !CommonOps_DDRM.invert(normal)) {
      return null;
    }
    // What the fit leaves, as of a moving object or a fan, does not average out over the views.
    double error =
        Math.sqrt(Math.max(0, squares - CommonOps_DDRM.dot(fit, moments)) * normal.get(0, 0));
    return new Found(fit.get(0), centre -> Math.abs(centre - fit.get(0)) > bias + 3 * error);
  }

  private record Pair(double[] front, double[] back, double degreesOff) {}

  private static @Nullable Found byOppositeViews(List<Profile> views) {
    var pairs = new ArrayList<Pair>();
    for (int i = 0; i < views.size(); i++) {
      for (int j = 0; j < i; j++) {
        double apart = Math.abs(views.get(i).degrees() - views.get(j).degrees()) % 360;
        if (Math.abs(apart - 180) <= NEARLY_OPPOSITE) {
          pairs.add(new Pair(views.get(i).y(), views.get(j).y(), Math.abs(apart - 180)));
        }
      }
    }
    int bins = views.get(0).y().length;
    if (pairs.isEmpty() || bins < 16) {
      return null;
    }
    double nearest = pairs.stream().mapToDouble(Pair::degreesOff).min().orElse(0);
    pairs.removeIf(pair -> pair.degreesOff() > nearest + 1);
    // By twice the centre, wherever enough bins overlap.
    var misfits = new double[2 * bins];
    Arrays.fill(misfits, Double.POSITIVE_INFINITY);
    int best = bins;
    int overlap = pairs.size() >= MANY_PAIRS ? Math.max(4, bins / 32) : bins / 4;
    for (int twice = overlap; twice < 2 * bins - overlap; twice++) {
      misfits[twice] = misfit(pairs, twice);
      best = misfits[twice] < misfits[best] ? twice : best;
    }
    double bend = misfits[best - 1] - 2 * misfits[best] + misfits[best + 1];
    if (!(Double.isFinite(bend) && bend > 0)) {
      return null;
    }
    double least = misfits[best];
    double bin = (best + (misfits[best - 1] - misfits[best + 1]) / (2 * bend)) / 2;
    // Views that are not quite opposite have the object shifted between them.
    double shift = Math.toRadians(nearest) * bins / 4;
    return new Found(
        bin,
        centre ->
            Math.abs(centre - bin) > shift
                && misfits[(int) Math.max(0, Math.min(2 * bins - 1, Math.round(2 * centre)))]
                    > WORSE * least);
  }

  /** The squared difference of mirrored readings over their variance, which air alone lacks. */
  private static double misfit(List<Pair> pairs, int twice) {
    double differences = 0;
    double variation = 0;
    double sum = 0;
    int count = 0;
    int step = (pairs.size() + MOST_PAIRS - 1) / MOST_PAIRS;
    for (int i = 0; i < pairs.size(); i += step) {
      double[] front = pairs.get(i).front();
      double[] back = pairs.get(i).back();
      int from = Math.max(0, twice - front.length + 1);
      int to = Math.min(front.length - 1, twice);
      for (int bin = from; bin <= to; bin++) {
        double mirrored = back[twice - bin];
        differences += (front[bin] - mirrored) * (front[bin] - mirrored);
        variation += front[bin] * front[bin] + mirrored * mirrored;
        sum += front[bin] + mirrored;
      }
      count += 2 * (to - from + 1);
    }
    variation -= sum * sum / count;
    return variation > 0 ? differences / variation : Double.POSITIVE_INFINITY;
  }
}
