package io.saddlestream.experiment;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.DenseOperator;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.operator.Norms;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.kind.Operators;
import io.saddlestream.regularizer.Bias;
import io.saddlestream.regularizer.Regularizer;
import io.saddlestream.regularizer.Regularizers;
import io.saddlestream.solver.ChambollePock;
import io.saddlestream.solver.Steps;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A random problem with exact data y = X · truth.
 *
 * @param operators a new X for each thread
 * @param norm an upper bound on ‖X‖
 */
record Planted(
    Supplier<LinearOperator> operators,
    double norm,
    Bias bias,
    Shape shape,
    double[] truth,
    double[] y) {
  private static final double CORRELATION = 0.2;
  private static final double SIZE = 20;

  /** The paper's sparse problem: at the edge of what 200 rows can recover. */
  static Planted sparse(Random random) {
    return sparse(200, 500, 75, random);
  }

  /** Gaussian rows with cov(xᵢ, xⱼ) = 0.2^|i − j|, equal non-zeros, and ‖y‖ = 20. */
  static Planted sparse(int rows, int columns, int nonZeros, Random random) {
    double[] entries = gaussian(rows * columns, random);
    double fresh = Math.sqrt(1 - CORRELATION * CORRELATION);
    for (int i = 0; i < entries.length; i++) {
      if (i % columns != 0) {
        entries[i] = CORRELATION * entries[i - 1] + fresh * entries[i];
      }
    }
    Supplier<LinearOperator> operators = () -> new DenseOperator(rows, columns, entries);
    double[] truth = new double[columns];
    for (int column : sample(nonZeros, columns, random)) {
      truth[column] = 1;
    }
    Vectors.scale(truth, SIZE / Vectors.norm(apply(operators.get(), truth)));
    return of(operators, Bias.of("l1"), Shape.vector(columns), truth);
  }

  /** A square UVᵀ with Gaussian factors and norm 20, of which a share of the cells is seen. */
  static Planted lowRank(int side, int rank, double seen, Random random) {
    double[] u = gaussian(side * rank, random);
    double[] v = gaussian(side * rank, random);
    double[] truth = new double[side * side];
    for (int i = 0; i < truth.length; i++) {
      for (int r = 0; r < rank; r++) {
        truth[i] += u[i / side * rank + r] * v[i % side * rank + r];
      }
    }
    Vectors.scale(truth, SIZE / Vectors.norm(truth));
    int[] cells = sample((int) Math.round(seen * truth.length), truth.length, random);
    var design =
        new Design.Cells(
            Arrays.stream(cells).map(cell -> cell / side).toArray(),
            Arrays.stream(cells).mapToLong(cell -> cell % side).toArray());
    Shape shape = Shape.matrix(side, side);
    var parts = List.of(new Part(design, cells.length));
    return of(
        () -> Operators.of(Instrument.of(shape), parts, 0, Workers.ONE),
        Bias.of("nuclear"),
        shape,
        truth);
  }

  private static Planted of(
      Supplier<LinearOperator> operators, Bias bias, Shape shape, double[] truth) {
    LinearOperator x = operators.get();
    return new Planted(operators, Norms.bound(x), bias, shape, truth, apply(x, truth));
  }

  /** The same equations under another J. */
  Planted with(Bias other) {
    return new Planted(operators, norm, other, shape, truth, y);
  }

  Regularizer j() {
    return Regularizers.of(bias, shape, Workers.ONE);
  }

  /** y with Gaussian noise of norm δ exactly. */
  double[] noisy(double delta, Random random) {
    double[] noise = gaussian(y.length, random);
    double[] noisy = y.clone();
    Vectors.addScaled(noisy, delta / Vectors.norm(noise), noise);
    return noisy;
  }

  Steps steps(StepRatio ratio, double[] data) {
    return ratio.steps(operators.get(), norm, j(), data);
  }

  /** The iteration on these data, at zero. */
  ChambollePock iteration(double[] data, Steps steps) {
    return new ChambollePock(operators.get(), data, j(), steps);
  }

  /** ‖w_k − target‖ for k from 1. */
  double[] distances(double[] data, StepRatio ratio, double[] target, int iterations) {
    ChambollePock iteration = iteration(data, steps(ratio, data));
    double[] distances = new double[iterations];
    for (int k = 0; k < iterations; k++) {
      iteration.step();
      distances[k] = Vectors.distance(iteration.w(), target);
    }
    return distances;
  }

  static double[] apply(LinearOperator x, double[] w) {
    double[] out = new double[x.rows()];
    x.apply(w, out);
    return out;
  }

  static double[] adjoint(LinearOperator x, double[] theta) {
    double[] out = new double[x.columns()];
    x.adjoint(theta, out);
    return out;
  }

  /** Distinct numbers below {@code bound}, in random order. */
  static int[] sample(int count, int bound, Random random) {
    List<Integer> all = IntStream.range(0, bound).boxed().collect(Collectors.toList());
    Collections.shuffle(all, random);
    return all.stream().limit(count).mapToInt(i -> i).toArray();
  }

  private static double[] gaussian(int length, Random random) {
    double[] x = new double[length];
    Arrays.setAll(x, i -> random.nextGaussian());
    return x;
  }
}
