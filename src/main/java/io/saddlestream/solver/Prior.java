package io.saddlestream.solver;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Workers;
import io.saddlestream.regularizer.Bias;
import io.saddlestream.regularizer.Regularizer;
import io.saddlestream.regularizer.Regularizers;
import io.saddlestream.regularizer.Traits;
import java.util.function.Supplier;

/**
 * J, with what the solver should know of it.
 *
 * @param j the instance for the path that gives the estimate
 * @param copies makes another, for each fold of a validation
 */
public record Prior(Regularizer j, Traits traits, Supplier<Regularizer> copies) {
  /** Throws IllegalArgumentException, with the reason for users, if the bias has no meaning. */
  public static Prior of(Bias bias, Shape shape, Workers workers) {
    Supplier<Regularizer> copies = () -> Regularizers.of(bias, shape, workers);
    Regularizer j = copies.get();
    return new Prior(j, Regularizers.traits(j, shape), copies);
  }
}
