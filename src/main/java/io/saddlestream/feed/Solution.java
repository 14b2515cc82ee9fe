package io.saddlestream.feed;

/**
 * The result of one solve. Supported API.
 *
 * @param undeterminedRows of a matrix observed by cells, the rows without any reading
 * @param undeterminedColumns likewise its columns, counted from the estimate's first
 */
public record Solution(
    double[] w,
    double intercept,
    Health health,
    int[] undeterminedRows,
    int[] undeterminedColumns) {
  /** The same estimate with another health. */
  public Solution with(Health other) {
    return new Solution(w, intercept, other, undeterminedRows, undeterminedColumns);
  }
}
