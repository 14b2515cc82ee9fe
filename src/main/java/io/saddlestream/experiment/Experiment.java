package io.saddlestream.experiment;

import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** The experiments, in the paper's order. Each writes a PNG and a CSV file of its own name. */
public enum Experiment {
  BREGMAN,
  BOUNDS,
  SPARSE,
  STOPPING_TIME,
  LASSO,
  LOW_RANK;

  public List<Finding> run(Lab lab) throws IOException {
    return switch (this) {
      case BREGMAN -> Bregman.run(lab, toString());
      case BOUNDS -> Bounds.run(lab, toString());
      case SPARSE -> SemiConvergence.sparse(lab, toString());
      case STOPPING_TIME -> StoppingTime.run(lab, toString());
      case LASSO -> AgainstLasso.run(lab, toString());
      case LOW_RANK -> SemiConvergence.lowRank(lab, toString());
    };
  }

  /** As users type it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
