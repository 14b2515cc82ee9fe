package io.saddlestream.experiment;

import static io.saddlestream.experiment.Finding.text;

import io.saddlestream.experiment.Finding.Verdict;
import io.saddlestream.experiment.Fold.Score;
import io.saddlestream.plot.Axis;
import io.saddlestream.plot.Chart;
import io.saddlestream.plot.Chart.Style;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The optimization path against the Lasso's regularization path, under 4-fold validation. The paper
 * finds 1.1 times the error in a hundredth of the time. A claim holds if the paper's own path (last
 * iterate, equal steps) is within 1.15 times the error, or 50 times faster; in part if the averaged
 * path is that close, or either path is faster at all.
 */
final class AgainstLasso {
  private static final int FOLDS = 4;
  private static final int ITERATIONS = 500;
  private static final double SIMILAR = 1.15;
  private static final double MUCH_FASTER = 50;

  /** λ / λmax. */
  private static final double[] GRID =
      IntStream.range(0, 100).mapToDouble(t -> Math.pow(10, -3.0 * t / 99)).toArray();

  /** One method on all folds, with its best point by their mean error. */
  private record Result(String name, String axis, double[] points, List<Score> folds) {
    double[] errors() {
      return Curves.mean(folds.stream().map(Score::errors).toArray(double[][]::new));
    }

    int best() {
      return Curves.best(errors());
    }

    double error() {
      return errors()[best()];
    }

    /** A best point that is the last may not be the method's best. */
    String caveat() {
      return best() == points.length - 1 ? ", where its path ends" : "";
    }

    double secondsTo(int point) {
      return folds.stream().mapToDouble(fold -> fold.seconds()[point]).sum();
    }

    double seconds() {
      return secondsTo(best());
    }
  }

  private AgainstLasso() {}

  static List<Finding> run(Lab lab, String name) throws IOException {
    SparseTable table = table(lab);
    List<Fold> folds = Fold.split(table, FOLDS, lab.random(1));
    // Unrecorded, so that neither side is timed before it is compiled.
    folds.get(0).lasso(Arrays.copyOf(GRID, GRID.length / 2), () -> {});
    folds.get(0).iterate(StepRatio.BRISK, true, ITERATIONS);

    var unfinished = new AtomicInteger();
    var done = new AtomicInteger();
    Function<Function<Fold, Score>, List<Score>> onFolds =
        method ->
            folds.stream()
                .map(
                    fold -> {
                      lab.progress().accept(done.getAndIncrement() / 3.0 / FOLDS);
                      return method.apply(fold);
                    })
                .toList();
    double[] ks = Curves.iterations(ITERATIONS);
    var lasso =
        new Result(
            "Lasso",
            "λmax / λ",
            Arrays.stream(GRID).map(share -> 1 / share).toArray(),
            onFolds.apply(fold -> fold.lasso(GRID, unfinished::incrementAndGet)));
    var last =
        new Result(
            "Last iterate, " + StepRatio.EQUAL.label(),
            "iteration",
            ks,
            onFolds.apply(fold -> fold.iterate(StepRatio.EQUAL, false, ITERATIONS)));
    var averaged =
        new Result(
            "Averaged iterate, " + StepRatio.BRISK.label(),
            "iteration",
            ks,
            onFolds.apply(fold -> fold.iterate(StepRatio.BRISK, true, ITERATIONS)));
    write(lab, name, List.of(lasso, last, averaged));
    return List.of(
        errors(table, lasso, last, averaged), times(lasso, last, averaged, unfinished.get()));
  }

  /** The generated one has the size of rcv1, or about a seventh of its rows and columns. */
  private static SparseTable table(Lab lab) {
    if (lab.table() != null) {
      return lab.table();
    }
    return lab.quick()
        ? SparseTable.generated(3000, 4000, lab.random(0))
        : SparseTable.generated(20_242, 26_683, lab.random(0));
  }

  private static Finding errors(SparseTable table, Result lasso, Result last, Result averaged) {
    return new Finding(
        "Early stopping predicts about as well as the Lasso",
        Verdict.of(
            last.error() <= SIMILAR * lasso.error(), averaged.error() <= SIMILAR * lasso.error()),
        text(
            "Least held-out MSE on %s (%d × %d): Lasso %.3g at λmax/%.0f%s. %s: %.3g at k = %d%s."
                + " %s: %.3g at k = %d%s.",
            table.name(),
            table.rows().size(),
            table.columns(),
            lasso.error(),
            lasso.points()[lasso.best()],
            lasso.caveat(),
            last.name(),
            last.error(),
            last.best() + 1,
            last.caveat(),
            averaged.name(),
            averaged.error(),
            averaged.best() + 1,
            averaged.caveat()));
  }

  private static Finding times(Result lasso, Result last, Result averaged, int unfinished) {
    double gain = lasso.seconds() / last.seconds();
    double averagedGain = lasso.seconds() / averaged.seconds();
    return new Finding(
        "Early stopping reaches its best about 100 times sooner",
        Verdict.of(gain >= MUCH_FASTER, Math.max(gain, averagedGain) > 1),
        text(
            "To the best point, over %d folds: Lasso %.2f s; last iterate %.3f s (%.1f times the"
                + " speed); averaged %.3f s (%.1f times). The whole Lasso path takes %.1f s%s.",
            FOLDS,
            lasso.seconds(),
            last.seconds(),
            gain,
            averaged.seconds(),
            averagedGain,
            lasso.secondsTo(GRID.length - 1),
            unfinished == 0 ? "" : ", with " + unfinished + " solves cut off at their limit"));
  }

  private static void write(Lab lab, String name, List<Result> results) throws IOException {
    var charts = new ArrayList<Chart>();
    var rows = new ArrayList<List<?>>();
    for (Result result : results) {
      var chart =
          new Chart(result.name(), Axis.log(result.axis()), Axis.linear("held-out MSE"))
              .add("mean of the four dashed folds", Style.LINE, result.points(), result.errors())
              .markX(
                  text("%.3g after %.2g s", result.error(), result.seconds()),
                  result.points()[result.best()]);
      for (int fold = 0; fold < FOLDS; fold++) {
        Score score = result.folds().get(fold);
        chart.add("", Style.DASHED, result.points(), score.errors());
        for (int k = 0; k < result.points().length; k++) {
          rows.add(
              List.of(
                  result.name(),
                  fold + 1,
                  result.points()[k],
                  score.errors()[k],
                  score.seconds()[k]));
        }
      }
      charts.add(chart);
    }
    lab.plot(name, charts);
    lab.csv(name, "method,fold,point,held_out_mse,seconds", rows);
  }
}
