package io.saddlestream.solver;

import io.saddlestream.solver.Folds.Fold;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs the folds side by side at one step ratio, until their held-out error has stopped falling.
 */
final class Trial {
  /** The folds go on to this multiple of the last gain, plus {@link #PATIENCE}. */
  private static final double STRETCH = 1.5;

  private static final int PATIENCE = 30;

  /** The mean of the iterates takes up to this many times as long as the last to reach its best. */
  private static final int LAG = 2;

  /**
   * Many held-out rows show twice as soon that a sparse path will not win: its error is this far
   * above the best, and hardly below that of the larger ratio at the same growth of θ.
   */
  private static final double BEHIND = 1.05;

  private static final double NO_LEAD = 0.9;

  private final Equations equations;
  private final DataFit fit;
  private final List<Fold> folds;
  private final List<ChambollePock> iterations = new ArrayList<>();
  private final ErrorCurve last = new ErrorCurve();
  private final ErrorCurve mean = new ErrorCurve();
  private final Iterate iterate;
  private final int maxIterations;
  private final double stepRatio;
  private final boolean endsEarly;
  private final double[] lastLosses;
  private final double[] meanLosses;
  private final double[] meanErrors;
  private int fold;
  private int position;

  Trial(Plan.Planner planner, List<Fold> folds, double bound, double stepRatio) {
    Problem problem = planner.problem();
    Method method = planner.method();
    equations = problem.equations();
    fit = problem.fit();
    this.folds = folds;
    // The mean of the iterates never completed a matrix best.
    boolean lastOnly = method.iterate() == Iterate.AUTO && problem.prior().traits().lowRank();
    iterate = lastOnly ? Iterate.LAST : method.iterate();
    maxIterations = method.maxIterations();
    this.stepRatio = stepRatio;
    lastLosses = new double[folds.stream().mapToInt(each -> each.heldOut().length).sum()];
    endsEarly = problem.prior().traits().sparse() && lastLosses.length >= Folds.ENOUGH_HELD_OUT;
    meanLosses = lastLosses.clone();
    meanErrors = lastLosses.clone();
    Steps steps = planner.steps(bound, stepRatio);
    for (Fold each : folds) {
      // Aᵀb shrinks with the rows, so a fold keeps step with the whole by a longer σ.
      double share = (double) each.training().count() / equations.count();
      var own = new Steps(steps.tau() * share, steps.sigma() / share);
      Point start = planner.start().on(each.training(), bound);
      iterations.add(
          problem.iteration(each.training(), problem.prior().copies().get(), own, start));
    }
  }

  /** One iteration of one fold. */
  void step() {
    ChambollePock iteration = iterations.get(fold);
    iteration.step();
    double[] fitted = iteration.fitted();
    Fold own = folds.get(fold);
    double[] y = own.y();
    double[] weights = equations.weights();
    double share = 1.0 / (last.length() + 1);
    for (int row : own.heldOut()) {
      double error = weights[row] * (fitted[row] - y[row]);
      lastLosses[position] = own.loss(fit, row, error);
      meanErrors[position] += share * (error - meanErrors[position]);
      meanLosses[position] = own.loss(fit, row, meanErrors[position]);
      position++;
    }
    if (++fold == folds.size()) {
      last.add(lastLosses);
      mean.add(meanLosses);
      fold = 0;
      position = 0;
    }
  }

  boolean done() {
    boolean meanLeads = mean.at(mean.best()) <= last.at(last.best());
    int gain =
        switch (iterate) {
          case LAST -> last.lastGain();
          case AVERAGE -> mean.lastGain();
          case AUTO ->
              meanLeads
                  ? mean.lastGain()
                  : Math.max(last.lastGain(), Math.min(mean.lastGain(), LAG * last.lastGain()));
        };
    return last.length() >= Math.min(STRETCH * gain + patience(), maxIterations);
  }

  /**
   * Whether this should have overtaken the candidate of a larger step ratio by now, and has not.
   * Where a small one pays, it leads well before θ has grown as far as that of the larger.
   */
  boolean trails(Candidate faster) {
    double halfway = faster.iterations() * faster.stepRatio() / stepRatio / 2;
    if (last.length() < halfway / 2 + patience()) {
      return false;
    }
    double lowest = Math.min(last.at(last.best()), mean.at(mean.best()));
    if (last.length() >= halfway + patience()) {
      return lowest >= faster.error();
    }
    int alike = (int) Math.ceil(last.length() * stepRatio / faster.stepRatio());
    return endsEarly
        && lowest >= BEHIND * faster.error()
        && lowest >= NO_LEAD * faster.curve().at(Math.min(alike, faster.iterations()));
  }

  /** w stays at zero for about 1 / stepRatio iterations. */
  private double patience() {
    return PATIENCE + 3 / stepRatio;
  }

  /** The best estimates on this path that the method allows, the steadier one first. */
  List<Candidate> candidates() {
    int lastBest = last.bestAround();
    var ofLast = new Candidate(stepRatio, false, lastBest, last.around(lastBest), last);
    var ofMean = new Candidate(stepRatio, true, mean.best(), mean.at(mean.best()), mean);
    return switch (iterate) {
      case LAST -> List.of(ofLast);
      case AVERAGE -> List.of(ofMean);
      case AUTO -> List.of(ofMean, ofLast);
    };
  }
}
