package io.saddlestream.regularizer;

import io.saddlestream.linalg.Shape;
import java.util.List;
import java.util.function.IntSupplier;

/**
 * J(a) + κ J(b) for a complex image a + ib, stored as a and then b. The image's smooth phase has
 * been taken out, so b holds only what that missed, and κ is above 1. Internal.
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

  private final Regularizer real;
  private final Regularizer imaginary;
  private final Traits traits;
  private final double[] part;

  /**
   * From two instances of J, each for one image of this shape.
   *
   * @param peakOverNoise the brightest pixel over a reading's noise; NaN if that is unknown
   */
  public Complex(Regularizer real, Regularizer imaginary, Shape shape, double peakOverNoise) {
    this.real = real;
    this.imaginary = imaginary;
    Traits own = Regularizers.traits(real, shape);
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

  @Override
  public double value(double[] w) {
    return real.value(part(w, 0)) + KAPPA * imaginary.value(part(w, 1));
  }

  @Override
  public void prox(double[] v, double tau) {
    real.prox(part(v, 0), tau);
    System.arraycopy(part, 0, v, 0, part.length);
    imaginary.prox(part(v, 1), KAPPA * tau);
    System.arraycopy(part, 0, v, part.length, part.length);
  }

  @Override
  public double dualNorm(double[] g) {
    return Math.max(real.dualNorm(part(g, 0)), imaginary.dualNorm(part(g, 1)) / KAPPA);
  }

  @Override
  public int complexity(double[] w) {
    return real.complexity(part(w, 0));
  }

  @Override
  public long cost(int p) {
    return 2 * real.cost(p / 2);
  }

  @Override
  public Traits traits(Shape shape) {
    return traits;
  }

  /** Nothing is carried from window to window, so there is only the start to go back to. */
  @Override
  public void restore(double[] memory) {
    real.restore(new double[0]);
    imaginary.restore(new double[0]);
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
