package io.saddlestream.regularizer;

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
    double least = signal[0];
    double most = signal[0];
    for (double value : signal) {
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    return Math.max(most - least, 1e-3 * Math.max(-least, most)) / bound;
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
