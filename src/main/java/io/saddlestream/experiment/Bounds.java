package io.saddlestream.experiment;

import static io.saddlestream.experiment.Finding.text;

import io.saddlestream.experiment.Finding.Verdict;
import io.saddlestream.plot.Axis;
import io.saddlestream.plot.Chart;
import io.saddlestream.plot.Chart.Style;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The paper's bounds along paths of its sparse problem. Each holds if no iterate exceeds it. */
final class Bounds {
  private static final double[] DELTAS = {0, 0.1, 1, 6};
  private static final List<StepRatio> RATIOS = List.of(StepRatio.EQUAL, StepRatio.SLOW);

  private record Walk(StepRatio ratio, double delta, BoundedPath path) {}

  private record Bound(
      String claim,
      String quantity,
      List<Walk> walks,
      Function<BoundedPath, double[]> measured,
      Function<BoundedPath, double[]> limit) {}

  private Bounds() {}

  static List<Finding> run(Lab lab, String name) throws IOException {
    Planted problem = Planted.sparse(lab.random(0));
    Saddle saddle = Saddle.of(problem, 1_000_000);
    List<Walk> walks = walks(problem, saddle, lab);
    var bounds = new ArrayList<Bound>();
    bounds.add(
        new Bound(
            "Stability bound on the duality gap",
            "L(w, θ*) − L(w*, θ)",
            walks,
            BoundedPath::gap,
            BoundedPath::gapBound));
    bounds.add(
        new Bound(
            "Stability bound on the residual",
            "‖Xw − y‖²",
            walks,
            BoundedPath::infeasibility,
            BoundedPath::infeasibilityBound));
    var findings = new ArrayList<Finding>();
    String l1 = "Error bound for l1";
    L1ErrorBound.of(problem, saddle)
        .ifPresentOrElse(
            lemma ->
                bounds.add(new Bound(l1, "‖w − w*‖", walks, BoundedPath::distance, lemma::along)),
            () ->
                findings.add(
                    new Finding(
                        l1, Verdict.PARTLY, "Not tested: this draw fails the lemma's premise.")));
    bounds.add(
        new Bound(
            "Gap on exact data within √V/k, as printed",
            "L(w, θ*) − L(w*, θ)",
            walks.stream().filter(walk -> walk.delta() == 0).toList(),
            BoundedPath::gap,
            BoundedPath::printedExactBound));
    findings.addAll(0, bounds.stream().map(Bounds::finding).toList());
    lab.plot(name, bounds.stream().map(Bounds::chart).toList());
    lab.csv(name, "claim,steps,delta,iteration,measured,bound", rows(bounds));
    return findings;
  }

  private static List<Walk> walks(Planted problem, Saddle saddle, Lab lab) {
    var walks = new ArrayList<Walk>();
    for (StepRatio ratio : RATIOS) {
      for (double delta : DELTAS) {
        double[] data = problem.noisy(delta, lab.random(2));
        int iterations = lab.quick() ? 2000 : 5000;
        var path = BoundedPath.walk(problem, saddle, data, problem.steps(ratio, data), iterations);
        walks.add(new Walk(ratio, delta, path));
        lab.progress().accept((double) walks.size() / RATIOS.size() / DELTAS.length);
      }
    }
    return walks;
  }

  private static Finding finding(Bound bound) {
    double share =
        bound.walks().stream()
            .map(Walk::path)
            .mapToDouble(
                p -> BoundedPath.tightest(bound.measured().apply(p), bound.limit().apply(p)))
            .max()
            .orElseThrow();
    return new Finding(
        bound.claim(),
        Verdict.of(share <= 1, false),
        text(
            "Along %d paths the averaged iterates reach up to %.2g times the bound.",
            bound.walks().size(), share));
  }

  /** All noise levels with equal steps; of a single level, both kinds of steps. */
  private static Chart chart(Bound bound) {
    var chart =
        new Chart(bound.claim() + " (dashed)", Axis.log("iteration"), Axis.log(bound.quantity()));
    boolean oneLevel = bound.walks().size() == RATIOS.size();
    for (Walk walk : bound.walks()) {
      if (oneLevel || walk.ratio() == StepRatio.EQUAL) {
        double[] measured = bound.measured().apply(walk.path());
        double[] ks = Curves.iterations(measured.length);
        chart
            .add(oneLevel ? walk.ratio().label() : "δ = " + walk.delta(), Style.LINE, ks, measured)
            .alike("", Style.DASHED, ks, bound.limit().apply(walk.path()));
      }
    }
    return chart;
  }

  private static List<List<?>> rows(List<Bound> bounds) {
    var rows = new ArrayList<List<?>>();
    for (Bound bound : bounds) {
      for (Walk walk : bound.walks()) {
        double[] measured = bound.measured().apply(walk.path());
        double[] limit = bound.limit().apply(walk.path());
        // A hundred points a decade.
        for (int k = 0; k < measured.length; k += 1 + k / 43) {
          rows.add(
              List.of(
                  bound.claim(), walk.ratio().label(), walk.delta(), k + 1, measured[k], limit[k]));
        }
      }
    }
    return rows;
  }
}
