package io.saddlestream.feed.features;

import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.feed.screen.ColumnStatistics;
import io.saddlestream.feed.screen.StallDetector;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.regularizer.Traits;

/**
 * Chooses the {@link Units} of a window, by its kind of rows and its prior.
 *
 * @param sensors for each cell of a matrix, its row; empty for other readings
 * @param previous the last estimate; empty if there is none
 */
public record UnitChoice(
    Model model,
    Traits traits,
    RowKind kind,
    ColumnStatistics columns,
    StallDetector stalls,
    int[] sensors,
    double[] previous) {
  public Units of(LinearOperator x, WeightedReadings used) {
    Formulation wish = model.formulation();
    if (kind.isExplicit()) {
      Units own = wish.standardizes() ? Units.of(columns, x, used) : Units.NONE;
      double[] steps = stalls.resting(x.columns(), used.count());
      return previous.length > 0 && kind == RowKind.DENSE && traits.separable() && steps.length > 0
          ? own.holding(previous, steps)
          : own;
    }
    if (!wish.standardizes()
        || model.intercept()
        || model.bias().nonnegative()
        || (traits.sparse() && traits.separable())) {
      return Units.NONE;
    }
    if (sensors.length > 0 && traits.lowRank()) {
      return Units.ofSensors(
          sensors,
          used.y(),
          used.weights(),
          model.shape(),
          wish.standardize() == Formulation.Standardize.TRUE);
    }
    return traits.blindToConstants()
        ? Units.NONE
        : Units.ofPedestal(x, used.y(), used.weights(), traits.sparse() && kind == RowKind.FRAMES);
  }
}
