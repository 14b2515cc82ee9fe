package io.saddlestream.operator;

/** The same rows several times over, such as the frames of one camera, for the price of one. */
public final class Repeated implements LinearOperator {
  private final LinearOperator once;
  private final int times;
  private final double[] readings;

  private Repeated(LinearOperator once, int times) {
    this.once = once;
    this.times = times;
    this.readings = new double[once.rows()];
  }

  public static LinearOperator of(LinearOperator once, int times) {
    return times == 1 ? once : new Repeated(once, times);
  }

  @Override
  public int rows() {
    return times * readings.length;
  }

  @Override
  public int columns() {
    return once.columns();
  }

  @Override
  public void apply(double[] w, double[] out) {
    once.apply(w, readings);
    for (int copy = 0; copy < times; copy++) {
      System.arraycopy(readings, 0, out, copy * readings.length, readings.length);
    }
  }

  @Override
  public void adjoint(double[] theta, double[] out) {
    int n = readings.length;
    System.arraycopy(theta, 0, readings, 0, n);
    for (int copy = 1; copy < times; copy++) {
      for (int i = 0; i < n; i++) {
        readings[i] += theta[copy * n + i];
      }
    }
    once.adjoint(readings, out);
  }

  @Override
  public double normBound() {
    return Math.sqrt(times) * once.normBound();
  }

  @Override
  public long cost() {
    return once.cost() + rows();
  }
}
