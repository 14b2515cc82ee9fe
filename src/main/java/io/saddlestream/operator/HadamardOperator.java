package io.saddlestream.operator;

import java.util.Arrays;
import java.util.List;

/** Chosen rows of the Sylvester matrix, whose entry (i, j) is −1 to the power popcount(i ∧ j). */
public final class HadamardOperator implements LinearOperator {
  private final Selection selection;
  private final double[] spectrum;

  public HadamardOperator(int columns, List<Design.Hadamard> messages) {
    int[] rows = messages.stream().flatMapToInt(message -> Arrays.stream(message.rows())).toArray();
    selection = new Selection(columns, rows);
    spectrum = new double[columns];
  }

  @Override
  public int rows() {
    return selection.rows();
  }

  @Override
  public int columns() {
    return spectrum.length;
  }

  @Override
  public void apply(double[] w, double[] out) {
    System.arraycopy(w, 0, spectrum, 0, spectrum.length);
    transform(spectrum, spectrum.length);
    selection.apply(spectrum, out);
  }

  @Override
  public void adjoint(double[] theta, double[] out) {
    selection.adjoint(theta, out);
    transform(out, spectrum.length);
  }

  /** The fast Walsh-Hadamard transform, in place, two levels of butterflies to a pass. */
  private static void transform(double[] x, int n) {
    int span = 1;
    for (; span <= n / 4; span *= 4) {
      for (int block = 0; block < n; block += 4 * span) {
        for (int i = block; i < block + span; i++) {
          double lowSum = x[i] + x[i + span];
          double lowDifference = x[i] - x[i + span];
          double highSum = x[i + 2 * span] + x[i + 3 * span];
          double highDifference = x[i + 2 * span] - x[i + 3 * span];
          x[i] = lowSum + highSum;
          x[i + span] = lowDifference + highDifference;
          x[i + 2 * span] = lowSum - highSum;
          x[i + 3 * span] = lowDifference - highDifference;
        }
      }
    }
    for (int i = 0; i < n - span; i++) {
      double sum = x[i] + x[i + span];
      x[i + span] = x[i] - x[i + span];
      x[i] = sum;
    }
  }

  /** The rows are orthogonal, and each has the length √p. */
  @Override
  public double normBound() {
    return Math.sqrt(spectrum.length) * selection.normBound();
  }

  @Override
  public long cost() {
    return (long) spectrum.length * Integer.numberOfTrailingZeros(spectrum.length)
        + selection.cost();
  }
}
