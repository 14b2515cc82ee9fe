package io.saddlestream.operator.mri;

import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The non-uniform FFT: a sample is interpolated from a finer spectrum, and the image is first
 * divided by the transform of the interpolating kernel. That is exp(β (√(1 − z²) − 1)), after
 * Barnett and others (2019). The samples are right to about a thousandth, and the adjoint is exact.
 */
final class Gridding implements Sampling {
  private static final int TAPS = 5;

  /** The finer spectrum has at least so many points for each of the image's. */
  private static final double OVERSAMPLING = 1.5;

  private static final int QUADRATURE_POINTS = 64;

  private final Shape shape;
  private final Axis down;
  private final Axis across;

  /**
   * One direction of the interpolation.
   *
   * @param first for each sample, the first point that it reads
   * @param taps for each sample, the weights of its points
   * @param scales for each pixel, the inverse of the kernel's transform
   */
  private record Axis(int length, int[] first, float[] taps, double[] scales) {
    static Axis of(int pixels, double[] frequencies) {
      int least = Math.max(2 * TAPS, (int) Math.ceil(OVERSAMPLING * pixels));
      int power = Integer.highestOneBit(2 * least - 1);
      int length = power / 4 * 3 >= least ? power / 4 * 3 : power;
      double beta = 0.97 * Math.PI * TAPS * (1 - 0.5 * pixels / length);
      var first = new int[frequencies.length];
      var taps = new float[TAPS * frequencies.length];
      for (int i = 0; i < first.length; i++) {
        double at = frequencies[i] * length / pixels;
        int from = (int) Math.ceil(at - TAPS / 2.0);
        first[i] = Math.floorMod(from, length);
        for (int tap = 0; tap < TAPS; tap++) {
          taps[TAPS * i + tap] = (float) kernel(from + tap - at, beta);
        }
      }
      var scales = new double[pixels];
      int origin = pixels / 2;
      Arrays.setAll(
          scales,
          pixel -> 1 / transform((double) (pixel - origin) / length, beta) / Math.sqrt(pixels));
      return new Axis(length, first, taps, scales);
    }
  }

  Gridding(Shape shape, Design.Trajectory at) {
    this.shape = shape;
    down = Axis.of(shape.height(), at.rows());
    across = Axis.of(shape.width(), at.columns());
  }

  private static double kernel(double points, double beta) {
    double z = 2 * points / TAPS;
    return StrictMath.exp(beta * (Math.sqrt(Math.max(0, 1 - z * z)) - 1));
  }

  private static double transform(double cycles, double beta) {
    double step = TAPS / 2.0 / QUADRATURE_POINTS;
    double sum = 0;
    for (int i = 0; i < QUADRATURE_POINTS; i++) {
      double at = (i + 0.5) * step;
      sum += kernel(at, beta) * StrictMath.cos(2 * Math.PI * cycles * at);
    }
    return 2 * step * sum;
  }

  @Override
  public int samples() {
    return down.first.length;
  }

  /** The first rows come again at the end, so that a sample's rows are always neighbours. */
  @Override
  public PaddedFft transform(ComplexRows kernel) {
    int[] rows = IntStream.range(0, down.length + TAPS - 1).map(row -> row % down.length).toArray();
    return new PaddedFft(shape, Shape.matrix(down.length, across.length), rows, kernel);
  }

  @Override
  public double scale(int row, int column) {
    return down.scales[row] * across.scales[column];
  }

  @Override
  public void gather(PaddedFft spectrum, double unit, double[] out, int first, int stride) {
    float[] taps = down.taps;
    for (int i = 0, at = first; i < samples(); i++, at += stride) {
      int row = down.first[i];
      float real = 0;
      float imaginary = 0;
      for (int tap = 0; tap < TAPS; tap++) {
        float[] line = spectrum.column(column(i, tap));
        real += across.taps[TAPS * i + tap] * dot(taps, TAPS * i, line, row);
        imaginary += across.taps[TAPS * i + tap] * dot(taps, TAPS * i, line, line.length / 2 + row);
      }
      out[at] = unit * real;
      out[at + 1] = unit * imaginary;
    }
  }

  @Override
  public void scatter(PaddedFft spectrum, double unit, double[] theta, int first, int stride) {
    float[] taps = down.taps;
    for (int i = 0, at = first; i < samples(); i++, at += stride) {
      int row = down.first[i];
      float real = (float) (unit * theta[at]);
      float imaginary = (float) (unit * theta[at + 1]);
      for (int tap = 0; tap < TAPS; tap++) {
        float[] line = spectrum.column(column(i, tap));
        add(across.taps[TAPS * i + tap] * real, taps, TAPS * i, line, row);
        add(across.taps[TAPS * i + tap] * imaginary, taps, TAPS * i, line, line.length / 2 + row);
      }
    }
  }

  private int column(int sample, int tap) {
    int column = across.first[sample] + tap;
    return column < across.length ? column : column - across.length;
  }

  private static float dot(float[] taps, int from, float[] line, int at) {
    float sum = 0;
    for (int tap = 0; tap < TAPS; tap++) {
      sum += taps[from + tap] * line[at + tap];
    }
    return sum;
  }

  private static void add(float value, float[] taps, int from, float[] line, int at) {
    for (int tap = 0; tap < TAPS; tap++) {
      line[at + tap] += value * taps[from + tap];
    }
  }

  @Override
  public double normBound() {
    return Double.NaN;
  }

  @Override
  public long cost() {
    return 2L * TAPS * TAPS * samples();
  }
}
