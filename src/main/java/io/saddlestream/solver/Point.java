package io.saddlestream.solver;

/** A primal and a dual vector. */
public record Point(double[] w, double[] theta) {

  static Point zero(Equations equations) {
    return new Point(new double[equations.columns()], new double[equations.rows()]);
  }
}
