package io.saddlestream.feed.engine.tracker;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.screen.Scan;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.kind.Designs;
import io.saddlestream.operator.kind.Operators;
import io.saddlestream.regularizer.Regularizer;
import io.saddlestream.solver.PathListener;
import io.saddlestream.solver.Precision;
import io.saddlestream.solver.Resumable;
import io.saddlestream.solver.Tracker;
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
  private final Operators operators;
  private final Regularizer j;
  private final Horizon horizon;
  private final @Nullable Scan scan;

  /** The model and the operators are about the axis that is in force. */
  ImageSteps(
      Model model, Operators operators, Regularizer j, Horizon horizon, @Nullable Scan scan) {
    this.model = model;
    this.operators = operators;
    this.j = j;
    this.horizon = horizon;
    this.scan = scan;
  }

  /**
   * @param stride the most that a view's share of the directions can be, in degrees
   */
  Batch batch(List<Horizon.Segment> segments, double stride, double[] w) {
    List<Part> parts = Horizon.parts(segments);
    LinearOperator x =
        operators.join(parts, new Part.Context(0, model.precision() != Precision.DOUBLE));
    var predicted = new double[x.rows()];
    x.apply(w, predicted);
    ImageRows readings = ImageRows.of(model, horizon, segments, scan, predicted);
    double share = (double) readings.count() / horizon.totals().readings();
    var rows =
        new Tracker.Rows(
            x,
            Designs.preconditioner(model.instrument(), parts, readings.noiseOverRange(), stride),
            readings.y(),
            readings.weights(),
            readings.variances(),
            2 * share / (1 + share));
    return new Batch(readings, rows, predicted);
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
      PathListener listener) {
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
          spent += Tracker.cost(batch.rows().x());
        }
        return done < steps ? null : mean.withSmoothing(learned);
      }
    };
  }
}
