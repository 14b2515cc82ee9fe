package io.saddlestream.experiment;

import static io.saddlestream.experiment.Finding.text;

import io.saddlestream.experiment.Finding.Verdict;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.plot.Axis;
import io.saddlestream.plot.Chart;
import io.saddlestream.plot.Chart.Style;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * The best stopping time k* goes as 1/δ. The claim holds if, with equal steps, a rising line
 * explains 90 % of the variance of the mean 1/k*; in part if it explains half with either steps.
 */
final class StoppingTime {
  private static final List<StepRatio> RATIOS = List.of(StepRatio.EQUAL, StepRatio.SLOW);
  private static final double[] DELTAS =
      IntStream.range(0, 20).mapToDouble(i -> 0.1 + i * (6 - 0.1) / 19).toArray();

  /** The least-squares line. */
  record Line(double slope, double intercept, double rSquared) {
    static Line through(double[] x, double[] y) {
      double[] dx = centred(x);
      double[] dy = centred(y);
      double slope = Vectors.dot(dx, dy) / Vectors.dot(dx, dx);
      return new Line(
          slope,
          Vectors.mean(y) - slope * Vectors.mean(x),
          slope * Vectors.dot(dx, dy) / Vectors.dot(dy, dy));
    }

    private static double[] centred(double[] values) {
      double mean = Vectors.mean(values);
      return Arrays.stream(values).map(value -> value - mean).toArray();
    }

    boolean risesAndExplains(double share) {
      return slope > 0 && rSquared >= share;
    }
  }

  private StoppingTime() {}

  static List<Finding> run(Lab lab, String name) throws IOException {
    Planted problem = Planted.sparse(lab.random(0));
    double[] solution = Saddle.of(problem, lab.quick() ? 100_000 : 1_000_000).w();
    int draws = lab.quick() ? 10 : 100;
    var done = new AtomicInteger();
    var charts = new ArrayList<Chart>();
    var rows = new ArrayList<List<?>>();
    var lines = new ArrayList<Line>();
    var evidence = new StringBuilder(text("%d draws at each of 20 levels.", draws));
    for (StepRatio ratio : RATIOS) {
      double[] inverses = new double[DELTAS.length];
      Arrays.parallelSetAll(
          inverses,
          level -> {
            Random random = lab.random(10 + level);
            double sum = 0;
            for (int draw = 0; draw < draws; draw++) {
              double[] data = problem.noisy(DELTAS[level], random);
              double[] path = problem.distances(data, ratio, solution, lab.quick() ? 1500 : 5000);
              sum += 1.0 / (Curves.best(path) + 1);
              lab.progress().accept(done.incrementAndGet() / 2.0 / draws / DELTAS.length);
            }
            return sum / draws;
          });
      Line line = Line.through(DELTAS, inverses);
      lines.add(line);
      charts.add(chart(ratio, inverses, line));
      for (int level = 0; level < DELTAS.length; level++) {
        rows.add(List.of(ratio.label(), DELTAS[level], draws, inverses[level]));
      }
      evidence.append(
          text(
              " With %s, mean 1/k* = %.2g δ %+.2g with R² = %.2f.",
              ratio.label(), line.slope(), line.intercept(), line.rSquared()));
    }
    lab.plot(name, charts);
    lab.csv(name, "steps,delta,draws,mean_inverse_time", rows);
    Verdict verdict =
        Verdict.of(
            lines.get(0).risesAndExplains(0.9),
            lines.stream().anyMatch(line -> line.risesAndExplains(0.5)));
    return List.of(new Finding("1/k* is linear in δ", verdict, evidence.toString()));
  }

  private static Chart chart(StepRatio ratio, double[] inverses, Line line) {
    double[] fitted = Arrays.stream(DELTAS).map(d -> line.intercept() + line.slope() * d).toArray();
    return new Chart(
            "Best stopping time, " + ratio.label(), Axis.linear("δ"), Axis.linear("mean 1/k*"))
        .add("measured", Style.POINTS, DELTAS, inverses)
        .add(text("line, R² = %.2f", line.rSquared()), Style.DASHED, DELTAS, fitted);
  }
}
