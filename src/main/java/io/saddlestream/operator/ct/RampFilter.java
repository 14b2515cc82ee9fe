package io.saddlestream.operator.ct;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Ffts;
import io.saddlestream.operator.Geometry;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.Preconditioner;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The filter min(|f| Δ, 1/N) along each view, where f is in cycles a pixel, Δ is the angle that the
 * view has to itself and N is the image's side. Where neighbouring views see the same frequencies
 * this is back-projection's ramp; above that each view stands alone.
 */
public final class RampFilter implements Preconditioner {
  /** Pixels hold nothing finer, so what a finer detector reads there is noise. */
  private static final double NYQUIST = 0.5;

  /** Bins further apart than this share no pixel. */
  private static final double WIDEST_SPACING = 1.5;

  /** A view that another repeats still has this angle, in radians. */
  private static final double NARROWEST = 1e-4;

  private final int[] firstRows;
  private final double[][] gains;
  private final double[] diagonal;
  private final Map<Integer, DoubleFFT_1D> transforms = new HashMap<>();

  /**
   * @param stride the angle from one view to the next in time, in degrees
   */
  public RampFilter(Shape shape, Geometry geometry, List<Part> views, double stride) {
    double spacing = geometry.raySpacing();
    double area = geometry.pixelSize() * geometry.pixelSize();
    double[] shares = shares(views, stride);
    double alone = 1.0 / Math.max(shape.height(), shape.width());
    firstRows = new int[views.size() + 1];
    gains = new double[views.size()][];
    diagonal = new double[Part.readings(views)];
    for (int view = 0; view < gains.length; view++) {
      int bins = views.get(view).readings();
      firstRows[view + 1] = firstRows[view] + bins;
      // Twice the view or more, so that its ends do not meet.
      int length = Integer.highestOneBit(4 * bins - 1);
      transforms.computeIfAbsent(length, Ffts::fourier);
      double[] gain = new double[length];
      for (int i = 0; i < length; i++) {
        // The transform packs the highest frequency second. The mean stands for a band about zero.
        int k = i == 1 ? length / 2 : i / 2;
        double f = Math.max(k, 0.4) / length / spacing;
        double fine = Math.min(1, NYQUIST / f);

        gain[i] =
            Math.min(f * shares[view], alone)
                * Math.min(spacing, WIDEST_SPACING)
                * (fine * fine * fine * fine)
                / area;
      }
      gains[view] = gain;
      Arrays.fill(diagonal, firstRows[view], firstRows[view + 1], Vectors.mean(gain));
    }
  }

  /**
   * For each view, half the angle between its two neighbours, in radians. A gap that later views
   * will fill belongs to them.
   */
  private static double[] shares(List<Part> views, double stride) {
    int count = views.size();
    var angles = new double[count];
    Arrays.setAll(angles, i -> (((Design.View) views.get(i).design()).degrees() % 180 + 180) % 180);
    double[] sorted = angles.clone();
    Arrays.sort(sorted);
    var shares = new double[count];
    for (int i = 0; i < count; i++) {
      int first = Arrays.binarySearch(sorted, angles[i]);
      int last = first;
      while (first > 0 && sorted[first - 1] == angles[i]) {
        first--;
      }
      while (last < count - 1 && sorted[last + 1] == angles[i]) {
        last++;
      }
      double before = first > 0 ? sorted[first - 1] : sorted[count - 1] - 180;
      double after = last < count - 1 ? sorted[last + 1] : sorted[0] + 180;
      shares[i] =
          Math.max(
              NARROWEST,
              Math.toRadians(Math.min((after - before) / 2, stride)) / (last - first + 1));
    }
    return shares;
  }

  @Override
  public void apply(double[] r) {
    for (int view = 0; view < gains.length; view++) {
      double[] gain = gains[view];
      DoubleFFT_1D transform = transforms.computeIfAbsent(gain.length, Ffts::fourier);
      int bins = firstRows[view + 1] - firstRows[view];
      var line = new double[gain.length];
      System.arraycopy(r, firstRows[view], line, 0, bins);
      transform.realForward(line);
      for (int i = 0; i < line.length; i++) {
        line[i] *= gain[i];
      }
      transform.realInverse(line, true);
      System.arraycopy(line, 0, r, firstRows[view], bins);
    }
  }

  @Override
  public double diagonal(int row) {
    return diagonal[row];
  }
}
