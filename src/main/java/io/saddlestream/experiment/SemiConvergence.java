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
import java.util.stream.Collectors;

/**
 * On noisy data the iterates approach the noiseless solution and then leave it. The claim holds if
 * every path of the first panel, which is the paper's, dips; in part if any path does.
 */
final class SemiConvergence {
  /** A dip is at least this share below all of the path's second half, so a ripple is none. */
  private static final double DIP = 0.02;

  private record Panel(
      String name,
      Planted problem,
      Saddle saddle,
      StepRatio ratio,
      int iterations,
      double... deltas) {
    String title() {
      return name + ", " + ratio.label();
    }
  }

  private SemiConvergence() {}

  static List<Finding> sparse(Lab lab, String name) throws IOException {
    Planted problem = Planted.sparse(lab.random(0));
    Saddle saddle = Saddle.of(problem, lab.quick() ? 100_000 : 1_000_000);
    int iterations = lab.quick() ? 3000 : 10_000;
    Planted easy = Planted.sparse(200, 500, 20, lab.random(1));
    return run(
        lab,
        name,
        "Semi-convergence for l1",
        new Panel(
            "75 non-zeros of 500, 200 rows",
            problem,
            saddle,
            StepRatio.EQUAL,
            iterations,
            0.5,
            1,
            2,
            4,
            6),
        new Panel(
            "20 non-zeros of 500, 200 rows",
            easy,
            Saddle.of(easy, 100_000),
            StepRatio.SLOW,
            iterations,
            0.5,
            1,
            2,
            4,
            6));
  }

  static List<Finding> lowRank(Lab lab, String name) throws IOException {
    Planted small = Planted.lowRank(20, 5, 0.2, lab.random(0));
    Planted large = Planted.lowRank(100, 5, 0.4, lab.random(1));
    return run(
        lab,
        name,
        "Semi-convergence for matrix completion",
        new Panel(
            "20 × 20, rank 5, 20 % seen",
            small, Saddle.of(small, 20_000), StepRatio.EQUAL, 1000, 2, 4, 5.7, 8),
        new Panel(
            "100 × 100, rank 5, 40 % seen",
            large, Saddle.of(large, 1000), StepRatio.EQUAL, lab.quick() ? 200 : 1000, 1, 2, 4));
  }

  private static List<Finding> run(Lab lab, String name, String claim, Panel... panels)
      throws IOException {
    var charts = new ArrayList<Chart>();
    var rows = new ArrayList<List<?>>();
    var evidence = new ArrayList<String>();
    var dips = new ArrayList<double[]>();
    for (Panel panel : panels) {
      double[][] paths = paths(panel, lab);
      double[] depths = Arrays.stream(paths).mapToDouble(SemiConvergence::depth).toArray();
      dips.add(depths);
      charts.add(chart(panel, paths));
      for (int i = 0; i < paths.length; i++) {
        for (int k = 0; k < paths[i].length; k++) {
          rows.add(List.of(panel.title(), panel.deltas()[i], k + 1, paths[i][k]));
        }
      }
      evidence.add(
          text(
              "%s: at δ = %s the best iterates (k = %s) are %s %% closer to w* than any late one",
              panel.title(),
              join("%.1f", panel.deltas()),
              join("%.0f", Arrays.stream(paths).mapToDouble(p -> Curves.best(p) + 1).toArray()),
              join("%.0f", Arrays.stream(depths).map(depth -> 100 * depth).toArray())));
      lab.progress().accept((double) charts.size() / panels.length);
    }
    lab.plot(name, charts);
    lab.csv(name, "problem,delta,iteration,relative_distance", rows);
    Verdict verdict =
        Verdict.of(
            Arrays.stream(dips.get(0)).allMatch(depth -> depth >= DIP),
            dips.stream().flatMapToDouble(Arrays::stream).anyMatch(depth -> depth >= DIP));
    return List.of(new Finding(claim, verdict, String.join(". ", evidence) + "."));
  }

  private static double depth(double[] path) {
    double late = Arrays.stream(path, path.length / 2, path.length).min().orElseThrow();
    return 1 - path[Curves.best(path)] / late;
  }

  /** One draw of noise, scaled to each δ. */
  private static double[][] paths(Panel panel, Lab lab) {
    double[] solution = panel.saddle().w();
    return Arrays.stream(panel.deltas())
        .mapToObj(
            delta -> {
              double[] data = panel.problem().noisy(delta, lab.random(2));
              double[] path =
                  panel.problem().distances(data, panel.ratio(), solution, panel.iterations());
              Vectors.scale(path, 1 / Vectors.norm(solution));
              return path;
            })
        .toArray(double[][]::new);
  }

  private static Chart chart(Panel panel, double[][] paths) {
    var chart = new Chart(panel.title(), Axis.log("iteration"), Axis.log("‖w − w*‖ / ‖w*‖"));
    for (int i = 0; i < paths.length; i++) {
      double[] path = paths[i];
      int best = Curves.best(path);
      chart
          .add("δ = " + panel.deltas()[i], Style.LINE, Curves.iterations(path.length), path)
          .alike("", Style.POINTS, new double[] {best + 1}, new double[] {path[best]});
    }
    return chart;
  }

  private static String join(String format, double[] values) {
    return Arrays.stream(values).mapToObj(v -> text(format, v)).collect(Collectors.joining(", "));
  }
}
