package io.saddlestream.operator.mri;

import io.saddlestream.linalg.Vectors;
import java.util.Arrays;

/**
 * Coils' sensitivities from the fully sampled centre of k-space, by the method of Uecker and others
 * (ESPIRiT, 2014): at each pixel they are the eigenvector of eigenvalue 1 of its {@link
 * PixelMatrices matrix}. Where two parts of the object fold onto one pixel, there are two.
 *
 * <p>They are smooth, so they are found on a coarse grid and interpolated. A node holds its
 * vector's real parts, its imaginary parts and then its eigenvalue.
 */
public final class Espirit {
  /** The least side of the centre that serves. */
  public static final int NARROWEST = 8;

  private static final int COARSE = 48;

  /** Power iteration ends when a step moves the unit vector by less than this, or at the count. */
  private static final double SETTLED = 1e-4;

  private static final int MOST_STEPS = 100;

  /** Where the eigenvalue is below this, no coil sees anything. */
  private static final double CROP = 0.8;

  /**
   * The object folds over if it crosses the border at so many nodes, with this second eigenvalue.
   */
  private static final int FOLDED_NODES = 4;

  private static final double FOLDED = 0.9;

  /** It crosses where the border is at least this bright against a place so many nodes within. */
  private static final double CROSSES = 0.9;

  private static final int WITHIN = 3;

  /** So many steps leave of a vector only what lies in the span of both sensitivities. */
  private static final int PROJECTING_STEPS = 12;

  private final KSpaceCentre centre;
  private final int coils;
  private final int rows;
  private final int columns;
  private final float[][][] blurred;
  private int foldedNodes;

  private Espirit(KSpaceCentre centre) {
    this.centre = centre;
    coils = centre.coils;
    rows = Math.min(COARSE, centre.shape.height());
    columns = Math.min(COARSE, centre.shape.width());
    blurred = centre.blurredImages();
  }

  /** By image and coil. At each pixel an image's sensitivities form a unit vector, or are zero. */
  static float[][][][] maps(KSpaceCentre centre) {
    return new Espirit(centre).maps();
  }

  private float[][][][] maps() {
    var first = new double[rows][columns][];
    if (coils == 1) {
      Arrays.stream(first).forEach(row -> Arrays.fill(row, new double[] {1, 0, 1}));
      return new float[][][][] {phased(interpolate(first))};
    }
    var matrices = new PixelMatrices(centre);
    double[] reference = strongestMix();
    matrices.forEach(
        rows,
        columns,
        (row, column, matrix) -> {
          double[] node =
              leading(
                  matrix, column == 0 ? reference : first[row][column - 1], MOST_STEPS, reference);
          first[row][column] = node;
          if (crossesBorder(row, column) && next(matrix, node, reference)[2 * coils] > FOLDED) {
            foldedNodes++;
          }
        });

    if (foldedNodes < FOLDED_NODES) {
      return new float[][][][] {phased(interpolate(first))};
    }
    // Two equal eigenvalues leave the vectors open. The first is taken along the blurred image,
    // which is smooth, and leaves to the second only the detail in which the two parts differ.
    var second = new double[rows][columns][];
    matrices.forEach(
        rows,
        columns,
        (row, column, matrix) -> {
          first[row][column] = leading(matrix, blurredAt(row, column), PROJECTING_STEPS, reference);
          var neighbours = new double[2 * coils + 1];
          Vectors.addScaled(neighbours, 1, column > 0 ? second[row][column - 1] : reference);
          Vectors.addScaled(
              neighbours, row > 0 ? 1 : 0, row > 0 ? second[row - 1][column] : reference);
          second[row][column] = next(matrix, first[row][column], neighbours);
        });
    return new float[][][][] {phased(interpolate(first)), interpolate(second)};
  }

  /** An object that only comes near both ends has two large eigenvalues too, but a dark border. */
  private boolean crossesBorder(int row, int column) {
    return (row == 0
            && isAsBright(
                blurredAt(0, column), blurredAt(WITHIN, column), blurredAt(rows - WITHIN, column)))
        || (column == 0
            && isAsBright(
                blurredAt(row, 0), blurredAt(row, WITHIN), blurredAt(row, columns - WITHIN)));
  }

  private static boolean isAsBright(double[] border, double[] after, double[] before) {
    return Vectors.norm(border) > CROSSES * Math.min(Vectors.norm(after), Vectors.norm(before));
  }

  private double[] blurredAt(int row, int column) {
    int down = Math.round(row * (centre.shape.height() - 1f) / (rows - 1));
    int right = Math.round(column * (centre.shape.width() - 1f) / (columns - 1));
    var vector = new double[2 * coils];
    Arrays.setAll(
        vector, i -> blurred[i % coils][down][i / coils * blurred[0][0].length / 2 + right]);
    return vector;
  }

  /** The mix of coils with the most signal, whose phase is smooth and serves as everyone's zero. */
  private double[] strongestMix() {
    var covariance = new double[2 * coils * coils];
    var sample = new double[2 * coils];
    for (int row = centre.box.top(); row <= centre.box.bottom(); row++) {
      for (int column = centre.box.left(); column <= centre.box.right(); column++) {
        for (int i = 0; i < sample.length; i++) {
          sample[i] = centre.value(row, column, 2 * (i % coils) + i / coils);
        }
        addOuter(covariance, 1, sample);
      }
    }
    Arrays.setAll(sample, i -> 1.0 / (i + 1));
    return leading(covariance, sample, MOST_STEPS, sample);
  }

  /** matrix ← matrix + factor · v vᴴ. */
  private void addOuter(double[] matrix, double factor, double[] v) {
    for (int i = 0, at = 0; i < coils; i++) {
      for (int j = 0; j < coils; j++, at++) {
        matrix[at] += factor * (v[i] * v[j] + v[coils + i] * v[coils + j]);
        matrix[coils * coils + at] += factor * (v[coils + i] * v[j] - v[i] * v[coils + j]);
      }
    }
  }

  /** The leading eigenvector of what the first leaves of the matrix, which is overwritten. */
  private double[] next(double[] matrix, double[] first, double[] reference) {
    addOuter(matrix, -first[2 * coils], first);
    return leading(matrix, reference, MOST_STEPS, reference);
  }

  /** Power iteration; the result has a real product with the reference. */
  private double[] leading(double[] matrix, double[] start, int steps, double[] reference) {
    int square = coils * coils;
    double[] v = Arrays.copyOf(start, 2 * coils);
    var next = new double[2 * coils];
    double size = 0;
    double moved = 1;
    for (int step = 0; step < steps && moved > SETTLED * SETTLED; step++) {
      for (int i = 0; i < coils; i++) {
        double real = 0;
        double imaginary = 0;
        for (int j = 0, at = i * coils; j < coils; j++, at++) {
          real += matrix[at] * v[j] - matrix[square + at] * v[coils + j];
          imaginary += matrix[at] * v[coils + j] + matrix[square + at] * v[j];
        }
        next[i] = real;
        next[coils + i] = imaginary;
      }
      size = Vectors.norm(next);
      moved = 0;
      for (int i = 0; size > 0 && i < v.length; i++) {
        moved += (next[i] / size - v[i]) * (next[i] / size - v[i]);
        v[i] = next[i] / size;
      }
    }
    double[] turned = PatchSubspace.timesI(v);
    double cos = Vectors.dot(reference, v, v.length);
    double sin = Vectors.dot(reference, turned, v.length);
    double length = Math.sqrt(cos * cos + sin * sin);
    var result = new double[v.length + 1];
    for (int i = 0; i < v.length; i++) {
      result[i] = length > 0 ? (cos * v[i] + sin * turned[i]) / length : v[i];
    }
    result[v.length] = size;
    return result;
  }

  private float[][][] interpolate(double[][][] nodes) {
    int height = centre.shape.height();
    int width = centre.shape.width();
    var maps = new float[coils][][];
    Arrays.setAll(maps, coil -> ComplexRows.matrix(height, width));
    var line = new double[columns][2 * coils + 1];
    var pixel = new double[2 * coils + 1];
    for (int row = 0; row < height; row++) {
      double down = row * (rows - 1.0) / (height - 1);
      int above = Math.min((int) down, rows - 2);
      for (int column = 0; column < columns; column++) {
        mix(nodes[above][column], nodes[above + 1][column], down - above, line[column]);
      }
      for (int column = 0; column < width; column++) {
        double right = column * (columns - 1.0) / (width - 1);
        int before = Math.min((int) right, columns - 2);
        mix(line[before], line[before + 1], right - before, pixel);
        double length = Math.sqrt(Vectors.sumOfSquares(pixel, 0, 2 * coils));
        double scale = pixel[2 * coils] >= CROP && length > 0 ? 1 / length : 0;
        for (int coil = 0; coil < coils; coil++) {
          float[] map = maps[coil][row];
          map[column] = (float) (scale * pixel[coil]);
          map[map.length / 2 + column] = (float) (scale * pixel[coils + coil]);
        }
      }
    }
    return maps;
  }

  private static void mix(double[] a, double[] b, double share, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a[i] + share * (b[i] - a[i]);
    }
  }

  /** Turns the sensitivities by the phase of the blurred image. */
  private float[][][] phased(float[][][] maps) {
    var phases = new float[maps[0][0].length];
    int half = phases.length / 2;
    for (int row = 0; row < maps[0].length; row++) {
      Arrays.fill(phases, 0);
      for (int coil = 0; coil < coils; coil++) {
        ComplexRows.BEST.addConjugateProduct(maps[coil][row], blurred[coil][row], phases);
      }
      for (int i = 0; i < half; i++) {
        double size =
            Math.sqrt(
                (double) phases[i] * phases[i] + (double) phases[half + i] * phases[half + i]);
        phases[i] = size > 0 ? (float) (phases[i] / size) : 1;
        phases[half + i] = size > 0 ? (float) (phases[half + i] / size) : 0;
      }
      for (float[][] map : maps) {
        ComplexRows.BEST.multiply(map[row], phases, map[row]);
      }
    }
    return maps;
  }
}
