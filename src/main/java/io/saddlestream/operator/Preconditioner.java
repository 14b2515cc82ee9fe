package io.saddlestream.operator;

import java.util.List;
import java.util.Objects;

/**
 * A cheap, symmetric and positive P near (XXᵀ)⁻¹, for the few messages of one window. A dual step
 * through it corrects all that those rows can see at once, fine detail as fast as coarse. Internal.
 */
public interface Preconditioner {
  /** Replaces r by Pr. */
  void apply(double[] r);

  /** P's diagonal entry in this row: what a unit of white noise there adds to ⟨r, Pr⟩. */
  double diagonal(int row);

  /** Whether the messages are all of one kind, and that has a preconditioner. */
  static boolean serves(List<Part> parts) {
    Design first = parts.get(0).design();
    return Designs.kind(first).preconditioner() != null
        && parts.stream().allMatch(part -> part.design().getClass() == first.getClass());
  }

  /**
   * For messages that it {@link #serves}.
   *
   * @param noise the readings' noise over their range, which limits how far a blur is undone
   * @param stride the angle from one view to the next in time, in degrees
   */
  static Preconditioner of(Instrument instrument, List<Part> parts, double noise, double stride) {
    return Objects.requireNonNull(Designs.kind(parts.get(0).design()).preconditioner())
        .of(instrument, parts, noise, stride);
  }

  /** What a kind of measurement answers to {@link Preconditioner#of}. */
  interface Factory {
    Preconditioner of(Instrument instrument, List<Part> parts, double noise, double stride);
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
