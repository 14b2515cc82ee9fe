package io.saddlestream.feed.engine.iteration;

import io.saddlestream.feed.Health;
import io.saddlestream.feed.Health.Status;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.diagnosis.FitStatistics;
import io.saddlestream.feed.features.PosedProblem;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.feed.screen.BadPixels;
import io.saddlestream.feed.screen.InnovationTest;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.solver.LearnedTuning;
import io.saddlestream.solver.Outcome;
import io.saddlestream.solver.Prior;
import io.saddlestream.solver.Stop;
import io.saddlestream.solver.StopReason;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads an {@link Adaptation adapting} feed's solve for what an operator should know. */
record AdaptiveDiagnosis(
    Model model, Prior prior, Horizon horizon, RowKind kind, FreshRows fresh, Adaptation learned) {
  Solution of(SolveRound attempt, boolean spansJump) {
    PosedProblem window = attempt.window();
    Outcome outcome = attempt.result().outcome();
    WeightedReadings used = window.readings();
    int complexity = prior.j().complexity(outcome.w());
    double square = attempt.square();
    double noise = noise(attempt, square);
    var evidence = evidence(attempt, complexity, noise);
    Status status = spansJump ? Status.CHANGED : status(attempt, evidence);
    int rows = horizon.totals().readings();
    Coverage coverage = Coverage.of(model.instrument(), window);
    var health =
        new Health(
            rows,
            delta(window.horizon() == horizon && used.count() == rows ? used : null, noise),
            used.noiseKnown(),
            outcome.stoppingTime(),
            outcome.iterations(),
            outcome.reason(),
            Math.sqrt(square * rows),
            prior.j().value(attempt.w()),
            kind.isExplicit() && window.units().centre().length > 0
                ? prior.j().complexity(attempt.w())
                : complexity,
            Math.sqrt(fresh.prediction().mean()),
            0,
            status,
            used.count(),
            learned.screen().outliers().count(),
            "iteration",
            List.of());
    return new Solution(
        attempt.w(), attempt.intercept(), health, coverage.unseenRows(), coverage.unseenColumns());
  }

  /** Of an estimate that stays as it was. Its residual is what the fresh rows suggest. */
  Solution ofHeld(PathState.Saddle saddle) {
    int rows = horizon.totals().readings();
    Status imposed = fresh.status();
    var health =
        new Health(
            rows,
            delta(null, learned.screen().innovations().error()),
            horizon.totals().hasLevel(),
            0,
            0,
            StopReason.NO_SIGNAL,
            Math.sqrt(fresh.prediction().mean() * rows),
            prior.j().value(saddle.w()),
            prior.j().complexity(saddle.w()),
            Math.sqrt(fresh.prediction().mean()),
            0,
            imposed == null ? learned.status() : imposed,
            Math.min(rows, learned.restsOn()),
            learned.screen().outliers().count(),
            "iteration",
            List.of());
    return new Solution(saddle.w().clone(), saddle.intercept(), health, new int[0], new int[0]);
  }

  private double delta(@Nullable WeightedReadings all, double noise) {
    double reported =
        all != null
            ? all.delta()
            : horizon.totals().hasLevel() ? WeightedReadings.of(horizon).delta() : Double.NaN;
    return Double.isNaN(reported) ? Math.sqrt(noise * horizon.totals().readings()) : reported;
  }

  /** The squared noise of a reading in the user's units, as the data have it. */
  private double noise(SolveRound attempt, double square) {
    if (attempt.correlation() > 0) {
      return square;
    }
    // The weights that the solver saw are not those of the user's units.
    double[] weights = attempt.window().problem().equations().weights();
    double inverses = 0;
    for (double weight : weights) {
      inverses += weight == 0 ? 0 : 1 / (weight * weight);
    }
    double variance = Math.pow(attempt.result().stddev(), 2);
    if (kind == RowKind.CELLS
        && prior.traits().lowRank()
        && !attempt.window().readings().noiseKnown()
        && model.formulation().transform() == null) {
      double own = LowRankNoise.of(attempt.window(), attempt.result().outcome().w(), model.shape());
      variance = own < variance ? own : variance;
    }
    double noise = variance * inverses / Math.max(1, Vectors.nonZeros(weights));
    if (kind == RowKind.FRAMES && !attempt.window().readings().noiseKnown()) {
      // A held-out pixel's error is also that of filling it in.
      double own =
          BadPixels.noise(
              horizon.segments().get(horizon.segments().size() - 1).measurement().y(),
              model.shape().width());
      return own > 0 ? Math.min(noise, own * own) : noise;
    }
    return noise;
  }

  private FitStatistics evidence(SolveRound attempt, int complexity, double noise) {
    WeightedReadings used = attempt.window().readings();
    LearnedTuning.Choice choice = attempt.result().outcome().learned().choice();
    InnovationTest test = learned.screen().innovations();
    double predicted =
        choice != null && attempt.correlation() == 0 ? choice.heldOutError() : Double.NaN;
    if (test.hasLearned()
        && (Double.isNaN(predicted) || (choice != null && choice.isClosedForm()))) {
      predicted = test.expected(used.freshVariance());
    }
    return new FitStatistics(
        used.count(),
        model.shape().size(),
        complexity,
        noise,
        used.delta() * used.delta() / used.count(),
        predicted,
        model.intercept() ? used.variance() : used.meanSquare(used.y(), 0),
        attempt.correlation());
  }

  private Status status(SolveRound attempt, FitStatistics evidence) {
    Outcome outcome = attempt.result().outcome();
    Status imposed = fresh.status();
    if (outcome.reason() == StopReason.DIVERGED) {
      return Status.DIVERGED;
    }
    if (imposed != null) {
      return imposed;
    }
    if (outcome.reason() == StopReason.ITERATION_CAP) {
      return Status.CAPPED;
    }
    Status status;
    if (kind.isExplicit() && prior.traits().separable() && model.stop() instanceof Stop.Auto) {
      status = evidence.status();
    } else if (attempt.window().problem().noiseKnown() && !attempt.result().distrusted()) {
      status = new Diagnosis(attempt.window(), outcome, attempt.past()).status();
    } else {
      LearnedTuning.Choice choice = outcome.learned().choice();
      status =
          evidence.contradictsLevel()
              ? Status.NOISE_MISMATCH
              : choice != null && choice.poor() ? Status.POOR_FIT : Status.OK;
    }
    return FitStatistics.recovering(
        status, horizon.totals().firstRow() < learned.screen().jumpedAt());
  }
}
