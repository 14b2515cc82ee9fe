package io.saddlestream.solver;

import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.WhiteNoise;
import io.saddlestream.regularizer.Regularizer;
import java.util.Arrays;

/**
 * How large signal and noise look to J through Aᵀ. Steps and stopping times are ratios of these,
 * which is what frees them from the units of X and y.
 *
 * @param signal Aᵀb
 * @param noise Aᵀε, for one fixed draw ε of white noise with ‖ε‖ = 1
 * @param signalSize the dual norm of Aᵀb
 * @param noiseSize the dual norm of Aᵀε
 */
record Scales(double[] signal, double[] noise, double signalSize, double noiseSize) {
  /** The inverse of a smaller signal, which sets a step, may overflow. */
  private static final double UNDERFLOW = 1e-290;

  static Scales of(Equations equations, Regularizer j) {
    var signal = new double[equations.columns()];
    equations.adjoint(equations.target(), signal);
    var noise = new double[equations.columns()];
    equations.adjoint(WhiteNoise.of(equations.rows()), noise);
    Vectors.scale(noise, 1 / Math.sqrt(Math.max(1, equations.count())));
    return new Scales(signal, noise, j.dualNorm(signal), j.dualNorm(noise));
  }

  /** Whether w = 0 fits as well as any w, or all else is lost in underflow. */
  boolean vanish() {
    return !(signalSize > UNDERFLOW && noiseSize > 0 && Vectors.norm(noise) > 0);
  }

  /** Equal for equal A, whatever y is, and almost surely different otherwise. */
  long fingerprint() {
    return ((long) Arrays.hashCode(noise) << 32) ^ Double.doubleToLongBits(noiseSize);
  }
}
