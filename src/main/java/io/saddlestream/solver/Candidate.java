package io.saddlestream.solver;

/**
 * An estimate that validation may choose.
 *
 * @param error its mean loss on the held-out rows
 * @param curve that error along its path
 */
record Candidate(
    double stepRatio, boolean averaged, int iterations, double error, ErrorCurve curve) {
  /** With few rows the lowest of several errors is often luck, so a lead must be this clear. */
  private static final double STANDARD_ERRORS = 1.5;

  /** Whether this predicts better than the other, by more than chance would allow. */
  boolean beats(Candidate other) {
    double[] own = curve.bestLosses();
    double[] others = other.curve.bestLosses();
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < own.length; i++) {
      // In units of the other's error, lest fourth powers overflow.
      double lead = (others[i] - own[i]) / other.error;
      sum += lead;
      squares += lead * lead;
    }
    double standardError = Math.sqrt(Math.max(0, squares - sum * sum / own.length)) / own.length;
    return 1 - error / other.error > STANDARD_ERRORS * standardError;
  }
}
