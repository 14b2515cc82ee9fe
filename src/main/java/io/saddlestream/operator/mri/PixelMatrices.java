package io.saddlestream.operator.mri;

import io.saddlestream.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * ESPIRiT's matrices G. Projecting every patch of k-space onto the centre's patches is a
 * convolution, and so a small matrix of coils by coils at each pixel. A complex vector or matrix is
 * its real parts followed by its imaginary parts.
 */
final class PixelMatrices {
  private static final int PATCH = 5;

  private final KSpaceCentre centre;
  private final int coils;
  private final int side;

  /** For each offset between two frequencies, a matrix. */
  private final double[][][] kernel;

  PixelMatrices(KSpaceCentre centre) {
    this.centre = centre;
    coils = centre.coils;
    side = Math.min(PATCH, Math.min(centre.box.height(), centre.box.width()) / 3 + 1);
    kernel = new double[2 * side - 1][2 * side - 1][2 * coils * coils];
    // One image seen through smooth coils fills little more than one coil's share of a patch.
    addProjector(
        PatchSubspace.of(
            patches(centre.box), Math.max(1, Math.min(coils * 3 / 4, 3)) * side * side));
  }

  private double[][] patches(KSpaceCentre.Box box) {
    int across = box.width() - side + 1;
    int length = side * side * coils;
    var patches = new double[(box.height() - side + 1) * across][2 * length];
    for (int p = 0; p < patches.length; p++) {
      for (int i = 0; i < length; i++) {
        int row = box.top() + p / across + i / coils / side;
        int column = box.left() + p % across + i / coils % side;
        patches[p][i] = centre.value(row, column, 2 * (i % coils));
        patches[p][length + i] = centre.value(row, column, 2 * (i % coils) + 1);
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

  /** Takes the matrix at one node, which the next overwrites. */
  interface Visitor {
    void visit(int row, int column, double[] matrix);
  }

  /** Visits, row by row, a grid of nodes that reaches from the first pixel to the last. */
  void forEach(int rows, int columns, Visitor visitor) {
    double[][] alongRow = waves(columns, centre.shape.width());
    double[][] alongColumn = waves(rows, centre.shape.height());
    var terms = new double[2 * kernel.length][2 * coils * coils];
    var matrix = new double[2 * coils * coils];
    for (int row = 0; row < rows; row++) {
      for (int right = 0; right < kernel.length; right++) {
        Arrays.fill(terms[2 * right], 0);
        for (int down = 0; down < kernel.length; down++) {
          double[] entry = kernel[down][right];
          Vectors.addScaled(terms[2 * right], alongColumn[row][2 * down], entry);
          Vectors.addScaled(
              terms[2 * right], alongColumn[row][2 * down + 1], PatchSubspace.timesI(entry));
        }
        terms[2 * right + 1] = PatchSubspace.timesI(terms[2 * right]);
      }
      for (int column = 0; column < columns; column++) {
        Arrays.fill(matrix, 0);
        for (int t = 0; t < terms.length; t++) {
          Vectors.addScaled(matrix, alongRow[column][t], terms[t]);
        }
        visitor.visit(row, column, matrix);
      }
    }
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
}
