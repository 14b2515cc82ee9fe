package io.saddlestream.feed.screen;

import io.saddlestream.linalg.Medians;
import io.saddlestream.linalg.Vectors;

/**
 * The noise of an image or a signal, from differences that cancel what is smooth. Their median is
 * blind to edges, and texture can only raise it.
 */
final class Roughness {
  /** So many differences give the noise to within a percent. */
  private static final int SAMPLES = 1 << 14;

  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  /**
   * Along each axis: a short difference meets fewer edges, and a longer one cancels more texture.
   */
  private static final double[][] OF_IMAGES = {{1, -1}, {1, -2, 1}};

  private static final double[][] OF_SIGNALS = {{1, -2, 1}, {1, -3, 3, -1}};

  private Roughness() {}

  /** Of one pixel; NaN if there is none, or fewer differences than these. */
  static double noise(double[] y, int width, int fewest) {
    boolean image = y.length > 2 * width && width > 2;
    double noise = Double.NaN;
    for (double[] taps : image ? OF_IMAGES : OF_SIGNALS) {
      double seen =
          noise(
              y,
              image || width > 2 ? width : y.length,
              taps,
              image ? taps : new double[] {1},
              fewest);
      noise = Double.isNaN(noise) || seen < noise ? seen : noise;
    }
    return noise;
  }

  private static double noise(double[] y, int width, double[] across, double[] down, int fewest) {
    int columns = Math.max(0, width - across.length + 1);
    int count = columns * (y.length / width - down.length + 1);
    var differences = new double[Math.min(count, SAMPLES)];
    for (int k = 0; k < differences.length; k++) {
      // Steps of the golden ratio spread a sample evenly, whatever the width.
      int place = count <= SAMPLES ? k : (int) (k * GOLDEN % 1 * count);
      int first = place / columns * width + place % columns;
      for (int i = 0; i < down.length; i++) {
        for (int j = 0; j < across.length; j++) {
          differences[k] += down[i] * across[j] * y[first + i * width + j];
        }
      }
    }
    double deviation = count < fewest ? Double.NaN : Medians.deviation(differences);
    // A drawing has differences of rounding errors only.
    return deviation > 1e-9 * Vectors.maxAbs(differences)
        ? deviation / Vectors.norm(across) / Vectors.norm(down)
        : Double.NaN;
  }
}
