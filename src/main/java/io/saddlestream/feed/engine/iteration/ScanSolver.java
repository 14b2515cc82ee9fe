package io.saddlestream.feed.engine.iteration;

import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.Health.Status;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.screen.RowScreen;
import io.saddlestream.feed.screen.Scan;
import io.saddlestream.solver.PathListener;
import io.saddlestream.solver.Resumable;
import io.saddlestream.solver.Stop;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Solves a horizon of CT views whole: about the axis that they show, and without their faults. */
public final class ScanSolver {
  private final Model model;
  private double centre = Double.NaN;
  private HorizonSolver solver;

  public ScanSolver(Model model) {
    this.model = model;
    solver = new HorizonSolver(Scan.about(model, centre));
  }

  public Resumable<SolvedWindow> solve(
      Horizon horizon, @Nullable PathState state, RowScreen screen, PathListener listener) {
    if (horizon.segments().stream().allMatch(each -> Scan.profile(each.measurement()) == null)) {
      return solver.solve(horizon, state, screen, listener);
    }
    Scan scan = Scan.of(model, horizon.segments());
    if (Scan.findsCentre(model) && Double.compare(scan.centre(), centre) != 0) {
      centre = scan.centre();
      solver = new HorizonSolver(Scan.about(model, centre));
    }
    Scan.Cleaned cleaned = scan.clean(horizon.segments());
    boolean infers =
        !horizon.totals().hasLevel()
            && !model.formulation().equals(Formulation.PLAIN)
            && model.stop() instanceof Stop.Auto
            && scan.stddev() > 0;
    double level = scan.stddev();
    List<Horizon.Segment> segments =
        cleaned.segments().stream()
            .map(
                each ->
                    infers ? new Horizon.Segment(each.firstRow(), each.measurement(), level) : each)
            .toList();
    return solver
        .solve(
            new Horizon(segments, horizon.firstFreshRow(), horizon.delta(), 0, 0),
            state,
            screen,
            listener)
        .map(
            done -> {
              Solution solution = done.solution();
              Health health = health(solution.health(), horizon, cleaned, infers, scan);
              return new SolvedWindow(
                  new Solution(
                      solution.w(),
                      solution.intercept(),
                      health,
                      solution.undeterminedRows(),
                      solution.undeterminedColumns()),
                  done.state());
            });
  }

  private Health health(
      Health solved, Horizon horizon, Scan.Cleaned cleaned, boolean inferred, Scan scan) {
    boolean undetermined =
        Double.isNaN(scan.centre()) || (scan.isNarrow() && model.formulation().adapts());
    return new Health(
        horizon.totals().readings(),
        solved.delta(),
        solved.deltaReported() && !inferred,
        solved.stoppingTime(),
        solved.iterations(),
        solved.stopReason(),
        solved.residual(),
        solved.regularizerValue(),
        solved.complexity(),
        solved.predictionRmse(),
        solved.solveSeconds(),
        undetermined && solved.status().severity() <= Status.NOISE_MISMATCH.severity()
            ? Status.TOO_FEW_ROWS
            : solved.status(),
        solved.memory(),
        solved.outliers() + cleaned.badBins() + cleaned.zingers().length,
        solved.engine(),
        List.of());
  }

  public long heapBytes() {
    return solver.heapBytes();
  }
}
