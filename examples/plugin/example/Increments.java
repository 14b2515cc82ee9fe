package example;

import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Transform;
import java.util.Arrays;
import java.util.Map;

/** w is the running sum of u, so J judges the increments of w. */
public final class Increments implements Transform.Provider, Transform {
  @Override
  public String name() {
    return "increments";
  }

  @Override
  public Transform create(Shape shape, Map<String, String> options) {
    return this;
  }

  @Override
  public void apply(double[] u) {
    Arrays.setAll(u, i -> i == 0 ? u[0] : u[i - 1] + u[i]);
  }

  @Override
  public void adjoint(double[] g) {
    for (int i = g.length - 2; i >= 0; i--) {
      g[i] += g[i + 1];
    }
  }

  @Override
  public void invert(double[] w) {
    for (int i = w.length - 1; i > 0; i--) {
      w[i] -= w[i - 1];
    }
  }
}
