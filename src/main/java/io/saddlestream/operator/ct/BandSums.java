package io.saddlestream.operator.ct;

import io.saddlestream.linalg.Vectorization;

/**
 * The inner loops of {@link FanProjector}, for one ray. A band is {@link #lanes} lines of the
 * image, interleaved, so that the pixels of one column are one vector. A position counts columns
 * through all bands, in the fixed point of {@link Rays}.
 *
 * <p>In the first band the ray meets line l at {@code start} + l · {@code slope}, and in each later
 * one {@code step} further on.
 */
public interface BandSums {
  BandSums BEST = Vectorization.choose(BandSums.class, "SimdBandSums", Scalar::new);

  /** The lines in a band. */
  int lanes();

  /** The sum of the image, interpolated linearly where the ray meets each line. */
  float gather(float[] image, long start, long step, int bands, float slope);

  /** The transpose: adds the value to the image, under the same weights. */
  void spread(float[] image, long start, long step, int bands, float slope, float value);

  /** Without the Vector API. */
  final class Scalar implements BandSums {
    @Override
    public int lanes() {
      return 1;
    }

    @Override
    public float gather(float[] image, long start, long step, int bands, float slope) {
      float sum = 0;
      long at = start;
      for (int band = 0; band < bands; band++, at += step) {
        int i = Rays.whole(at);
        sum += image[i] + Rays.singleFraction(at) * (image[i + 1] - image[i]);
      }
      return sum;
    }

    @Override
    public void spread(float[] image, long start, long step, int bands, float slope, float value) {
      long at = start;
      for (int band = 0; band < bands; band++, at += step) {
        int i = Rays.whole(at);
        float right = Rays.singleFraction(at) * value;
        image[i] += value - right;
        image[i + 1] += right;
      }
    }
  }
}
