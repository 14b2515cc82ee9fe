package io.saddlestream.feed.diagnosis;

import io.saddlestream.feed.Health.Status;

/**
 * What the data say of an estimate. All errors are mean squares, for one reading.
 *
 * @param rows the readings that it rests on
 * @param freedom how many numbers it has fitted
 * @param noise as the data have it
 * @param reported NaN if there is no level
 * @param predicted its error on rows that it had not seen; NaN if unknown
 * @param spread the error of no estimate at all
 * @param correlation of the noise, from row to row
 */
public record FitStatistics(
    double rows,
    int unknowns,
    double freedom,
    double noise,
    double reported,
    double predicted,
    double spread,
    double correlation) {
  /** An estimate is not to be trusted if its squared error may be this share of the signal's. */
  private static final double WRONG = 0.09;

  /**
   * Beyond this share of the spread, a prediction's error may hide a signal that too few rows miss.
   */
  private static final double UNEXPLAINED = 0.3;

  private static final double POOR = 0.9;

  /** How far the noise may be below and above its level, beside chance. */
  private static final double OVERSTATED = 1.5;

  private static final double UNDERSTATED = 1.3;

  public Status status() {
    if (Double.isNaN(reported) && predicted > POOR * spread) {
      return Status.POOR_FIT;
    }
    double explained = Double.isNaN(reported) ? 0 : UNDERSTATED * Math.min(reported, noise);
    double unexplained = predicted - explained;
    if (rows < unknowns && lacksRows(unexplained)) {
      return Status.TOO_FEW_ROWS;
    }
    if (contradictsLevel()) {
      return Status.NOISE_MISMATCH;
    }

    double signal = Math.max(0, spread - noise);
    boolean lags = correlation < UNEXPLAINED && predicted - 2 * noise > WRONG * spread;
    // An entry that was left out may be as large as the best of all columns is by chance.
    double unsure = freedom > 0 ? Math.max(freedom, 2 * Math.log(unknowns)) : 0;
    return lags || noise * unsure / rows > WRONG * signal ? Status.TOO_FEW_ROWS : Status.OK;
  }

  /** With fewer rows than unknowns, noise cannot be told from a signal that was not found. */
  private boolean lacksRows(double unexplained) {
    return 2 * freedom > rows
        ? !(unexplained <= WRONG * spread)
        : unexplained > UNEXPLAINED * spread
            && (4 * freedom > rows || rows < 20 * Math.log(unknowns));
  }

  public boolean contradictsLevel() {
    double independent = rows * (1 - correlation * correlation) / (1 + correlation * correlation);
    double chance = Math.exp(3 / Math.sqrt(2 * Math.max(1, independent)));
    double ratio = Math.sqrt(noise / reported);
    return reported > 0 && (ratio * OVERSTATED * chance < 1 || ratio > UNDERSTATED * chance);
  }

  /** After a jump, rows that do not yet suffice are part of the change. */
  public static Status recovering(Status status, boolean recovers) {
    return recovers && (status == Status.TOO_FEW_ROWS || status == Status.POOR_FIT)
        ? Status.CHANGED
        : status;
  }
}
