package io.saddlestream.operator.mri;

import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;

/** How samples of k-space are read off an image's spectrum: on its grid, or between the points. */
interface Sampling {
  static Sampling of(Shape shape, Design.Trajectory at) {
    return at.isCartesian() ? new GridSampling(shape, at) : new Gridding(shape, at);
  }

  int samples();

  /** A new workspace, whose spectrum has what the samples need. */
  PaddedFft transform(ComplexRows kernel);

  /** The factor that a pixel needs before the transform, for samples of the unitary DFT. */
  double scale(int row, int column);

  /**
   * Writes each sample's two parts, times {@code unit}, {@code stride} apart from {@code first}.
   */
  void gather(PaddedFft spectrum, double unit, double[] out, int first, int stride);

  /** The transpose of {@link #gather}, added to the spectrum. */
  void scatter(PaddedFft spectrum, double unit, double[] theta, int first, int stride);

  /** A tight bound on the norm of the samples of a unit image, or NaN. */
  double normBound();

  /** Roughly the multiplications in a {@link #gather}. */
  long cost();
}
