package io.saddlestream.regularizer;

import static io.saddlestream.regularizer.ProxContractTest.gaussian;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.saddlestream.linalg.LeadingEigenpairs;
import io.saddlestream.linalg.Matrix;
import io.saddlestream.linalg.Product;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.junit.jupiter.api.Test;

/** The partial decomposition against EJML's full SVD. */
class NuclearTest {
  private static double[] bySvd(double[] v, int height, int width, double tau) {
    var svd = DecompositionFactory_DDRM.svd(true, true, true);
    svd.decompose(DMatrixRMaj.wrap(height, width, v.clone()));
    DMatrixRMaj shrunk = svd.getW(null);
    CommonOps_DDRM.apply(shrunk, value -> Math.max(0, value - tau));
    DMatrixRMaj left = CommonOps_DDRM.mult(svd.getU(null, false), shrunk, null);
    return CommonOps_DDRM.mult(left, svd.getV(null, true), null).data;
  }

  private static void addRankOne(double[] v, int height, int width, double size, Random random) {
    double[] left = gaussian(height, random);
    double[] right = gaussian(width, random);
    for (int i = 0; i < v.length; i++) {
      v[i] += size * left[i / width] * right[i % width];
    }
  }

  @Property(tries = 60, seed = "1")
  void everyCallIsExactWhileTheRankRises(
      @ForAll @IntRange(min = 1, max = 90) int height,
      @ForAll @IntRange(min = 1, max = 90) int width,
      @ForAll long seed) {
    var random = new Random(seed);
    var j = new Nuclear(Shape.matrix(height, width));
    double[] v = gaussian(height * width, random);
    // Near the noise's largest singular value, so that some values barely cross.
    double tau = (Math.sqrt(height) + Math.sqrt(width)) * random.nextDouble(0.9, 1.2);
    for (int call = 0; call < 6; call++) {
      addRankOne(v, height, width, Math.pow(10, random.nextDouble(-1, 1)), random);
      double[] w = v.clone();
      j.prox(w, tau);
      assertThat(w).containsExactly(bySvd(v, height, width, tau), within(1e-7));
    }
  }

  @Test
  void aValueOrthogonalToTheWarmStartIsFound() {
    int n = 64;
    var j = new Nuclear(Shape.matrix(n, n));
    double[] v = new double[n * n];
    for (int i = 0; i < 8; i++) {
      v[i * n + i] = i < 3 ? 10 + i : 0.5;
    }
    j.prox(v.clone(), 1);
    v[n * n - 1] = 1.5;
    j.prox(v, 1);
    assertThat(v[n * n - 1]).isCloseTo(0.5, within(1e-9));
  }

  @Test
  void aLowRankNeedsNoFullDecomposition() {
    var random = new Random(2);
    double[] v = gaussian(100 * 160, random);
    for (int i = 0; i < 5; i++) {
      addRankOne(v, 100, 160, 1, random);
    }
    Matrix a = Matrix.of(v, 100, 160);
    Matrix gram = Matrix.zeros(100, 100);
    for (int i = 0; i < 100 * 100; i++) {
      for (int k = 0; k < 160; k++) {
        gram.data()[i] += a.get(i / 100, k) * a.get(i % 100, k);
      }
    }
    var leading = new LeadingEigenpairs(100);
    assertThat(leading.above(gram, 25 * 25).countAbove(25 * 25)).isEqualTo(5);
    assertThat(leading.fullDecompositions()).isZero();
  }

  @Test
  void valueDualNormAndRankComeFromTheSingularValues() {
    var j = new Nuclear(Shape.matrix(4, 3));
    double[] w = {0, -3, 0, 4, 0, 0, 0, 0, 0, 0, 0, 0};
    assertThat(j.value(w)).isCloseTo(7, within(1e-12));
    assertThat(j.dualNorm(w)).isCloseTo(4, within(1e-12));
    assertThat(j.complexity(w)).isEqualTo(2);
  }

  @Property(tries = 60, seed = "4")
  void theShortcutsToTheSingularValuesAgreeWithTheSvd(
      @ForAll @IntRange(min = 20, max = 90) int height,
      @ForAll @IntRange(min = 20, max = 90) int width,
      @ForAll @IntRange(min = 1, max = 19) int rank,
      @ForAll long seed) {
    var random = new Random(seed);
    double[] w = new double[height * width];
    for (int i = 0; i < rank; i++) {
      addRankOne(w, height, width, Math.pow(10, random.nextDouble(-3, 0)), random);
    }
    double[] values = SingularOps_DDRM.singularValues(DMatrixRMaj.wrap(height, width, w.clone()));
    var j = new Nuclear(Shape.matrix(height, width));
    assertThat(j.complexity(w)).isEqualTo(rank);
    assertThat(j.value(w)).isCloseTo(Arrays.stream(values).sum(), withinPercentage(1e-7));
    assertThat(j.dualNorm(w)).isCloseTo(Vectors.maxAbs(values), withinPercentage(1e-4));
    double[] noise = gaussian(w.length, random);
    double norm = NormOps_DDRM.inducedP2(DMatrixRMaj.wrap(height, width, noise.clone()));
    assertThat(j.dualNorm(noise)).isCloseTo(norm, withinPercentage(2));
  }

  @Property(tries = 100, seed = "3")
  void bothProductKernelsAgree(
      @ForAll @IntRange(min = 1, max = 13) int rows,
      @ForAll @IntRange(max = 9) int inner,
      @ForAll @IntRange(min = 1, max = 41) int columns) {
    var random = new Random(rows);
    Matrix a = Matrix.of(gaussian(rows * inner, random), inner, rows).transposed();
    Matrix b = Matrix.of(gaussian(inner * columns, random), inner, columns);
    Matrix scalar = Matrix.zeros(rows, columns);
    Arrays.fill(scalar.data(), 7);
    new Product.Scalar().multiply(a, b, scalar);
    assertThat(Product.of(a, b).data()).containsExactly(scalar.data(), within(1e-12));
  }
}
