package example;

import io.saddlestream.solver.DataFit;
import java.util.Arrays;
import java.util.Map;

/** Xw + s = y, with weight · ‖s‖₁ added to J: a few readings may be wrong by any amount. */
public final class Outliers implements DataFit.Provider {
  @Override
  public String name() {
    return "outliers";
  }

  @Override
  public DataFit create(Map<String, String> options) {
    double weight = Double.parseDouble(options.getOrDefault("weight", "1"));
    // The conjugate of weight · ‖s‖₁ confines θ to a box.
    return (theta, sigma) ->
        Arrays.setAll(theta, i -> Math.max(-weight, Math.min(weight, theta[i])));
  }
}
