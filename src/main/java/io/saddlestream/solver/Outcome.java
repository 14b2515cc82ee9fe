package io.saddlestream.solver;

/**
 * A finished solve.
 *
 * @param fitted Xw + intercept
 * @param weightedResidual the residual under the equations' weights
 * @param theta from which a warm solve of the next problem may start
 * @param closedForm whether the {@link SupportPath} gave it, and not the iteration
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
    LearnedTuning learned,
    boolean closedForm) {}
