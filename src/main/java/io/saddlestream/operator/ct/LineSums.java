package io.saddlestream.operator.ct;

import io.saddlestream.linalg.Vectorization;

/**
 * The inner loops of {@link ParallelProjector}. {@code sums} holds two arrays, A and then B at the
 * distance {@code gap}. A count is a multiple of {@link #LANES}.
 */
public interface LineSums {
  LineSums BEST = Vectorization.choose(LineSums.class, "SimdLineSums", Scalar::new);

  /** The floats in the widest vector. */
  int LANES = 16;

  /** A[at + i] += image[from + i] and B[at + i] += f · image[from + i]. */
  void gather(float[] image, int from, float f, float[] sums, int at, int gap, int count);

  /** The transpose: image[from + i] += A[at + i] + f · B[at + i]. */
  void spread(float[] image, int from, float f, float[] sums, int at, int gap, int count);

  /** Without the Vector API. */
  final class Scalar implements LineSums {
    @Override
    public void gather(float[] image, int from, float f, float[] sums, int at, int gap, int count) {
      for (int i = 0; i < count; i++) {
        float pixel = image[from + i];
        sums[at + i] += pixel;
        sums[at + gap + i] += f * pixel;
      }
    }

    @Override
    public void spread(float[] image, int from, float f, float[] sums, int at, int gap, int count) {
      for (int i = 0; i < count; i++) {
        image[from + i] += sums[at + i] + f * sums[at + gap + i];
      }
    }
  }
}
