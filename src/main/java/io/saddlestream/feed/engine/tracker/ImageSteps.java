package io.saddlestream.feed.engine.tracker;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.engine.WindowProblem;
import io.saddlestream.feed.features.ProblemBuilder;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.screen.Scan;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.WhiteNoise;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.kind.Designs;
import io.saddlestream.regularizer.Regularizer;
import io.saddlestream.solver.PathListener;
import io.saddlestream.solver.PathWatcher;
import io.saddlestream.solver.Precision;
import io.saddlestream.solver.Resumable;
import io.saddlestream.solver.StoppingTime;
import io.saddlestream.solver.Tracker;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The {@link Tracker}'s steps in one window: on which rows, through which operator, how often. */
final class ImageSteps {
  /** Some of the horizon's rows, and what the image before their step predicts of them. */
  record Batch(ImageRows readings, Tracker.Rows rows, double[] predicted) {}

  /** The share of a run of steps after which their iterates are averaged. */
  private static final double UNAVERAGED = 0.6;

  private final Model model;
  private final ProblemBuilder builder;
  private final Regularizer j;
  private final Horizon horizon;
  private final @Nullable Scan scan;

  /**
   * @param centre the axis that is in force
   */
  ImageSteps(WindowProblem problem, double centre) {
    model = problem.model();
    builder = problem.builder();
    j = problem.prior().j();
    horizon = problem.horizon();
    scan = problem.rows().scan();
    builder.turnAbout(centre);
  }

  /**
   * @param stride the most that a view's share of the directions can be, in degrees
   */
  Batch batch(List<Horizon.Segment> segments, double stride, double[] w) {
    List<Part> parts = Horizon.parts(segments);
    LinearOperator x = operator(parts);
    var predicted = new double[x.rows()];
    x.apply(w, predicted);
    ImageRows readings = ImageRows.of(model, horizon, segments, scan, predicted);
    double share = (double) readings.count() / horizon.totals().readings();
    var rows =
        new Tracker.Rows(
            x,
            Designs.preconditioner(builder.instrument(), parts, readings.noiseOverRange(), stride),
            readings.y(),
            readings.weights(),
            readings.variances(),
            predicted,
            2 * share / (1 + share));
    return new Batch(readings, rows, predicted);
  }

  private LinearOperator operator(List<Part> parts) {
    return builder.operator(parts, new Part.Context(0, model.precision() != Precision.DOUBLE));
  }

  /**
   * The stopping time that the tracker stands for. One message tells it: under Xᵀ, the signal of
   * more grows with their number, and the noise with its root.
   *
   * @param memory the readings that the image rests on
   */
  long stoppingTime(Horizon.Segment message, double stddev, double memory) {
    LinearOperator x = operator(Horizon.parts(List.of(message)));
    double messages = Math.max(1, memory / x.rows());
    double[] y = message.measurement().y().clone();
    Arrays.setAll(y, i -> Double.isNaN(y[i]) ? 0 : messages * y[i]);
    double[] white = WhiteNoise.of(y.length);
    Vectors.scale(white, stddev * Math.sqrt(messages));
    var signal = new double[x.columns()];
    var noise = new double[x.columns()];
    x.adjoint(y, signal);
    x.adjoint(white, noise);
    return StoppingTime.equivalent(builder.prior(), signal, noise);
  }

  /**
   * A step on each of so many subsets, from this turn on.
   *
   * @param unseen how many of the first hold views that the images have not seen
   */
  Resumable<Tracker.State> revisit(
      Tracker.State start,
      ViewSubsets subsets,
      long firstTurn,
      int steps,
      int unseen,
      PathListener observer) {
    PathWatcher listener = PathWatcher.of(observer, builder::toEstimate);
    listener.expect(steps);
    double stride = Objects.requireNonNull(scan).stride() * subsets.count();
    return new Resumable<>() {
      private Tracker.State state = start;
      private double learned = start.smoothing();
      private Tracker.State mean = start;
      private int done;

      @Override
      public Tracker.@Nullable State advance(long work) {
        for (long spent = 0; done < steps && spent < Math.max(1, work); done++) {
          Batch batch = batch(subsets.get(firstTurn + done), stride, state.mean());
          listener.at(
              done + 1,
              batch.readings().rmse(batch.predicted()) * Math.sqrt(horizon.totals().readings()),
              Double.NaN);
          if (done < unseen) {
            state = Tracker.step(state, batch.rows(), j).state();
            learned = state.smoothing();
          } else {
            state = Tracker.revisit(state, batch.rows(), j, learned);
          }
          // Each step follows its own subset's noise, which the mean of the later iterates cancels.
          int averaged = done - (int) (steps * UNAVERAGED);
          mean = averaged <= 0 ? state : mean.toward(state, 1.0 / (averaged + 1));
          listener.offer(mean::mean);
          spent += Tracker.cost(batch.rows().x());
        }
        return done < steps ? null : mean.withSmoothing(learned).completed();
      }
    };
  }
}
