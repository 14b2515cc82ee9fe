package io.saddlestream.imaging;

import io.saddlestream.linalg.Medians;
import io.saddlestream.linalg.Vectors;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One CT view's readings along the detector, and how each differs from what its neighbours predict.
 *
 * @param y NaN where a reading is missing
 * @param noise each bin's noise as a multiple of the view's level; null if all are alike
 */
public record Profile(double degrees, double[] y, double @Nullable [] noise) {
  /** The norm of the weights in {@link #bump} for a single bin: its noise over a reading's. */
  static final double BUMP_NOISE = Math.sqrt(70) / 6;

  /** The share of the edges' roughness that a good image leaves in its residual. */
  private static final double UNFITTED = 0.12;

  /** The least-squares line through three readings has this mix of them at the first. */
  private static final double[] END = {5 / 6.0, 2 / 6.0, -1 / 6.0};

  /** The noise is read from about so many readings. */
  private static final int ENOUGH = 4000;

  /** Fewer differences than this say nothing of the noise. */
  private static final int FEWEST = 30;

  /**
   * The noise that these views show, or NaN. Fourth differences along the detector cancel what is
   * smooth, and their median ignores edges.
   */
  public static double stddev(List<Profile> views) {
    int step = Math.max(1, views.size() * views.get(0).y.length / ENOUGH);
    DoubleStream.Builder bumps = DoubleStream.builder();
    int turn = 0;
    for (Profile view : views) {
      for (int bin = turn++ % step; bin < view.y.length; bin += step) {
        bumps.add(view.bump(bin, bin, bin) / view.relativeNoise(bin));
      }
    }
    // Air that was clipped to zero hides its noise.
    double[] seen = bumps.build().filter(bump -> Math.abs(bump) > 0).toArray();
    return seen.length < FEWEST ? Double.NaN : Medians.deviation(seen) / BUMP_NOISE;
  }

  /**
   * What pixels cannot be expected to fit: between this noise and the views' whole roughness, which
   * has their edges too.
   */
  public static double misfit(List<Profile> views, double stddev) {
    double squares =
        views.stream()
            .flatMapToDouble(
                view ->
                    IntStream.range(0, view.y.length)
                        .mapToDouble(
                            bin -> view.bump(bin, bin, bin) / view.relativeNoise(bin) / BUMP_NOISE))
            .filter(Double::isFinite)
            .map(bump -> bump * bump)
            .average()
            .orElse(0);

    return Math.max(stddev, Math.sqrt((1 - UNFITTED) * stddev * stddev + UNFITTED * squares));
  }

  /**
   * The noise of a bin if it is sound. One that counts nothing would otherwise excuse its own
   * reading.
   */
  double soundNoise(int bin) {
    return noise == null
        ? 1
        : Math.min(
            noise[bin],
            Math.max(noise[Math.max(0, bin - 2)], noise[Math.min(noise.length - 1, bin + 2)]));
  }

  /** The reading; NaN beyond the detector's ends. */
  double at(int bin) {
    return bin >= 0 && bin < y.length ? y[bin] : Double.NaN;
  }

  /** The reading between two bins, which is NaN from half a bin beyond the detector's ends. */
  double between(double bin) {
    if (!(bin >= -0.5 && bin <= y.length - 0.5)) {
      return Double.NaN;
    }
    int left = Math.max(0, (int) bin);
    return y[left] + Math.max(0, bin - left) * (y[Math.min(left + 1, y.length - 1)] - y[left]);
  }

  /** The level at one end of the detector, on the line through the outermost three readings. */
  double end(boolean left) {
    double sum = 0;
    int found = 0;
    for (int i = 0; i < y.length && found < END.length; i++) {
      double reading = y[left ? i : y.length - 1 - i];
      sum += Double.isNaN(reading) ? 0 : END[found++] * reading;
    }
    return found < END.length ? Double.NaN : sum;
  }

  /** The largest reading of the usual view. */
  public static double usualPeak(List<Profile> views) {
    return Medians.of(views.stream().mapToDouble(view -> Vectors.maxAbs(view.y())).toArray());
  }

  /** The rise from one bin to a later one, beyond what the slopes on both sides would give. */
  double step(int from, int to) {
    return at(to) - at(from) - (to - from) * (at(from) - at(from - 1) + at(to + 1) - at(to)) / 2;
  }

  double relativeNoise(int bin) {
    return noise == null ? 1 : noise[bin];
  }

  /**
   * The reading less the cubic through the two bins before {@code first} and after {@code last}.
   */
  double bump(int bin, int first, int last) {
    double gap = last - first + 2;
    double t = (bin - first + 1) / gap;
    double left = at(first - 1);
    double right = at(last + 1);
    double slope = (right - left) / gap;
    double bendLeft = (slope - (left - at(first - 2))) * (gap + 1 - t * gap);
    double bendRight = (at(last + 2) - right - slope) * (1 + t * gap);
    double sag = t * (1 - t) * gap * gap * (bendLeft + bendRight) / ((gap + 1) * (gap + 2));
    return y[bin] - (left + t * (right - left) - sag);
  }

  /** The reading less the median of the five about it, which is zero on any slope. */
  double aboveMedian(int bin) {
    double low = Math.max(Math.min(at(bin - 2), at(bin - 1)), Math.min(at(bin + 1), at(bin + 2)));
    double high = Math.min(Math.max(at(bin - 2), at(bin - 1)), Math.max(at(bin + 1), at(bin + 2)));
    return y[bin] - Math.max(Math.min(low, high), Math.min(Math.max(low, high), y[bin]));
  }

  /** The reading less the line through the two bins before {@code first}. */
  double overLeft(int bin, int first) {
    return y[bin] - at(first - 1) - (bin - first + 1) * (at(first - 1) - at(first - 2));
  }

  /** The reading less the line through the two bins after {@code last}. */
  double overRight(int bin, int last) {
    return y[bin] - at(last + 1) - (last + 1 - bin) * (at(last + 1) - at(last + 2));
  }

  /**
   * How far a single reading stands out whichever way it is predicted: from the left, from the
   * right and from both. That is zero at an edge, a kink or a smooth peak, and next to a wrong
   * reading.
   */
  double spike(int bin) {
    double between = y[bin] - (at(bin - 1) + at(bin + 1)) / 2;
    double left = overLeft(bin, bin);
    double right = overRight(bin, bin);
    // Near an end or a gap, whichever predictions exist must do.
    between = Double.isNaN(between) ? (Double.isNaN(left) ? right : left) : between;
    double sign = Math.signum(between);
    double least = sign * between;
    least = sign * left < least ? sign * left : least;
    least = sign * right < least ? sign * right : least;
    return least > 0 ? sign * least : 0;
  }
}
