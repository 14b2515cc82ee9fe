package io.saddlestream.feed.engine.iteration;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.features.PosedProblem;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RefusedWindowException;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.mri.CoilOperator;
import io.saddlestream.regularizer.Complex;
import io.saddlestream.regularizer.Regularizer;
import io.saddlestream.solver.DataFit;
import io.saddlestream.solver.Equations;
import io.saddlestream.solver.LearnedTuning;
import io.saddlestream.solver.Method;
import io.saddlestream.solver.PathListener;
import io.saddlestream.solver.Prior;
import io.saddlestream.solver.Problem;
import io.saddlestream.solver.Resumable;
import io.saddlestream.solver.Solve;
import io.saddlestream.solver.StartPoint;
import java.util.List;
import java.util.function.Supplier;

/**
 * Solves a horizon of k-space from several coils: finds their sensitivities, follows the path of
 * the complex image, and gives its magnitude. Nothing is kept from one window to the next.
 */
public final class CoilWindow {
  private final Model model;
  private final Method method;
  private final Workers workers;
  private final Prior part;

  public CoilWindow(Model model, Method method) {
    if (model.intercept() || model.bias().nonnegative()) {
      throw new IllegalArgumentException(
          "coils see a complex image, which has no intercept and cannot be nonnegative");
    }
    this.model = model;
    this.method = method;
    workers = new Workers(model.threads());
    part = Prior.of(model.bias(), model.shape(), workers);
  }

  private Prior prior(CoilOperator x, WeightedReadings readings) {
    var image = new double[x.columns()];
    x.adjoint(readings.y(), image);
    double peakOverNoise = Vectors.maxAbs(image) * Math.sqrt(readings.count()) / readings.delta();
    Supplier<Regularizer> copies =
        () -> new Complex(part.copies().get(), part.copies().get(), model.shape(), peakOverNoise);
    Regularizer j = copies.get();
    return new Prior(j, j.traits(model.shape()), copies);
  }

  public Resumable<Solution> solve(Horizon horizon, PathListener listener) {

    WeightedReadings readings = WeightedReadings.of(horizon);
    CoilOperator x = calibrate(horizon, readings);
    var equations = new Equations(x, readings.y(), readings.weights(), false);
    var problem =
        new Problem(
            equations,
            DataFit.EQUALITY,
            prior(x, readings),
            readings.delta(),
            readings.weightedDelta());
    var window = new PosedProblem(problem, horizon, readings, x, null);
    StartPoint start = StartPoint.of(problem, method, null);
    return new Solve(problem, method, start, LearnedTuning.NONE, listener)
        .map(
            outcome -> {
              Solution complex =
                  new Diagnosis(window, outcome, WarmStart.of(model, null, window))
                      .solution(model.instrument());
              return new Solution(
                  x.magnitude(complex.w()), 0, complex.health(), new int[0], new int[0]);
            });
  }

  private CoilOperator calibrate(Horizon horizon, WeightedReadings readings) {
    List<Design.Fourier> samples =
        horizon.parts().stream().map(part -> (Design.Fourier) part.design()).toList();
    try {
      return CoilOperator.calibrated(
          model.shape(), model.instrument().coils(), samples, readings.y(), workers);
    } catch (IllegalArgumentException uncalibrated) {
      throw new RefusedWindowException(String.valueOf(uncalibrated.getMessage()));
    }
  }
}
