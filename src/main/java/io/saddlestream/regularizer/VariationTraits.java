package io.saddlestream.regularizer;

import io.saddlestream.linalg.Vectors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntSupplier;

/** Of total variation. */
public record VariationTraits(
    double stepRatio, List<Double> validationRatios, boolean averaged, boolean warm, int width)
    implements Traits {
  /** With these step ratios for validation. */
  public Traits validatedAt(List<Double> ratios) {
    return new VariationTraits(stepRatio, ratios, averaged, warm, width);
  }

  /** The prox flattens by about τ, which is best measured against the image's range. */
  @Override
  public double primalStep(double[] signal, double dualNorm, double bound) {
    DoubleSummaryStatistics range = Arrays.stream(signal).summaryStatistics();
    return Math.max(range.getMax() - range.getMin(), 1e-3 * Vectors.maxAbs(signal)) / bound;
  }

  @Override
  public boolean blindToConstants() {
    return true;
  }

  /** Goes by the entries whose gradient stands out from the noise. */
  @Override
  public double absorbed(double[] w, IntSupplier complexity, int rows, double noiseInW) {
    double scale = 2 / noiseInW;
    int edges = 0;
    for (int start = 0; start < w.length; start += width) {
      int down = start + width < w.length ? width : 0;
      for (int i = start; i < start + width; i++) {
        double x = scale * (w[Math.min(i + 1, start + width - 1)] - w[i]);
        double y = scale * (w[i + down] - w[i]);
        edges += x * x + y * y > 1 ? 1 : 0;
      }
    }
    return 0.7 * edges / w.length;
  }
}
