package io.saddlestream.operator.mri;

import io.saddlestream.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * The subspace in which the patches of fully sampled k-space lie. Its dimension is far below a
 * patch's length, so Gram-Schmidt with pivoting finds a slightly larger space first, and only the
 * small Gram matrix in that space is diagonalized.
 *
 * <p>A complex vector is its real parts followed by its imaginary parts.
 */
final class PatchSubspace {
  /** Directions are kept down to this share of the largest singular value. */
  private static final double THRESHOLD = 0.015;

  /** Gram-Schmidt goes on while a patch has this share of the largest left. */
  private static final double REMAINDER = THRESHOLD / 2;

  private PatchSubspace() {}

  /**
   * Real orthonormal vectors v with Σ vvᴴ twice the subspace's projector, since each direction
   * comes with its multiple by i. The patches are overwritten.
   *
   * @param most the dimension beyond which the patches hold only noise
   */
  static List<double[]> of(double[][] patches, int most) {
    int length = patches[0].length;
    var basis = new ArrayList<double[]>();
    var coordinates = new ArrayList<double[]>();
    var left = new double[patches.length];
    for (int i = 0; i < left.length; i++) {
      left[i] = Vectors.dot(patches[i], patches[i]);
    }
    double enough = REMAINDER * REMAINDER * Vectors.maxAbs(left);
    for (int pivot = largest(left); left[pivot] > enough && basis.size() < 2 * most; ) {
      double[] direction = patches[pivot].clone();
      Vectors.scale(direction, 1 / Vectors.norm(direction));
      double[] turned = timesI(direction);
      var real = new double[patches.length];
      var imaginary = new double[patches.length];
      for (int i = 0; i < patches.length; i++) {
        real[i] = Vectors.dot(direction, patches[i]);
        imaginary[i] = Vectors.dot(turned, patches[i]);
        Vectors.addScaled(patches[i], -real[i], direction);
        Vectors.addScaled(patches[i], -imaginary[i], turned);
        left[i] -= real[i] * real[i] + imaginary[i] * imaginary[i];
      }
      basis.addAll(List.of(direction, turned));
      double[] coordinate = new double[2 * patches.length];
      System.arraycopy(real, 0, coordinate, 0, real.length);
      System.arraycopy(imaginary, 0, coordinate, real.length, real.length);
      // The coordinates of the patches and of their multiples by i, along both new directions.
      double[] other = timesI(coordinate);
      Vectors.scale(other, -1);
      coordinates.addAll(List.of(coordinate, other));
      pivot = largest(left);
    }
    return basis.isEmpty() ? basis : leading(basis, coordinates, length);
  }

  private static List<double[]> leading(
      List<double[]> basis, List<double[]> coordinates, int length) {
    int size = basis.size();
    var gram = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        gram.set(i, j, Vectors.dot(coordinates.get(i), coordinates.get(j)));
        gram.set(j, i, gram.get(i, j));
      }
    }
    var eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!eigen.decompose(gram)) {
      return basis;
    }
    double largest = 0;
    for (int k = 0; k < size; k++) {
      largest = Math.max(largest, eigen.getEigenvalue(k).real);
    }
    var kept = new ArrayList<double[]>();
    for (int k = 0; k < size; k++) {
      if (eigen.getEigenvalue(k).real > THRESHOLD * THRESHOLD * largest) {
        DMatrixRMaj weights = eigen.getEigenVector(k);
        var vector = new double[length];
        for (int i = 0; i < size; i++) {
          Vectors.addScaled(vector, weights.get(i), basis.get(i));
        }
        kept.add(vector);
      }
    }
    return kept;
  }

  private static int largest(double[] values) {
    int best = 0;
    for (int i = 1; i < values.length; i++) {
      best = values[i] > values[best] ? i : best;
    }
    return best;
  }

  static double[] timesI(double[] z) {
    int half = z.length / 2;
    var turned = new double[z.length];
    for (int i = 0; i < half; i++) {
      turned[i] = -z[half + i];
      turned[half + i] = z[i];
    }
    return turned;
  }
}
