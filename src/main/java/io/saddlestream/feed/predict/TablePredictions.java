package io.saddlestream.feed.predict;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Formula;
import io.saddlestream.feed.PlantModel;
import io.saddlestream.feed.SensorKind;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.features.ColumnRanges;
import io.saddlestream.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A saved estimate's answers to the rows of a table. They owe nothing to the table's targets, which
 * only test them.
 *
 * @param scored the rows that have both a target and an answer
 * @param rmse over those rows; NaN if there are none, as are the bias and the coverage
 */
public record TablePredictions(
    List<Answer> answers, int scored, double rmse, double bias, double coverage) {
  /**
   * Answers each row that has any predictor; throws IllegalArgumentException if the estimate is
   * damaged.
   */
  public static TablePredictions of(Estimate estimate, PlantRows rows) {
    Solution solution = estimate.solution();
    int columns = solution.w().length;
    PlantModel plant = estimate.annotation().plant();
    ColumnRanges ranges =
        plant == null ? unbounded(rows, columns) : ColumnRanges.of(plant, columns);
    var response =
        plant == null
            ? new Response(solution, 1, List.of())
            : new Response(
                solution,
                plant.linear(),
                plant.formulas().stream().map(each -> Response.Part.of(each, columns)).toList());
    Formula formula = plant == null ? null : plant.noise();
    if (formula != null && formula.terms().stream().anyMatch(term -> term.to() > 0)) {
      throw new IllegalArgumentException("the noise's formula has a lag");
    }
    Response.Part noise =
        formula == null ? null : Response.Part.of(formula, NoiseModel.inputs(columns));
    SensorKind bounds = plant == null ? SensorKind.ANY : plant.bounds();
    var predictor = new Predictor(0);
    predictor.adopt(estimate);
    var answers = new ArrayList<>(Collections.nCopies(rows.x().length, Answer.NONE));
    rows.walk(
        solution.w(),
        ranges,
        plant == null ? 0 : plant.step(),
        i -> true,
        row -> {
          double y = response.of(row.completed(), row.taps());
          double margin =
              predictor.margin()
                  * (noise == null
                      ? 1
                      : NoiseModel.scale(
                          noise.dictionary(),
                          noise.fit(),
                          row.time(),
                          row.taps()[0],
                          bounds.clamp(y)));
          answers.set(
              row.index(),
              Answer.of(
                  y,
                  Math.hypot(margin, Calibration.Z * Math.sqrt(row.gapVariance())),
                  bounds,
                  row.excess(),
                  plant == null ? 0 : ranges.width(columns),
                  row.filled(),
                  null));
        });
    int[] scored =
        IntStream.range(0, answers.size())
            .filter(i -> !Double.isNaN(rows.y()[i] - answers.get(i).y()))
            .toArray();
    double[] errors =
        IntStream.of(scored).mapToDouble(i -> answers.get(i).y() - rows.y()[i]).toArray();
    double count = scored.length;
    return new TablePredictions(
        answers,
        scored.length,
        Vectors.norm(errors) / Math.sqrt(count),
        Vectors.sum(errors) / count,
        IntStream.of(scored).filter(i -> answers.get(i).holds(rows.y()[i])).count() / count);
  }

  /**
   * For an estimate that did not record its ranges. A column without any reading then leaves no
   * answer.
   */
  private static ColumnRanges unbounded(PlantRows rows, int columns) {
    double[] means =
        IntStream.range(0, columns)
            .mapToDouble(
                j ->
                    Arrays.stream(rows.x())
                        .filter(row -> row.length > 0 && !Double.isNaN(row[j]))
                        .mapToDouble(row -> row[j])
                        .average()
                        .orElse(Double.NaN))
            .toArray();
    return new ColumnRanges(
        new double[columns], means, new double[columns], new double[columns], new double[columns]);
  }

  public long answered() {
    return answers.stream().filter(answer -> !Double.isNaN(answer.y())).count();
  }
}
