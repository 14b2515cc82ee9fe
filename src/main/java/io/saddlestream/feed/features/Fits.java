package io.saddlestream.feed.features;

import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.Model;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Providers;
import io.saddlestream.regularizer.Bias;
import io.saddlestream.regularizer.VariationTraits;
import io.saddlestream.solver.DataFit;
import io.saddlestream.solver.Poisson;
import io.saddlestream.solver.Prior;
import java.util.List;

/** Finds a model's data fit by its name, and the prior that goes with it. */
final class Fits {
  /**
   * A blur wants the quick path, and the fewest counts the slow one, which smooths more in its
   * first step.
   */
  private static final List<Double> COUNTS_RATIOS = List.of(40.0, 1.0);

  private static final Providers<DataFit.Provider> PROVIDED =
      new Providers<>(DataFit.Provider.class, DataFit.Provider::name);

  private Fits() {}

  /** Throws IllegalArgumentException, with the reason for users, if the fit has no meaning. */
  static DataFit of(Model model) {
    Formulation.Plugin own = model.formulation().fit();
    if (own == null) {
      return DataFit.EQUALITY;
    }
    if (own.name().equals("gaussian")) {
      return DataFit.EQUALITY;
    }
    if (own.name().startsWith("phase") && !PROVIDED.byName().containsKey(own.name())) {
      throw new IllegalArgumentException(
          "phase retrieval is not supported, since its readings are not linear in the image");
    }
    if (!model.formulation().countsPhotons()) {
      return PROVIDED.named("fit", own.name()).create(own.options());
    }
    if (model.instrument().geometry() != null || model.instrument().coils() > 0) {
      throw new IllegalArgumentException(
          "the fit poisson is for readings that count photons; a CT detector's are sent as counts, and need no fit");
    }
    double gain = model.formulation().gain();
    if (!own.options().isEmpty()
        && !(own.options().size() == 1 && gain > 0 && Double.isFinite(gain))) {
      throw new IllegalArgumentException(
          "the fit poisson has one option, gain, which is a number above 0");
    }
    return new Poisson(gain > 0 ? gain : 1);
  }

  static Prior prior(Model model, Workers workers) {
    Bias bias = model.bias();
    if (!model.formulation().countsPhotons()) {
      return Prior.of(bias, model.shape(), workers);
    }
    Prior prior =
        Prior.of(new Bias(bias.name(), true, bias.basis(), bias.options()), model.shape(), workers);
    return prior.traits() instanceof VariationTraits tv
        ? new Prior(prior.j(), tv.validatedAt(COUNTS_RATIOS), prior.copies())
        : prior;
  }
}
