package io.saddlestream.feed;

/**
 * The result of one solve. Supported API.
 *
 * @param undeterminedRows of a matrix observed by cells, the rows without any reading
 * @param undeterminedColumns likewise its columns, counted from the estimate's first
 * @param band the intervals of a table's fills, if the model asks for them
 */
public record Solution(
    double[] w,
    double intercept,
    Health health,
    int[] undeterminedRows,
    int[] undeterminedColumns,
    Band band) {
  /** Without intervals. */
  public Solution(
      double[] w,
      double intercept,
      Health health,
      int[] undeterminedRows,
      int[] undeterminedColumns) {
    this(w, intercept, health, undeterminedRows, undeterminedColumns, Band.NONE);
  }

  /** The same estimate with intervals. */
  public Solution with(Band other) {
    return new Solution(w, intercept, health, undeterminedRows, undeterminedColumns, other);
  }

  /** The same estimate with another health. */
  public Solution with(Health other) {
    return new Solution(w, intercept, other, undeterminedRows, undeterminedColumns, band);
  }
}
