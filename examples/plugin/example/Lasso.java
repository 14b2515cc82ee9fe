package example;

import io.saddlestream.linalg.Shape;
import io.saddlestream.regularizer.Bias;
import io.saddlestream.regularizer.Regularizer;
import io.saddlestream.regularizer.RegularizerProvider;
import java.util.Arrays;

/** The l1 norm once more. It states no traits, and is still treated as the built-in one. */
public final class Lasso implements RegularizerProvider, Regularizer {
  @Override
  public String name() {
    return "lasso";
  }

  @Override
  public Regularizer create(Bias bias, Shape shape) {
    if (bias.nonnegative() || !bias.basis().equals("none")) {
      throw new IllegalArgumentException("lasso takes neither nonnegative nor a basis");
    }
    return this;
  }

  @Override
  public double value(double[] w) {
    return Arrays.stream(w).map(Math::abs).sum();
  }

  @Override
  public void prox(double[] v, double tau) {
    Arrays.setAll(v, i -> Math.signum(v[i]) * Math.max(0, Math.abs(v[i]) - tau));
  }

  @Override
  public double dualNorm(double[] g) {
    return Arrays.stream(g).map(Math::abs).max().orElse(0);
  }
}
