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

  /**
   * Whether the messages are all views, all frames, all Fourier samples or all Hadamard readings.
   */
  static boolean serves(List<Part> parts) {
    Design first = parts.get(0).design();
    return (first instanceof Design.View
            || first instanceof Design.Frame
            || first instanceof Design.Fourier
            || first instanceof Design.Hadamard)
        && parts.stream().allMatch(part -> part.design().getClass() == first.getClass());
  }

  /**
   * For messages that it {@link #serves}.
   *
   * @param noise the readings' noise over their range, which limits how far a blur is undone
   * @param stride the angle from one view to the next in time, in degrees
   */
  static Preconditioner of(Instrument instrument, List<Part> parts, double noise, double stride) {
    Design first = parts.get(0).design();
    if (first instanceof Design.View) {
      return new RampFilter(
          instrument.shape(), Objects.requireNonNull(instrument.geometry()), parts, stride);
    }
    if (first instanceof Design.Frame) {
      Instrument.Blur blur = instrument.blur();
      return blur == null
          ? new Uniform(1.0 / parts.size())
          : new WienerFilter(instrument.shape(), blur, parts.size(), noise);
    }
    return new Uniform(first instanceof Design.Hadamard ? 1.0 / instrument.shape().size() : 1);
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
