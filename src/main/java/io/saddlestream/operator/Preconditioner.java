package io.saddlestream.operator;

import io.saddlestream.linalg.Vectors;
import java.util.List;

/**
 * A cheap, symmetric and positive P near (XXᵀ)⁻¹, for the few messages of one window. A dual step
 * through it corrects all that those rows can see at once, fine detail as fast as coarse. Internal.
 */
public interface Preconditioner {
  /** Replaces r by Pr. */
  void apply(double[] r);

  /** P's diagonal entry in this row: what a unit of white noise there adds to ⟨r, Pr⟩. */
  double diagonal(int row);

  /** How a kind of measurement makes its own. */
  interface Factory {
    Preconditioner of(Instrument instrument, List<Part> parts, double noise, double stride);
  }

  /** For rows that overlap with their neighbours, some more than others. */
  record ByRow(double[] factors) implements Preconditioner {
    @Override
    public void apply(double[] r) {
      Vectors.multiply(factors, r, r);
    }

    @Override
    public double diagonal(int row) {
      return factors[row];
    }
  }

  /** For rows that are orthogonal and equally long. */
  record Uniform(double factor) implements Preconditioner {
    @Override
    public void apply(double[] r) {
      for (int i = 0; i < r.length; i++) {
        r[i] *= factor;
      }
    }

    @Override
    public double diagonal(int row) {
      return factor;
    }
  }
}
