package io.saddlestream.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.DenseOperator;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.operator.SparseOperator;
import io.saddlestream.regularizer.Bias;
import io.saddlestream.regularizer.L1;
import io.saddlestream.regularizer.Regularizers;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;

class ChambollePockTest {
  @Property(tries = 60, seed = "1")
  void everyIterateIsThatOfThePlainIteration(
      @ForAll @IntRange(min = 2, max = 25) int rows,
      @ForAll @IntRange(min = 1, max = 40) int columns,
      @ForAll boolean l1,
      @ForAll boolean sparse,
      @ForAll boolean intercept,
      @ForAll long seed) {
    var random = new Random(seed);
    DMatrixRMaj x = RandomMatrices_DDRM.rectangle(rows, columns, -1, 2, random);
    double[] y = random.doubles(rows, -5, 9).toArray();
    double[] weights = random.doubles(rows, 0.1, 1).toArray();
    double norm = NormOps_DDRM.inducedP2(x);
    double tau = 2 / norm;
    double sigma = 0.45 / norm;
    var ours =
        new ChambollePock(
            new Equations(operator(x, sparse), y, weights, intercept),
            DataFit.EQUALITY,
            Regularizers.of(Bias.of(l1 ? "l1" : "l2"), Shape.vector(columns), Workers.ONE),
            new Steps(tau, sigma));

    DMatrixRMaj a = transformed(x, weights, intercept);
    DMatrixRMaj b = transformed(DMatrixRMaj.wrap(rows, 1, y), weights, intercept);
    var w = new DMatrixRMaj(columns, 1);
    var theta = new DMatrixRMaj(rows, 1);
    var before = new DMatrixRMaj(rows, 1);
    for (int k = 0; k < 50; k++) {
      CommonOps_DDRM.multAddTransA(
          -tau, a, CommonOps_DDRM.add(2, theta, -1, before, new DMatrixRMaj(rows, 1)), w);
      CommonOps_DDRM.apply(
          w, v -> l1 ? Math.signum(v) * Math.max(0, Math.abs(v) - tau) : v / (1 + tau));
      before.setTo(theta);
      CommonOps_DDRM.multAdd(sigma, a, w, theta);
      CommonOps_DDRM.addEquals(theta, -sigma, b);

      ours.step();
      assertThat(ours.w()).containsExactly(w.data, within(1e-9));
      assertThat(ours.theta()).containsExactly(theta.data, within(1e-9));
    }
  }

  /** Rows less their weighted mean, if there is an intercept, and then times their weights. */
  private static DMatrixRMaj transformed(DMatrixRMaj matrix, double[] weights, boolean intercept) {
    DMatrixRMaj out = matrix.copy();
    for (int j = 0; j < out.numCols; j++) {
      double mean = 0;
      for (int i = 0; intercept && i < out.numRows; i++) {
        mean += weights[i] * weights[i] * matrix.get(i, j) / Vectors.dot(weights, weights);
      }
      for (int i = 0; i < out.numRows; i++) {
        out.set(i, j, weights[i] * (matrix.get(i, j) - mean));
      }
    }
    return out;
  }

  private static LinearOperator operator(DMatrixRMaj x, boolean sparse) {
    if (!sparse) {
      return new DenseOperator(x.numRows, x.numCols, x.data);
    }
    int[] offsets = IntStream.rangeClosed(0, x.numRows).map(i -> i * x.numCols).toArray();
    int[] indices = IntStream.range(0, x.data.length).map(i -> i % x.numCols).toArray();
    return new SparseOperator(x.numCols, offsets, indices, x.data);
  }

  @Test
  void itStaysAtTheSaddlePoint() {
    // The least |w₁| + |w₂| with w₁ + 2w₂ = 4 is at (0, 2), where −Xᵀθ = (½, 1).
    var x = new DenseOperator(1, 2, new double[] {1, 2});
    var iteration = new ChambollePock(x, new double[] {4}, new L1(false), new Steps(0.4, 0.4));
    iteration.startAt(new Point(new double[] {0, 2}, new double[] {-0.5}));
    for (int k = 0; k < 100; k++) {
      iteration.step();
    }
    assertThat(iteration.w()).containsExactly(new double[] {0, 2}, within(1e-12));
    assertThat(iteration.theta()).containsExactly(new double[] {-0.5}, within(1e-12));
  }
}
