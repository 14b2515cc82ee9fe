package io.saddlestream.operator;

import org.jtransforms.dct.DoubleDCT_1D;
import org.jtransforms.fft.DoubleFFT_1D;
import org.jtransforms.fft.DoubleFFT_2D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/** The one way to JTransforms, which left alone starts threads of its own in every task. */
public final class Ffts {
  static {
    ConcurrencyUtils.setNumberOfThreads(1);
  }

  private Ffts() {}

  public static DoubleFFT_1D fourier(int length) {
    return new DoubleFFT_1D(length);
  }

  public static DoubleFFT_2D fourier(int height, int width) {
    return new DoubleFFT_2D(height, width);
  }

  static DoubleDCT_1D cosine(int length) {
    return new DoubleDCT_1D(length);
  }

  /** Roughly the multiplications in a transform of {@code size} numbers. */
  public static long cost(long size) {
    return 4 * size * (Long.SIZE - Long.numberOfLeadingZeros(size));
  }
}
