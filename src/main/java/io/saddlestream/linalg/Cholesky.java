package io.saddlestream.linalg;

/** Tests definiteness by factoring A = RᵀR, with the bulk of the work in {@link Product}. */
public final class Cholesky {
  private static final int PANEL = 4;

  private Cholesky() {}

  /** Reads and overwrites the upper triangle of a symmetric matrix. */
  public static boolean isPositiveDefinite(Matrix a) {
    int n = a.rows();
    double[] r = a.data();
    double[] update = new double[PANEL * n];
    for (int top = 0; top < n; top += PANEL) {
      int height = Math.min(PANEL, n - top);
      int width = n - top;
      Product.BEST.multiply(
          a.block(0, top, top, height).transposed(),
          a.block(0, top, top, width),
          Matrix.of(update, height, width));
      for (int i = 0; i < height; i++) {
        int diagonal = a.index(top + i, top + i);
        subtract(r, diagonal, 1, update, i * width + i, width - i);
        for (int k = 0; k < i; k++) {
          int above = a.index(top + k, top + i);
          subtract(r, diagonal, r[above], r, above, width - i);
        }
        if (!(r[diagonal] > 0)) {
          return false;
        }
        Vectors.scale(r, diagonal, diagonal + width - i, 1 / Math.sqrt(r[diagonal]));
      }
    }
    return true;
  }

  private static void subtract(double[] x, int xAt, double factor, double[] y, int yAt, int count) {
    for (int j = 0; j < count; j++) {
      x[xAt + j] -= factor * y[yAt + j];
    }
  }
}
