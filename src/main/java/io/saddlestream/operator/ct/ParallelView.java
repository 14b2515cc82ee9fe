package io.saddlestream.operator.ct;

import static io.saddlestream.operator.ct.LineSums.LANES;

import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Geometry;
import java.util.Arrays;

/**
 * Joseph's projection for one parallel-beam view, arranged so that it reads and writes whole lines.
 *
 * <p>The ray of a bin crosses a line R at (j + φ) + (n + f), where the integer j and the fraction φ
 * belong to the bin, and n and f to the line. With i = j + n, linear interpolation gives
 *
 * <pre>
 *   R[i] + (φ + f) ΔR[i] + max(0, φ + f − 1) Δ²R[i]
 * </pre>
 *
 * <p>So a bin needs only A = Σ R and B = Σ f R, with each line shifted by its n: over all lines,
 * and over those with f ≥ 1 − φ. Lines are added in the order of falling f, and each bin reads the
 * sums on the way, when its lines are in, and again at the end.
 */
final class ParallelView {
  /** Whether the rays are nearer to horizontal, so that the lines are the image's columns. */
  final boolean flat;

  private final int firstRow;
  private final int readings;
  private final int lineLength;
  private final float rayLength;

  /** The place of j = 0 in A, and the distance from A to B. */
  private final int origin;

  private final int gap;

  // The lines, in the order of falling f.
  private final int[] line;
  private final int[] shift;
  private final float[] fraction;

  /** How many bins have read the sums before this line is added. */
  private final int[] binsBefore;

  // The bins whose rays meet the image, in the order of rising φ.
  private final int[] bin;
  private final int[] place;
  private final float[] phase;

  ParallelView(Shape shape, Geometry.Parallel beam, double degrees, int readings, int firstRow) {
    this.firstRow = firstRow;
    this.readings = readings;
    double angle = Math.toRadians(degrees % 360);
    // StrictMath, so that a restored job computes the same weights on any machine.
    double cos = StrictMath.cos(angle);
    double sin = StrictMath.sin(angle);
    flat = Math.abs(sin) > Math.abs(cos);
    int lines = flat ? shape.width() : shape.height();
    lineLength = flat ? shape.height() : shape.width();
    double slope = flat ? cos / sin : sin / cos;
    double spacing = beam.binWidth() / (flat ? -sin : cos);
    rayLength = (float) (beam.pixelSize() * Math.sqrt(1 + slope * slope));
    int reach = (int) (Math.abs(slope) * (lines - 1) / 2) + 1;
    origin = roundUp(reach + 2);
    gap = gap(shape);

    var offsets = new double[lines];
    Arrays.setAll(offsets, l -> slope * (l - (lines - 1) / 2.0));
    int[] rising = byFraction(offsets, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    line = new int[lines];
    shift = new int[lines];
    fraction = new float[lines];
    for (int i = 0; i < lines; i++) {
      line[i] = rising[lines - 1 - i];
      shift[i] = (int) Math.floor(offsets[line[i]]);
      fraction[i] = (float) (offsets[line[i]] - shift[i]);
    }

    double centre = Double.isNaN(beam.centre()) ? (readings - 1) / 2.0 : beam.centre();
    var crossings = new double[readings];
    Arrays.setAll(crossings, k -> (lineLength - 1) / 2.0 + (k - centre) * spacing);
    bin = byFraction(crossings, -reach - 1, lineLength + reach);
    place = new int[bin.length];
    phase = new float[bin.length];
    for (int k = 0; k < bin.length; k++) {
      double whole = Math.floor(crossings[bin[k]]);
      place[k] = origin + (int) whole;
      phase[k] = (float) (crossings[bin[k]] - whole);
    }
    binsBefore = new int[lines];
    for (int i = 0, k = 0; i < lines; i++) {
      while (k < bin.length && phase[k] + fraction[i] < 1) {
        k++;
      }
      binsBefore[i] = k;
    }
  }

  /** The indices of the positions between the bounds, in the order of their fractional parts. */
  private static int[] byFraction(double[] positions, double above, double below) {
    var keys = new long[positions.length];
    int count = 0;
    for (int i = 0; i < positions.length; i++) {
      if (positions[i] > above && positions[i] < below) {
        keys[count++] = (long) ((positions[i] - Math.floor(positions[i])) * (1 << 30)) << 32 | i;
      }
    }
    Arrays.sort(keys, 0, count);
    var order = new int[count];
    Arrays.setAll(order, i -> (int) keys[i]);
    return order;
  }

  private static int roundUp(int count) {
    return (count + LANES - 1) / LANES * LANES;
  }

  private static int gap(Shape shape) {
    return roundUp(shape.height() + shape.width()) + 4 * LANES;
  }

  /** Room for A and B. */
  static float[] sums(Shape shape) {
    return new float[2 * gap(shape)];
  }

  /** The distance between lines, which leaves a vector of zeros between any two. */
  static int stride(int lineLength) {
    return roundUp(lineLength) + LANES;
  }

  /** Where a line begins. */
  static int start(int line, int stride) {
    // With an array's header this fills a cache line, so a large array's lines are aligned.
    return 2 * LANES - 4 + line * stride;
  }

  /** Writes this view's readings, times {@code scale}, to their rows of {@code out}. */
  void project(LineSums kernel, float[] image, float[] sums, double scale, double[] out) {
    Arrays.fill(sums, 0);
    Arrays.fill(out, firstRow, firstRow + readings, 0);
    int stride = stride(lineLength);
    int k = 0;
    for (int i = 0; i < line.length; i++) {
      for (; k < binsBefore[i]; k++) {
        out[firstRow + bin[k]] = bend(sums, k);
      }
      // From a whole vector of the sums on, so that a line's stores meet the next line's loads.
      int at = origin - shift[i];
      int lead = at & (LANES - 1);
      int from = start(line[i], stride) - lead;
      kernel.gather(image, from, fraction[i], sums, at - lead, gap, roundUp(lineLength + lead));
    }
    for (; k < bin.length; k++) {
      out[firstRow + bin[k]] = bend(sums, k);
    }
    double factor = scale * rayLength;
    for (k = 0; k < bin.length; k++) {
      int a = place[k];
      float straight =
          sums[a] + phase[k] * (sums[a + 1] - sums[a]) + (sums[a + gap + 1] - sums[a + gap]);
      out[firstRow + bin[k]] = factor * (out[firstRow + bin[k]] + straight);
    }
  }

  /** (φ − 1) Δ²A + Δ²B. */
  private float bend(float[] sums, int k) {
    int a = place[k];
    int b = a + gap;
    return (phase[k] - 1) * (sums[a] - 2 * sums[a + 1] + sums[a + 2])
        + (sums[b] - 2 * sums[b + 1] + sums[b + 2]);
  }

  /** The transpose of {@link #project}, added to the lines from {@code from} up to {@code to}. */
  void backProject(
      LineSums kernel,
      double[] theta,
      double scale,
      float[] sums,
      float[] image,
      int from,
      int to) {
    Arrays.fill(sums, 0);
    double factor = scale * rayLength;
    for (int k = 0; k < bin.length; k++) {
      float value = (float) (factor * theta[firstRow + bin[k]]);
      int a = place[k];
      sums[a] += (1 - phase[k]) * value;
      sums[a + 1] += phase[k] * value;
      sums[a + gap] -= value;
      sums[a + gap + 1] += value;
    }
    int stride = stride(lineLength);
    int count = roundUp(lineLength);
    int k = bin.length - 1;
    for (int i = line.length - 1; i >= 0; i--) {
      for (; k >= binsBefore[i]; k--) {
        float value = (float) (factor * theta[firstRow + bin[k]]);
        addSecondDifference(sums, place[k], (phase[k] - 1) * value);
        addSecondDifference(sums, place[k] + gap, value);
      }
      if (line[i] >= from && line[i] < to) {
        int at = origin - shift[i];
        kernel.spread(image, start(line[i], stride), fraction[i], sums, at, gap, count);
      }
    }
  }

  private static void addSecondDifference(float[] sums, int at, float value) {
    sums[at] += value;
    sums[at + 1] -= 2 * value;
    sums[at + 2] += value;
  }
}
