package io.saddlestream.operator;

/** A frame without blur. */
public record Identity(int columns) implements LinearOperator {
  @Override
  public int rows() {
    return columns;
  }

  @Override
  public void apply(double[] w, double[] out) {
    System.arraycopy(w, 0, out, 0, columns);
  }

  @Override
  public void adjoint(double[] theta, double[] out) {
    System.arraycopy(theta, 0, out, 0, columns);
  }

  @Override
  public double normBound() {
    return 1;
  }

  @Override
  public long cost() {
    return columns;
  }
}
