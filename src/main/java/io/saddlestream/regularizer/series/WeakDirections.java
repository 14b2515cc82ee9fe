package io.saddlestream.regularizer.series;

import io.saddlestream.linalg.Eigenpairs;
import io.saddlestream.linalg.Matrix;
import io.saddlestream.linalg.Product;
import io.saddlestream.linalg.Vectors;
import java.util.stream.IntStream;

/**
 * The combinations of sensors whose readings do not stand out from the noise. A prior that is
 * fitted to noisy readings finds patterns there that are chance. So the estimate keeps of them only
 * as much energy as the readings have beyond their noise.
 */
public final class WeakDirections {
  private WeakDirections() {}

  /**
   * Shrinks them in the estimate. More sensors than times are left to their {@link Factors}.
   *
   * @param estimate sensors by time, each about its mean
   * @param readings the same, with NaN in the gaps
   * @param noise each sensor's standard deviation; one without any is left as it is
   */
  public static void shrink(Matrix estimate, double[][] readings, double[] noise) {
    int[] noisy = IntStream.range(0, noise.length).filter(i -> noise[i] > 0).toArray();
    int height = noisy.length;
    int width = estimate.columns();
    if (height < 2 || height >= width) {
      return;
    }
    Matrix whitened = Matrix.zeros(height, width);
    Matrix byTime = Matrix.zeros(/* rows= */ width, /* columns= */ height);
    double read = 0;
    for (int k = 0; k < height; k++) {
      for (int t = 0, i = noisy[k]; t < width; t++) {
        boolean gap = Double.isNaN(readings[i][t]);
        whitened.set(k, t, estimate.get(i, t) / noise[i]);
        byTime.set(t, k, gap ? whitened.get(k, t) : readings[i][t] / noise[i]);
        read += gap ? 0 : 1;
      }
    }
    Eigenpairs pairs = Eigenpairs.of(Product.of(byTime.transposed(), byTime));
    // By Marchenko and Pastur, noise of unit variance reaches this far.
    int strong = pairs.countAbove(Math.pow(Math.sqrt(height) + Math.sqrt(width), 2));
    if (strong == height) {
      return;
    }
    double excess = -read / height / width * (height - strong) * (width - strong - 1);
    for (int k = strong; k < height; k++) {
      excess += pairs.values()[k];
    }
    Matrix weak = pairs.vectors().block(strong, 0, height - strong, height);
    Matrix parts = Product.of(weak, whitened);
    double energy = Vectors.dot(parts.data(), parts.data());
    if (energy <= Math.max(0, excess)) {
      return;
    }
    double surplus = 1 - Math.max(0, excess) / energy;
    Matrix back = Product.of(weak.transposed(), parts);
    for (int k = 0; k < height; k++) {
      for (int t = 0, i = noisy[k]; t < width; t++) {
        estimate.set(i, t, estimate.get(i, t) - surplus * noise[i] * back.get(k, t));
      }
    }
  }
}
