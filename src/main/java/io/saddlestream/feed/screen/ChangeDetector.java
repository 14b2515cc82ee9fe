package io.saddlestream.feed.screen;

import io.saddlestream.feed.rows.WeightedReadings;

/**
 * Follows how well each estimate predicts the next window's rows, which it has not seen.
 *
 * @param rows how many rows the means below rest on, up to a limit
 * @param error the running mean of the squared prediction error
 * @param variance the running mean of the squared noise reported for the same rows
 * @param changedAt after a jump of the truth, the first row since; −1 once the older rows are gone
 */
public record ChangeDetector(int rows, double error, double variance, long changedAt) {
  public static final ChangeDetector NEW = new ChangeDetector(0, 0, 0, -1);

  /** The running means forget over about this many rows, and count once they have seen as many. */
  private static final int SPAN = 20;

  /** A jump multiplies the squared error by at least this. */
  private static final double LEAST_JUMP = 4;

  /** Gaussian errors raise a false alarm in at most exp(−this) of all windows. */
  private static final double RARITY = 12;

  /** Errors below this share of the squared readings are rounding. */
  private static final double ROUNDING = 1e-10;

  /** Whether the horizon holds rows from both sides of a jump, or the jump is in this window. */
  public boolean changed() {
    return changedAt >= 0;
  }

  /** The detector after this window's prediction. */
  public ChangeDetector after(
      WeightedReadings.Errors prediction, WeightedReadings readings, long firstFreshRow) {
    if (changed()) {
      // What is normal now is learned anew, from estimates that rest on new rows alone.
      return readings.numbers().first() < changedAt ? this : NEW;
    }
    int fresh = prediction.rows();
    if (fresh == 0 || !Double.isFinite(prediction.mean())) {
      return this;
    }
    double expected = readings.freshVariance() + Math.max(0, error - variance);
    // The tail bound of Laurent and Massart for a χ² variable.
    double chance = 1 + 2 * Math.sqrt(RARITY / fresh) + 2 * RARITY / fresh;
    if (rows >= SPAN
        && prediction.mean() > Math.max(LEAST_JUMP, chance) * expected
        && prediction.squares() > ROUNDING * prediction.nullSquares()) {
      return new ChangeDetector(0, 0, 0, firstFreshRow);
    }
    double share = (double) fresh / (fresh + (double) rows);
    return new ChangeDetector(
        (int) Math.min(SPAN, (long) rows + fresh),
        error + share * (prediction.mean() - error),
        variance + share * (readings.freshVariance() - variance),
        -1);
  }

  /** The squared prediction error over the squared noise; NaN while either is unknown. */
  public double errorOverNoise() {
    return rows >= SPAN && variance > 0 ? error / variance : Double.NaN;
  }
}
