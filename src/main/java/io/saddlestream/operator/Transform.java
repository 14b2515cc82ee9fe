package io.saddlestream.operator;

import io.saddlestream.linalg.Shape;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An invertible change of variables, w = Ru. The path runs on u, so J judges u, and the estimate
 * comes back as w. Supported API. An instance serves one thread at a time.
 */
public interface Transform {
  /** Replaces u by Ru. */
  void apply(double[] u);

  /** Replaces g by Rᵀg. */
  void adjoint(double[] g);

  /** Replaces w by R⁻¹w, which carries an estimate into the next window. */
  void invert(double[] w);

  /** A tight upper bound on ‖R‖ if one is known; NaN has the norm of XR estimated. */
  default double normBound() {
    return Double.NaN;
  }

  /** R's diagonal if it has no other entries, so that XR keeps X's columns; otherwise null. */
  default double @Nullable [] diagonal() {
    return null;
  }

  /** A transform from your own jar, named under {@code META-INF/services}. */
  interface Provider {
    /** The value of {@code transform} in the configuration. */
    String name();

    /** A new instance; an IllegalArgumentException refuses the configuration, with the reason. */
    Transform create(Shape shape, Map<String, String> options);
  }
}
