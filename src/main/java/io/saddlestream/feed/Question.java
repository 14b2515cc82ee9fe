package io.saddlestream.feed;

import io.saddlestream.operator.Design;

/**
 * Rows of X whose y is to be predicted. Supported API.
 *
 * @param design dense rows, in which NaN marks a missing predictor, or sparse rows
 */
public record Question(String feed, long time, Design design) implements Message {
  /** How many rows it has. */
  public int rows() {
    if (design instanceof Design.Sparse sparse) {
      return sparse.offsets().length - 1;
    }
    return design instanceof Design.Dense dense ? dense.count() : 0;
  }
}
