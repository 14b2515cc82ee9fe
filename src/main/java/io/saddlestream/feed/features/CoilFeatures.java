package io.saddlestream.feed.features;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RefusedWindowException;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.Transform;
import io.saddlestream.operator.mri.CoilOperator;
import io.saddlestream.regularizer.Complex;
import io.saddlestream.regularizer.Regularizer;
import io.saddlestream.solver.Prior;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * What several coils put on the right of the Fourier transform: their sensitivities, which one
 * horizon's samples show. The unknowns are then a complex image, and the estimate its magnitude.
 *
 * @param prior of the complex image
 */
record CoilFeatures(CoilOperator x, Prior prior) {
  /**
   * Throws IllegalArgumentException, with the reason for users, if coils cannot go with the model.
   */
  static void check(Model model) {
    if (model.instrument().coils() > 0 && (model.intercept() || model.bias().nonnegative())) {
      throw new IllegalArgumentException(
          "coils see a complex image, which has no intercept and cannot be nonnegative");
    }
  }

  /**
   * @param part the prior of the real part, and of the imaginary one
   */
  static CoilFeatures of(Model model, Prior part, Horizon horizon, Workers workers) {
    WeightedReadings readings = WeightedReadings.of(horizon);
    List<Design> samples = horizon.parts().stream().map(Part::design).toList();
    CoilOperator x;
    try {
      x =
          CoilOperator.calibrated(
              model.shape(), model.instrument().coils(), samples, readings.y(), workers);
    } catch (IllegalArgumentException uncalibrated) {
      throw new RefusedWindowException(String.valueOf(uncalibrated.getMessage()));
    }
    var image = new double[x.columns()];
    double[] even = readings.y().clone();
    double[] balance = RowBalance.of(model, horizon, readings);
    Arrays.setAll(even, i -> balance.length == 0 ? even[i] : even[i] * balance[i] * balance[i]);
    x.adjoint(even, image);

    double peakOverNoise = Vectors.maxAbs(image) * Math.sqrt(readings.count()) / readings.delta();
    Supplier<Regularizer> copies =
        () -> new Complex(part.copies(), x.images(), model.shape(), peakOverNoise);
    Regularizer j = copies.get();
    return new CoilFeatures(x, new Prior(j, j.traits(model.shape()), copies));
  }

  /** A user's change of variables for one image, applied to each image among the unknowns. */
  record EachPart(Transform inner, int pixels) implements Transform {
    @Override
    public void apply(double[] u) {
      each(u, inner::apply);
    }

    @Override
    public void adjoint(double[] g) {
      each(g, inner::adjoint);
    }

    @Override
    public void invert(double[] w) {
      each(w, inner::invert);
    }

    private void each(double[] all, Consumer<double[]> change) {
      for (int from = 0; from < all.length; from += pixels) {
        double[] part = Arrays.copyOfRange(all, from, from + pixels);
        change.accept(part);
        System.arraycopy(part, 0, all, from, pixels);
      }
    }
  }
}
