package io.saddlestream.feed.predict;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Solution;
import io.saddlestream.operator.Design;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * One estimate's answers to the rows of a table. The interval follows the errors of the rows above
 * that have their y, as it does in a stream.
 *
 * @param scored the rows that have both a y and an answer
 * @param rmse over those rows; NaN if there are none, as is the coverage
 */
public record TablePredictions(
    List<Predictor.Answer> answers, int scored, double rmse, double coverage) {
  private static final int IMPUTER_ROWS = 500;

  /**
   * Answers each row that has any predictor.
   *
   * @param optimism by which new rows miss more than these; 1 unless the estimate was fitted to
   *     them
   */
  public static TablePredictions of(
      Estimate estimate, List<double[]> x, double[] y, double optimism) {
    var predictor = new Predictor(estimate.solution().w().length);
    predictor.adopt(estimate);
    x.stream()
        .filter(TablePredictions::isComplete)
        .limit(IMPUTER_ROWS)
        .forEach(row -> predictor.observe(row, 0));
    var answers = new ArrayList<Predictor.Answer>();
    int scored = 0;
    int covered = 0;
    double squares = 0;
    for (int i = 0; i < y.length; i++) {
      double[] row = x.get(i);
      if (isComplete(row)) {
        predictor.observe(row, 0);
      }
      Predictor.Answer answer =
          Arrays.stream(row).allMatch(Double::isNaN)
              ? Predictor.Answer.NONE
              : predictor.answer(row, 0);
      answers.add(answer);
      double error = y[i] - answer.y();
      if (!Double.isNaN(error)) {
        predictor.score(answer, answer.y() + optimism * error);
        scored++;
        covered += Math.abs(error) <= answer.margin() ? 1 : 0;
        squares += error * error;
      }
    }
    return new TablePredictions(
        answers, scored, Math.sqrt(squares / scored), (double) covered / scored);
  }

  /**
   * By which new rows miss more than the fitted ones: as validation has shown, and at least by
   * Akaike's final prediction error.
   *
   * @param heldOutRmse NaN if the solve did not validate
   */
  public static double optimism(Health health, double heldOutRmse) {
    double rows = Math.max(1, health.rows());
    double fitted = Math.min(health.complexity() + 1, 0.9 * rows);
    double expected = Math.sqrt((rows + fitted) / (rows - fitted));
    double shown = heldOutRmse / (health.residual() / Math.sqrt(rows));
    return Double.isFinite(shown) ? Math.max(expected, shown) : expected;
  }

  /** Half the width of the interval that holds nine in ten of these dense rows; or NaN. */
  public static double margin(List<Measurement> rows, Solution solution, double optimism) {
    double[] w = solution.w();
    DoubleStream.Builder misses = DoubleStream.builder();
    for (Measurement each : rows) {
      if (each.design() instanceof Design.Dense dense
          && dense.values().length == each.y().length * w.length) {
        for (int i = 0; i < each.y().length; i++) {
          double miss = each.y()[i] - solution.intercept();
          for (int j = 0; j < w.length; j++) {
            miss -= dense.values()[i * w.length + j] * w[j];
          }
          misses.add(Math.abs(miss));
        }
      }
    }
    double[] sorted = misses.build().filter(Double::isFinite).sorted().toArray();
    int rank = (int) Math.ceil((1 - Calibration.MISSES) * (sorted.length + 1));
    return sorted.length == 0 ? Double.NaN : optimism * sorted[Math.min(rank, sorted.length) - 1];
  }

  public long answered() {
    return answers.stream().filter(answer -> !Double.isNaN(answer.y())).count();
  }

  private static boolean isComplete(double[] row) {
    return row.length > 0 && Arrays.stream(row).noneMatch(Double::isNaN);
  }
}
