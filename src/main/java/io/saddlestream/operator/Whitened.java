package io.saddlestream.operator;

/**
 * LX, where L takes ρ times the row before from each row. That turns noise whose correlation falls
 * by ρ from row to row into white noise. The first row has none before it, and becomes zero.
 */
public record Whitened(LinearOperator x, double correlation, double[] scratch)
    implements LinearOperator {
  public Whitened(LinearOperator x, double correlation) {
    this(x, correlation, new double[x.rows()]);
  }

  /** Replaces v by Lv. */
  public static void whiten(double[] v, double correlation) {
    for (int i = v.length - 1; i > 0; i--) {
      v[i] -= correlation * v[i - 1];
    }
    v[0] = 0;
  }

  @Override
  public int rows() {
    return x.rows();
  }

  @Override
  public int columns() {
    return x.columns();
  }

  @Override
  public void apply(double[] w, double[] out) {
    x.apply(w, out);
    whiten(out, correlation);
  }

  @Override
  public void adjoint(double[] theta, double[] out) {
    for (int i = 0; i < scratch.length; i++) {
      scratch[i] =
          (i == 0 ? 0 : theta[i]) - (i + 1 < scratch.length ? correlation * theta[i + 1] : 0);
    }
    x.adjoint(scratch, out);
  }

  @Override
  public boolean hasColumns() {
    return x.hasColumns();
  }

  @Override
  public void column(int column, double[] out) {
    x.column(column, out);
    whiten(out, correlation);
  }

  @Override
  public long cost() {
    return x.cost() + scratch.length;
  }
}
