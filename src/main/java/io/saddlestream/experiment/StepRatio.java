package io.saddlestream.experiment;

import io.saddlestream.operator.LinearOperator;
import io.saddlestream.regularizer.Regularizer;
import io.saddlestream.solver.Steps;

/** How the product τσ, which is all that the paper fixes, is split between the two steps. */
enum StepRatio {
  EQUAL("τ = σ", Double.NaN),
  BRISK("σ = 1/‖Xᵀy‖", 1),
  SLOW("σ = 0.1/‖Xᵀy‖", 0.1);

  /** τσ‖X‖², the paper's ε. */
  static final double PRODUCT = 0.99;

  private final String label;
  private final double factor;

  StepRatio(String label, double factor) {
    this.label = label;
    this.factor = factor;
  }

  String label() {
    return label;
  }

  /** ‖Xᵀy‖ is in J's dual norm. */
  Steps steps(LinearOperator x, double norm, Regularizer j, double[] y) {
    var signal = new double[x.columns()];
    x.adjoint(y, signal);
    double sigma = this == EQUAL ? Math.sqrt(PRODUCT) / norm : factor / j.dualNorm(signal);
    return new Steps(PRODUCT / (sigma * norm * norm), sigma);
  }
}
