package io.saddlestream.operator;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * What one message says about its rows of X. Supported API. Arrays are shared, not copied: do not
 * change them afterwards.
 */
public sealed interface Design {
  /** {@code count} explicit rows, one after the other in {@code values}. */
  record Dense(int count, double[] values) implements Design {}

  /** Explicit rows; row i has the entries from {@code offsets[i]} up to {@code offsets[i + 1]}. */
  record Sparse(int[] offsets, int[] indices, double[] values) implements Design {}

  /** Single entries of w. A vector's entries are in row 0. */
  record Cells(int[] rows, long[] columns) implements Design {}

  /** The whole image, blurred if the instrument has a kernel. */
  record Frame() implements Design {}

  /**
   * One CT view, with a reading for each detector bin.
   *
   * @param noise each bin's noise as a multiple of the message's level, infinite for a dead bin;
   *     null if all are alike
   */
  record View(double degrees, double @Nullable [] noise) implements Design {
    public View(double degrees) {
      this(degrees, null);
    }
  }

  /** A CT detector's raw frame. The angle counts only with the object in the beam. */
  record Counts(Exposure exposure, double degrees) implements Design {
    public static final Counts DARK = new Counts(Exposure.DARK, 0);
    public static final Counts FLAT = new Counts(Exposure.FLAT, 0);

    /** What the detector saw. */
    public enum Exposure {
      /** No beam. */
      DARK,
      /** The beam alone. */
      FLAT,
      /** The beam through the object. */
      COUNTS;

      /** The field of a message that holds such a frame. */
      public String label() {
        return name().toLowerCase(Locale.ROOT);
      }
    }

    public static Counts at(double degrees) {
      return new Counts(Exposure.COUNTS, degrees);
    }
  }

  /** The rows of a detector, one after the other, each a {@link View} or {@link Counts}. */
  record Projection(int slices, Design each) implements Design {
    public Projection {
      if (!(each instanceof Counts || (each instanceof View view && view.noise() == null))) {
        throw new IllegalArgumentException("a projection's rows are plain views or counts");
      }
    }
  }

  /** Rows of the Sylvester ±1 matrix over the flattened image. */
  record Hadamard(int[] rows) implements Design {}

  /** Samples of the unitary DFT. Each has two readings, real and imaginary, for each coil. */
  record Fourier(int[] rows, int[] columns) implements Design {}

  /** Like {@link Fourier}, at frequencies that need not be whole, as along a spoke or a spiral. */
  record Trajectory(double[] rows, double[] columns) implements Design {
    /** The samples of these messages, each a trajectory or {@link Fourier}, one after the other. */
    public static Trajectory of(List<? extends Design> messages) {
      DoubleStream.Builder rows = DoubleStream.builder();
      DoubleStream.Builder columns = DoubleStream.builder();
      for (Design message : messages) {
        if (message instanceof Fourier whole) {
          Arrays.stream(whole.rows()).forEach(rows::add);
          Arrays.stream(whole.columns()).forEach(columns::add);
        } else {
          Arrays.stream(((Trajectory) message).rows()).forEach(rows);
          Arrays.stream(((Trajectory) message).columns()).forEach(columns);
        }
      }
      return new Trajectory(rows.build().toArray(), columns.build().toArray());
    }

    /** Whether all frequencies are whole after all. */
    public boolean isCartesian() {
      return Arrays.stream(rows).allMatch(f -> f == (int) f)
          && Arrays.stream(columns).allMatch(f -> f == (int) f);
    }
  }

  /** Rows of a user's own operator, which its provider builds from {@code parameters}. */
  record Custom(String operator, double[] parameters) implements Design {}
}
