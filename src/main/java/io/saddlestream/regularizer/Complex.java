package io.saddlestream.regularizer;

import io.saddlestream.linalg.Shape;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * J(a) + κ J(b) for a complex image a + ib, stored as a and then b. The image's smooth phase has
 * been taken out, so b holds only what that missed, and κ is above 1. A second image, where an
 * object folds over, counts like b. Internal.
 */
public final class Complex implements Regularizer {
  private static final double KAPPA = 2;

  /** The share of the squared noise that a good image absorbs; few pixels are free to. */
  private static final double ABSORBED = 0.02;

  // Total variation's step ratio is this times the root of the peak over the noise, within bounds.
  private static final double RATIO_GAIN = 1.2;
  private static final double LEAST_RATIO = 4;
  private static final double MOST_RATIO = 25;
  private static final double USUAL_RATIO = 16;

  /** J for each part in turn. */
  private final List<Regularizer> parts;

  private final Traits traits;
  private final double[] part;

  /**
   * @param copies makes a J for one real image of this shape
   * @param images how many complex images follow each other
   * @param peakOverNoise the brightest pixel over a reading's noise; NaN if that is unknown
   */
  public Complex(Supplier<Regularizer> copies, int images, Shape shape, double peakOverNoise) {
    parts = Stream.generate(copies).limit(2L * images).toList();
    Traits own = Regularizers.traits(parts.get(0), shape);
    double ratio =
        Double.isNaN(peakOverNoise)
            ? USUAL_RATIO
            : Math.max(LEAST_RATIO, Math.min(MOST_RATIO, RATIO_GAIN * Math.sqrt(peakOverNoise)));
    traits = new ComplexTraits(own, own instanceof VariationTraits ? ratio : own.stepRatio());
    part = new double[shape.size()];
  }

  private double[] part(double[] w, int which) {
    System.arraycopy(w, which * part.length, part, 0, part.length);
    return part;
  }

  private static double factor(int which) {
    return which == 0 ? 1 : KAPPA;
  }

  @Override
  public double value(double[] w) {
    return IntStream.range(0, parts.size())
        .mapToDouble(k -> factor(k) * parts.get(k).value(part(w, k)))
        .sum();
  }

  @Override
  public void prox(double[] v, double tau) {
    for (int k = 0; k < parts.size(); k++) {
      parts.get(k).prox(part(v, k), factor(k) * tau);
      System.arraycopy(part, 0, v, k * part.length, part.length);
    }
  }

  @Override
  public double dualNorm(double[] g) {
    return IntStream.range(0, parts.size())
        .mapToDouble(k -> parts.get(k).dualNorm(part(g, k)) / factor(k))
        .max()
        .orElse(0);
  }

  @Override
  public int complexity(double[] w) {
    return parts.get(0).complexity(part(w, 0));
  }

  @Override
  public long cost(int p) {
    return parts.size() * parts.get(0).cost(p / parts.size());
  }

  @Override
  public Traits traits(Shape shape) {
    return traits;
  }

  /** Nothing is carried from window to window, so there is only the start to go back to. */
  @Override
  public void restore(double[] memory) {
    parts.forEach(each -> each.restore(new double[0]));
  }

  private record ComplexTraits(Traits part, double stepRatio) implements Traits {

    @Override
    public List<Double> validationRatios() {
      return List.of(stepRatio);
    }

    @Override
    public double primalStep(double[] signal, double dualNorm, double bound) {
      return part.primalStep(signal, dualNorm, bound);
    }

    @Override
    public double absorbed(double[] w, IntSupplier complexity, int rows, double noiseInW) {
      return ABSORBED;
    }
  }
}
