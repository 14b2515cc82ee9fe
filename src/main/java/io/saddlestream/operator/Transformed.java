package io.saddlestream.operator;

import io.saddlestream.linalg.Vectors;
import java.util.Objects;

/** XR, which keeps X's fused sweep, and its columns if R is diagonal. */
public record Transformed(LinearOperator x, Transform r, double[] scratch)
    implements LinearOperator {
  public Transformed(LinearOperator x, Transform r) {
    this(x, r, new double[x.columns()]);
  }

  @Override
  public int rows() {
    return x.rows();
  }

  @Override
  public int columns() {
    return scratch.length;
  }

  @Override
  public void apply(double[] u, double[] out) {
    x.apply(mapped(u), out);
  }

  @Override
  public void adjoint(double[] theta, double[] out) {
    x.adjoint(theta, out);
    r.adjoint(out);
  }

  @Override
  public boolean sweeps() {
    return x.sweeps();
  }

  @Override
  public void sweep(double[] u, double[] gain, double[] offset, double[] xw, double[] out) {
    x.sweep(mapped(u), gain, offset, xw, out);
    r.adjoint(out);
  }

  @Override
  public boolean hasColumns() {
    return x.hasColumns() && r.diagonal() != null;
  }

  @Override
  public void column(int column, double[] out) {
    x.column(column, out);
    Vectors.scale(out, Objects.requireNonNull(r.diagonal())[column]);
  }

  @Override
  public double normBound() {
    return x.normBound() * r.normBound();
  }

  @Override
  public long cost() {
    return x.cost() + scratch.length;
  }

  private double[] mapped(double[] u) {
    System.arraycopy(u, 0, scratch, 0, scratch.length);
    r.apply(scratch);
    return scratch;
  }
}
