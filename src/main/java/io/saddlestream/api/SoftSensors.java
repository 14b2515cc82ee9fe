package io.saddlestream.api;

import io.saddlestream.feed.Annotation;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.predict.Answer;
import io.saddlestream.feed.predict.PlantRows;
import io.saddlestream.feed.predict.SoftSensor;
import io.saddlestream.feed.predict.TableFit;
import io.saddlestream.feed.predict.TablePredictions;
import io.saddlestream.linalg.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Fits a soft sensor to a plant's history and predicts from it, as {@code solve} does. Supported
 * API.
 *
 * <pre>{@code
 * Estimate sensor = SoftSensors.fit(model, Naming.of(List.of("flow", "temp"), "lab"), times, x, y);
 * List<Prediction> answers = SoftSensors.predict(sensor, laterTimes, laterX);
 * }</pre>
 *
 * <p>Times are in milliseconds, or empty for rows that are evenly spaced. NaN marks a missing
 * predictor or target. Give every row, also those without a target, since they are the others'
 * past. Whatever does not fit throws IllegalArgumentException with the reason.
 */
public final class SoftSensors {
  private SoftSensors() {}

  /**
   * The linear estimate, with the dynamics and curves that predict better. Its health has the error
   * on unseen rows.
   */
  public static Estimate fit(Model model, Naming naming, long[] times, double[][] x, double[] y) {
    if (!model.shape().equals(Shape.vector(Math.max(1, naming.columns().size())))
        || naming.columns().isEmpty()) {
      throw new IllegalArgumentException("the model needs one weight for each of the columns");
    }
    PlantRows rows =
        checked(new PlantRows(times, x, y), naming.columns().size()).withoutFrozenTargets();
    Function<int[], Solution> linear =
        places ->
            Solver.of(model)
                .add(
                    IntStream.of(places).mapToObj(i -> x[i]).toArray(double[][]::new),
                    IntStream.of(places).mapToDouble(i -> y[i]).toArray())
                .solve();
    int[] complete = rows.complete();
    if (complete.length == 0) {
      throw new IllegalArgumentException("no row has its target and all of its predictors");
    }
    var estimate =
        new Estimate(
            "",
            1,
            LongStream.of(times).max().orElse(0),
            model.shape(),
            linear.apply(complete),
            OptionalLong.empty(),
            0,
            0,
            false,
            new Annotation(naming.columns(), naming.target(), new double[0], Double.NaN),
            0);
    return TableFit.of(estimate, rows, SoftSensor.Wishes.of(model, naming), linear);
  }

  /** One answer for each row, from an estimate of {@link #fit} or of a stream. */
  public static List<Prediction> predict(Estimate estimate, long[] times, double[][] x) {
    List<Answer> answers =
        TablePredictions.of(
                estimate,
                checked(
                    new PlantRows(times, x, new double[x.length]), estimate.solution().w().length))
            .answers();
    return IntStream.range(0, x.length)
        .mapToObj(
            i ->
                new Prediction(
                    estimate.feed(),
                    times.length == 0 ? i : times[i],
                    answers.get(i).y(),
                    answers.get(i).low(),
                    answers.get(i).high(),
                    estimate.sequence(),
                    answers.get(i).status(),
                    ""))
        .toList();
  }

  private static PlantRows checked(PlantRows rows, int columns) {
    for (int i = 0; i < rows.x().length; i++) {
      if (rows.x()[i].length != columns
          || Double.isInfinite(rows.y()[i])
          || Arrays.stream(rows.x()[i]).anyMatch(Double::isInfinite)) {
        throw new IllegalArgumentException(
            "row %d must have %d predictors, and no infinite number".formatted(i, columns));
      }
    }
    return rows;
  }
}
