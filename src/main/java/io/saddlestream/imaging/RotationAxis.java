package io.saddlestream.imaging;

import io.saddlestream.linalg.Medians;
import io.saddlestream.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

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

  private RotationAxis() {}

  /** Empty if the views span too small an angle to tell. */
  public static OptionalDouble of(List<Profile> sample) {
    List<Profile> views = sample.stream().map(RotationAxis::cleaned).toList();
    if (views.isEmpty()) {
      return OptionalDouble.empty();
    }
    double left = views.stream().mapToDouble(view -> end(view.y(), true)).average().orElse(0);
    double right = views.stream().mapToDouble(view -> end(view.y(), false)).average().orElse(0);
    double peak = views.stream().mapToDouble(view -> Vectors.maxAbs(view.y())).average().orElse(0);
    if (Math.max(left, right) > OVERHANG * peak) {
      OptionalDouble mirror = byOppositeViews(views);
      if (mirror.isPresent()) {
        return mirror;
      }
    }
    return byCentresOfMass(views);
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

  private static OptionalDouble byCentresOfMass(List<Profile> views) {
    // Air that reads above zero would pull the centre to the detector's middle.
    double air =
        Math.min(
            Medians.of(views.stream().mapToDouble(view -> end(view.y(), true)).toArray()),
            Medians.of(views.stream().mapToDouble(view -> end(view.y(), false)).toArray()));
    var normal = new DMatrixRMaj(3, 3);
    var moments = new DMatrixRMaj(3, 1);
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
      }
    }
    var fit = new DMatrixRMaj(3, 1);
    boolean determined =
        CommonOps_DDRM.det(normal) > LEAST_DETERMINANT
            && CommonOps_DDRM.solve(normal, moments, fit);
    return determined && fit.get(0) > 0 && fit.get(0) < views.get(0).y().length
        ? OptionalDouble.of(fit.get(0))
        : OptionalDouble.empty();
  }

  private record Pair(double[] front, double[] back, double degreesOff) {}

  private static OptionalDouble byOppositeViews(List<Profile> views) {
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
      return OptionalDouble.empty();
    }
    double nearest = pairs.stream().mapToDouble(Pair::degreesOff).min().orElse(0);
    pairs.removeIf(pair -> pair.degreesOff() > nearest + 1);
    // By twice the centre, wherever a quarter of the bins overlap.
    var misfits = new double[2 * bins];
    Arrays.fill(misfits, Double.POSITIVE_INFINITY);
    int best = bins;
    for (int twice = bins / 4; twice < 2 * bins - bins / 4; twice++) {
      misfits[twice] = misfit(pairs, twice);
      best = misfits[twice] < misfits[best] ? twice : best;
    }
    double bend = misfits[best - 1] - 2 * misfits[best] + misfits[best + 1];
    return Double.isFinite(bend) && bend > 0
        ? OptionalDouble.of((best + (misfits[best - 1] - misfits[best + 1]) / (2 * bend)) / 2)
        : OptionalDouble.empty();
  }

  /** The squared difference of mirrored readings over their variance, which air alone lacks. */
  private static double misfit(List<Pair> pairs, int twice) {
    double differences = 0;
    double variation = 0;
    int step = (pairs.size() + MOST_PAIRS - 1) / MOST_PAIRS;
    for (int i = 0; i < pairs.size(); i += step) {
      double[] front = pairs.get(i).front();
      double[] back = pairs.get(i).back();
      int from = Math.max(0, twice - front.length + 1);
      int to = Math.min(front.length - 1, twice);
      double sum = 0;
      for (int bin = from; bin <= to; bin++) {
        double mirrored = back[twice - bin];
        differences += (front[bin] - mirrored) * (front[bin] - mirrored);
        variation += front[bin] * front[bin] + mirrored * mirrored;
        sum += front[bin] + mirrored;
      }
      variation -= sum * sum / (2 * (to - from + 1));
    }
    return variation > 0 ? differences / variation : Double.POSITIVE_INFINITY;
  }
}
