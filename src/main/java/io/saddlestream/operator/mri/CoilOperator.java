package io.saddlestream.operator.mri;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.LinearOperator;
import java.util.Arrays;
import java.util.List;

/**
 * Samples of the unitary DFT of a complex image times each coil's sensitivity, with the origin at
 * the pixel (height/2, width/2). The unknowns are the image's real parts and then its imaginary
 * parts. Where the object folds over, a second image follows, with sensitivities of its own.
 * Internal.
 */
public final class CoilOperator implements LinearOperator {
  private final int height;
  private final int width;
  private final Sampling sampling;
  private final Workers workers;
  private final ComplexRows kernel;

  /** By image and coil, with the sampling's scale. */
  private final float[][][][] maps;

  private final int coils;

  /** One for each thread, and not for each coil, so that it stays in the cache. */
  private final PaddedFft[] transforms;

  /** The unknowns in single precision, by image. */
  private final float[][][] images;

  /**
   * Finds the sensitivities from the samples themselves. They take over the phase of the image at
   * low resolution, so that its real parts are large and its imaginary parts small.
   *
   * @throws IllegalArgumentException with the reason for users, if the centre is not fully sampled
   */
  public static CoilOperator calibrated(
      Shape shape, int coils, List<? extends Design> messages, double[] y, Workers workers) {
    Design.Trajectory at = Design.Trajectory.of(messages);
    KSpaceCentre centre = KSpaceCentre.of(shape, coils, at, y);
    return new CoilOperator(
        shape, Espirit.maps(centre), Sampling.of(shape, at), workers, ComplexRows.BEST);
  }

  /** Of one complex image that is seen directly. */
  static CoilOperator plain(Shape shape, Design.Trajectory at) {
    float[][] map = ComplexRows.matrix(shape.height(), shape.width());
    for (float[] row : map) {
      Arrays.fill(row, 0, shape.width(), 1);
    }
    return new CoilOperator(
        shape, new float[][][][] {{map}}, Sampling.of(shape, at), Workers.ONE, ComplexRows.BEST);
  }

  /**
   * @param maps by image and coil; they are overwritten
   */
  CoilOperator(
      Shape shape, float[][][][] maps, Sampling sampling, Workers workers, ComplexRows kernel) {
    height = shape.height();
    width = shape.width();
    this.maps = maps;
    this.sampling = sampling;
    this.workers = workers;
    this.kernel = kernel;
    coils = maps[0].length;
    transforms = new PaddedFft[Math.min(coils, workers.threads())];
    Arrays.setAll(transforms, lane -> sampling.transform(kernel));
    images = new float[maps.length][][];
    Arrays.setAll(images, image -> ComplexRows.matrix(shape.height(), shape.width()));
    for (int row = 0; row < height; row++) {
      float[] scales = images[0][row];
      for (int column = 0; column < width; column++) {
        scales[column] = (float) sampling.scale(row, column);
      }
      for (float[][][] ofImage : maps) {
        for (float[][] map : ofImage) {
          kernel.multiply(map[row], scales, map[row]);
        }
      }
    }
  }

  /** How many complex images the unknowns hold: 1, or 2 if the object folds over. */
  public int images() {
    return maps.length;
  }

  @Override
  public int rows() {
    return 2 * coils * sampling.samples();
  }

  @Override
  public int columns() {
    return 2 * images.length * height * width;
  }

  @Override
  public void apply(double[] w, double[] out) {
    double unit = Vectors.floatUnit(w, columns());
    for (int image = 0; image < images.length; image++) {
      for (int row = 0; row < height; row++) {
        load(w, (2 * image * height + row) * width, 1 / unit, images[image][row]);
      }
    }
    workers.run(
        transforms.length,
        lane -> {
          for (int coil = lane; coil < coils; coil += transforms.length) {
            sample(coil, transforms[lane], unit, out);
          }
        });
  }

  private void sample(int coil, PaddedFft transform, double unit, double[] out) {
    for (int row = 0; row < height; row++) {
      kernel.multiply(maps[0][coil][row], images[0][row], transform.row(row));
      for (int image = 1; image < images.length; image++) {
        kernel.addProduct(maps[image][coil][row], images[image][row], transform.row(row));
      }
    }
    transform.forward();
    sampling.gather(transform, unit, out, 2 * coil, 2 * coils);
  }

  private void load(double[] w, int from, double scale, float[] line) {
    for (int i = 0, half = line.length / 2; i < width; i++) {
      line[i] = (float) (scale * w[from + i]);
      line[half + i] = (float) (scale * w[from + height * width + i]);
    }
  }

  @Override
  public void adjoint(double[] theta, double[] out) {
    double unit = Vectors.floatUnit(theta, rows());
    Arrays.stream(images).flatMap(Arrays::stream).forEach(line -> Arrays.fill(line, 0));
    for (int coil = 0; coil < coils; coil += transforms.length) {
      int first = coil;
      int lanes = Math.min(transforms.length, coils - first);
      workers.run(
          lanes,
          lane -> {
            transforms[lane].clearSpectrum();
            sampling.scatter(transforms[lane], 1 / unit, theta, 2 * (first + lane), 2 * coils);
            transforms[lane].adjoint();
          });
      // In the coils' order, whatever the number of threads.
      for (int lane = 0; lane < lanes; lane++) {
        addBack(first + lane, transforms[lane]);
      }
    }
    for (int image = 0; image < images.length; image++) {
      for (int row = 0; row < height; row++) {
        unload(images[image][row], unit, out, (2 * image * height + row) * width);
      }
    }
  }

  private void addBack(int coil, PaddedFft transform) {
    for (int image = 0; image < images.length; image++) {
      for (int row = 0; row < height; row++) {
        kernel.addConjugateProduct(maps[image][coil][row], transform.row(row), images[image][row]);
      }
    }
  }

  private void unload(float[] line, double scale, double[] w, int from) {
    for (int i = 0, half = line.length / 2; i < width; i++) {
      w[from + i] = scale * line[i];
      w[from + height * width + i] = scale * line[half + i];
    }
  }

  /** The sensitivities are orthonormal at most, and a smooth image comes close to the bound. */
  @Override
  public double normBound() {
    return sampling.normBound();
  }

  @Override
  public long cost() {
    return coils * (transforms[0].cost() + sampling.cost());
  }

  /** Each pixel's root sum of squares over the images; zero where no coil sees anything. */
  public double[] magnitude(double[] w) {
    int pixels = height * width;
    var sizes = new double[pixels];
    double unit = Math.max(Double.MIN_NORMAL, Vectors.maxAbs(w));
    for (int i = 0; i < pixels; i++) {
      double squares = 0;
      for (int image = 0; image < images.length; image++) {
        double real = w[2 * image * pixels + i] / unit;
        double imaginary = w[(2 * image + 1) * pixels + i] / unit;
        squares +=
            isSeen(maps[image], i / width, i % width) ? real * real + imaginary * imaginary : 0;
      }
      sizes[i] = unit * Math.sqrt(squares);
    }
    return sizes;
  }

  private static boolean isSeen(float[][][] ofImage, int row, int column) {
    for (float[][] map : ofImage) {
      if (map[row][column] != 0 || map[row][map[row].length / 2 + column] != 0) {
        return true;
      }
    }
    return false;
  }
}
