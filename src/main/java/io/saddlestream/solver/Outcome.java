package io.saddlestream.solver;

/**
 * A finished solve.
 *
 * @param fitted Xw + intercept
 * @param weightedResidual the residual under the equations' weights
 * @param theta from which a warm solve of the next problem may start
 */
public record Outcome(
    double[] w,
    double intercept,
    double[] fitted,
    double weightedResidual,
    int iterations,
    long stoppingTime,
    StopReason reason,
    double[] theta,
    LearnedTuning learned) {}
