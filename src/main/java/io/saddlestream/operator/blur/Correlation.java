package io.saddlestream.operator.blur;

import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Ffts;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.jtransforms.fft.DoubleFFT_2D;

/**
 * out(r, c) = Σ kernel(i, j) · in(r + i, c + j), for an output of a fixed size and an input that is
 * larger by the kernel's size less one.
 */
public sealed interface Correlation {
  /** The FFT's multiplications are scalar, and each takes as long as this many of a filter's. */
  int FFT_PENALTY = 3;

  void apply(double[] in, double[] out);

  long cost();

  /** The cheapest way for this kernel, given by its rows, and an output of height × width. */
  static Correlation of(double[][] kernel, int height, int width, Workers workers) {
    Correlation filters = Separable.factor(kernel, height, width, workers);
    if (filters == null) {
      filters = new Direct(kernel, height, width, workers);
    }
    long cells =
        (long) Spectral.period(height + kernel.length - 1)
            * Spectral.period(width + kernel[0].length - 1);
    return FFT_PENALTY * Ffts.cost(cells) < filters.cost()
        ? new Spectral(kernel, height, width)
        : filters;
  }

  /** One filter for each row of the kernel. */
  record Direct(double[][] kernel, int height, int width, Workers workers) implements Correlation {
    @Override
    public void apply(double[] in, double[] out) {
      int stride = width + kernel[0].length - 1;
      workers.run(
          height,
          row -> {
            Arrays.fill(out, row * width, (row + 1) * width, 0);
            for (int i = 0; i < kernel.length; i++) {
              Filter.BEST.add(in, (row + i) * stride, 1, kernel[i], out, row * width, width);
            }
          });
    }

    @Override
    public long cost() {
      return (long) height * width * kernel.length * kernel[0].length;
    }
  }

  /** A kernel that is a column times a row, as a Gaussian or a box is: two filters. */
  record Separable(
      double[] down, double[] across, int height, int width, double[] between, Workers workers)
      implements Correlation {
    private static final double ROUNDING = 1e-14;

    static @Nullable Separable factor(double[][] kernel, int height, int width, Workers workers) {
      double[] across = kernel[0];
      int pivot = 0;
      for (double[] row : kernel) {
        for (int j = 0; j < row.length; j++) {
          if (Math.abs(row[j]) > Math.abs(across[pivot])) {
            across = row;
            pivot = j;
          }
        }
      }
      double[] down = new double[kernel.length];
      for (int i = 0; i < down.length; i++) {
        down[i] = kernel[i][pivot] / across[pivot];
        for (int j = 0; j < across.length; j++) {
          if (Math.abs(kernel[i][j] - down[i] * across[j]) > ROUNDING * Math.abs(across[pivot])) {
            return null;
          }
        }
      }
      double[] between = new double[height * (width + across.length - 1)];
      return new Separable(down, across, height, width, between, workers);
    }

    @Override
    public void apply(double[] in, double[] out) {
      int stride = width + across.length - 1;
      workers.run(
          height,
          row -> {
            Arrays.fill(between, row * stride, (row + 1) * stride, 0);
            Filter.BEST.add(in, row * stride, stride, down, between, row * stride, stride);
            Arrays.fill(out, row * width, (row + 1) * width, 0);
            Filter.BEST.add(between, row * stride, 1, across, out, row * width, width);
          });
    }

    @Override
    public long cost() {
      return (long) height * width * (down.length + across.length);
    }
  }

  /** A product of spectra, whose cost hardly grows with the kernel. */
  final class Spectral implements Correlation {
    private final int height;
    private final int width;
    private final int inHeight;
    private final int inWidth;
    private final int stride;
    private final DoubleFFT_2D fft;
    private final double[] response;
    private final double[] work;

    Spectral(double[][] kernel, int height, int width) {
      this.height = height;
      this.width = width;
      inHeight = height + kernel.length - 1;
      inWidth = width + kernel[0].length - 1;
      stride = period(inWidth);
      fft = Ffts.fourier(period(inHeight), stride);
      response = new double[2 * period(inHeight) * stride];
      work = new double[response.length];
      for (int i = 0; i < kernel.length; i++) {
        for (int j = 0; j < kernel[i].length; j++) {
          response[2 * (i * stride + j)] = kernel[i][j];
        }
      }
      fft.complexForward(response);
    }

    /** The next length whose only factors are 2, 3 and 5, where the FFT is fast. */
    static int period(int least) {
      for (int length = Math.max(2, least); ; length++) {
        int rest = length;
        for (int factor : new int[] {2, 3, 5}) {
          while (rest % factor == 0) {
            rest /= factor;
          }
        }
        if (rest == 1) {
          return length;
        }
      }
    }

    @Override
    public void apply(double[] in, double[] out) {
      Arrays.fill(work, 0);
      for (int row = 0; row < inHeight; row++) {
        for (int column = 0; column < inWidth; column++) {
          work[2 * (row * stride + column)] = in[row * inWidth + column];
        }
      }
      fft.complexForward(work);
      for (int i = 0; i < work.length; i += 2) {
        double real = work[i] * response[i] + work[i + 1] * response[i + 1];
        work[i + 1] = work[i + 1] * response[i] - work[i] * response[i + 1];
        work[i] = real;
      }
      fft.complexInverse(work, true);
      for (int row = 0; row < height; row++) {
        for (int column = 0; column < width; column++) {
          out[row * width + column] = work[2 * (row * stride + column)];
        }
      }
    }

    @Override
    public long cost() {
      return Ffts.cost(work.length);
    }
  }
}
