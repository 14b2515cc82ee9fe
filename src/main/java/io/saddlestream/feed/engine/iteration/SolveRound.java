package io.saddlestream.feed.engine.iteration;

import io.saddlestream.feed.features.PosedProblem;
import io.saddlestream.solver.CheckedSolve;

/**
 * One solve of a window.
 *
 * @param left the readings that it left out
 * @param correlation what it took the noise's to be, from row to row
 * @param w in the user's units, as is the intercept
 * @param residuals of all readings, weighted; NaN for those that are missing or stalled
 * @param square the mean squared residual of the readings that it used, without weights
 */
record SolveRound(
    PosedProblem window,
    WarmStart past,
    CheckedSolve.Result result,
    boolean[] left,
    double correlation,
    double[] w,
    double intercept,
    double[] residuals,
    double square) {}
