package io.saddlestream.solver;

import io.saddlestream.linalg.Vectors;
import java.util.Map;

/**
 * The term F(Xw − y) that ties w to the readings. The paper's is the constraint Xw = y. Supported
 * API. It must be convex, and hold no state.
 */
public interface DataFit {
  /** Xw = y, whose dual prox changes nothing, so that both products fuse into one pass. */
  DataFit EQUALITY = (theta, sigma) -> {};

  /** Replaces θ by the minimizer of σF*(t) + ½‖t − θ‖², for the convex conjugate F*. */
  void dualProx(double[] theta, double sigma);

  /** What is held against δ. The residual is θ's last move over σ: what F does not excuse. */
  default double discrepancy(double[] residual) {
    return Vectors.norm(residual);
  }

  /** What validation pays for this error on a held-out reading. */
  default double loss(double error) {
    return error * error;
  }

  /** A data fit from your own jar, named under {@code META-INF/services}. */
  interface Provider {
    /** The value of {@code fit} in the configuration. */
    String name();

    /** An IllegalArgumentException refuses the configuration, with the reason. */
    DataFit create(Map<String, String> options);
  }
}
