package io.saddlestream.feed;

import java.util.List;
import java.util.Objects;

/**
 * A weighted sum of features of a row and of the rows before it. Supported API.
 *
 * @param terms the first features, from which the others are made
 * @param curved how many of the first terms also enter through smooth steps
 * @param waves how many cosines of fixed random mixtures of the terms follow these
 * @param weights one for each feature
 */
public record Formula(List<Term> terms, int curved, int waves, double[] weights, double offset) {
  public Formula {
    terms = List.copyOf(terms);
    Objects.requireNonNull(weights);
  }

  /**
   * A column's mean over a band of lags, less the centre and times the scale.
   *
   * @param from the shortest lag, in usual steps from row to row; 0 is the row itself
   * @param to the longest
   */
  public record Term(int column, int from, int to, double centre, double scale) {}
}
