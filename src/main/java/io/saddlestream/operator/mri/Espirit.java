package io.saddlestream.operator.mri;

import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.mri.KSpaceGrid.Box;
import java.util.Arrays;
import java.util.List;

/**
 * Coils' sensitivities from the fully sampled centre of k-space, by the method of Uecker and others
 * (ESPIRiT, 2014). Projecting every patch of k-space onto the centre's patches is a convolution,
 * and so a small matrix G at each pixel. The sensitivities there are its eigenvector of eigenvalue
 * 1.
 *
 * <p>They are smooth, so they are found on a coarse grid and interpolated. A complex vector is its
 * real parts followed by its imaginary parts.
 */
public final class Espirit {
  /** The side of the centre that is used, and the least that serves. */
  static final int WIDEST = 24;

  public static final int NARROWEST = 8;

  private static final int PATCH = 5;
  private static final int COARSE = 48;

  /** Power iteration ends when a step moves the unit vector by less than this, or at the count. */
  private static final double SETTLED = 1e-4;

  private static final int MOST_STEPS = 100;

  /** Where the eigenvalue is below this, no coil sees anything. */
  private static final double CROP = 0.8;

  private final KSpaceGrid grid;
  private final int coils;
  private final int side;

  /** For each offset between two frequencies, a complex matrix of coils by coils. */
  private final double[][][] kernel;

  private Espirit(KSpaceGrid grid, Box centre) {
    this.grid = grid;
    coils = grid.coils;
    side = Math.min(PATCH, Math.min(centre.height(), centre.width()) / 3 + 1);
    kernel = new double[2 * side - 1][2 * side - 1][2 * coils * coils];
    double[][] patches = patches(centre);
    // One image seen through smooth coils fills little more than one coil's share of a patch.
    addProjector(PatchSubspace.of(patches, Math.max(1, Math.min(coils * 3 / 4, 3)) * side * side));
  }

  /** Each coil's sensitivity; at each pixel they form a unit vector, or are all zero. */
  static float[][][] maps(KSpaceGrid grid, Box centre) {
    if (grid.coils == 1) {
      float[][] map = ComplexRows.matrix(grid.shape.height(), grid.shape.width());
      for (float[] row : map) {
        Arrays.fill(row, 0, grid.shape.width(), 1);
      }
      return new float[][][] {map};
    }
    return new Espirit(grid, centre).maps(centre);
  }

  private double[][] patches(Box centre) {
    int across = centre.width() - side + 1;
    int length = side * side * coils;
    var patches = new double[(centre.height() - side + 1) * across][2 * length];
    for (int p = 0; p < patches.length; p++) {
      for (int i = 0; i < length; i++) {
        int row = centre.top() + p / across + i / coils / side;
        int column = centre.left() + p % across + i / coils % side;
        patches[p][i] = grid.value(row, column, 2 * (i % coils));
        patches[p][length + i] = grid.value(row, column, 2 * (i % coils) + 1);
      }
    }
    return patches;
  }

  /** Sums the projector's entries that join frequencies at the same offset. */
  private void addProjector(List<double[]> vectors) {
    int length = side * side * coils;
    var entries = new double[length][2 * vectors.size()];
    for (int k = 0; k < vectors.size(); k++) {
      for (int i = 0; i < length; i++) {
        entries[i][k] = vectors.get(k)[i];
        entries[i][vectors.size() + k] = vectors.get(k)[length + i];
      }
    }
    double scale = 0.5 / (side * side);
    for (int j = 0; j < length; j++) {
      double[] turned = PatchSubspace.timesI(entries[j]);
      for (int i = 0; i <= j; i++) {
        int down = i / coils / side - j / coils / side;
        int right = i / coils % side - j / coils % side;
        double real = scale * Vectors.dot(entries[i], entries[j]);
        double imaginary = scale * Vectors.dot(entries[i], turned);
        add(down, right, i % coils * coils + j % coils, real, imaginary);
        if (i != j) {
          add(-down, -right, j % coils * coils + i % coils, real, -imaginary);
        }
      }
    }
  }

  private void add(int down, int right, int entry, double real, double imaginary) {
    double[] matrix = kernel[side - 1 + down][side - 1 + right];
    matrix[entry] += real;
    matrix[coils * coils + entry] += imaginary;
  }

  private float[][][] maps(Box centre) {
    int rows = Math.min(COARSE, grid.shape.height());
    int columns = Math.min(COARSE, grid.shape.width());
    double[] reference = strongestMix(centre);
    double[][] alongRow = waves(columns, grid.shape.width());
    double[][] alongColumn = waves(rows, grid.shape.height());
    // Each node holds its eigenvector and then its eigenvalue.
    var nodes = new double[rows][columns][];
    var terms = new double[2 * kernel.length][2 * coils * coils];
    var matrix = new double[2 * coils * coils];
    for (int row = 0; row < rows; row++) {
      for (double[] term : terms) {
        Arrays.fill(term, 0);
      }
      for (int right = 0; right < kernel.length; right++) {
        for (int down = 0; down < kernel.length; down++) {
          double[] entry = kernel[down][right];
          Vectors.addScaled(terms[2 * right], alongColumn[row][2 * down], entry);
          Vectors.addScaled(
              terms[2 * right], alongColumn[row][2 * down + 1], PatchSubspace.timesI(entry));
        }
        terms[2 * right + 1] = PatchSubspace.timesI(terms[2 * right]);
      }
      double[] start = reference;
      for (int column = 0; column < columns; column++) {
        Arrays.fill(matrix, 0);
        for (int t = 0; t < terms.length; t++) {
          Vectors.addScaled(matrix, alongRow[column][t], terms[t]);
        }
        nodes[row][column] = leading(matrix, start, reference);
        start = nodes[row][column];
      }
    }
    return interpolate(nodes);
  }

  /** For each node along an axis, the cosine and sine of its phase at each offset. */
  private double[][] waves(int nodes, int pixels) {
    var waves = new double[nodes][2 * kernel.length];
    for (int node = 0; node < nodes; node++) {
      int origin = pixels / 2;
      double position = node * (pixels - 1.0) / (nodes - 1) - origin;
      for (int offset = 0; offset < kernel.length; offset++) {
        double phase = 2 * Math.PI * (offset - side + 1) * position / pixels;
        waves[node][2 * offset] = StrictMath.cos(phase);
        waves[node][2 * offset + 1] = StrictMath.sin(phase);
      }
    }
    return waves;
  }

  /** The mix of coils with the most signal, whose phase is smooth and serves as everyone's zero. */
  private double[] strongestMix(Box centre) {
    int square = coils * coils;
    var covariance = new double[2 * square];
    for (int row = centre.top(); row <= centre.bottom(); row++) {
      for (int column = centre.left(); column <= centre.right(); column++) {
        for (int i = 0; i < square; i++) {
          double a = grid.value(row, column, 2 * (i / coils));
          double b = grid.value(row, column, 2 * (i / coils) + 1);
          double c = grid.value(row, column, 2 * (i % coils));
          double d = grid.value(row, column, 2 * (i % coils) + 1);
          covariance[i] += a * c + b * d;
          covariance[square + i] += b * c - a * d;
        }
      }
    }
    var start = new double[2 * coils];
    Arrays.setAll(start, i -> 1.0 / (i + 1));
    return leading(covariance, start, start);
  }

  /** Power iteration; the result has a real product with the reference, and its eigenvalue last. */
  private double[] leading(double[] matrix, double[] start, double[] reference) {
    int square = coils * coils;
    double[] v = Arrays.copyOf(start, 2 * coils);
    var next = new double[2 * coils];
    double size = 0;
    double moved = 1;
    for (int step = 0; step < MOST_STEPS && moved > SETTLED * SETTLED; step++) {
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
    int height = grid.shape.height();
    int width = grid.shape.width();
    int columns = nodes[0].length;
    var maps = new float[coils][][];
    Arrays.setAll(maps, coil -> ComplexRows.matrix(height, width));
    var line = new double[columns][2 * coils + 1];
    var pixel = new double[2 * coils + 1];
    for (int row = 0; row < height; row++) {
      double down = row * (nodes.length - 1.0) / (height - 1);
      int above = Math.min((int) down, nodes.length - 2);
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
}
