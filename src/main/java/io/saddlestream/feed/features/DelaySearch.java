package io.saddlestream.feed.features;

import io.saddlestream.feed.Formula.Term;
import io.saddlestream.linalg.Vectors;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;

/**
 * Finds the columns and lags that explain the targets, by orthogonal least squares: one term after
 * another, each the one that explains most of what the others leave. A term's square competes too,
 * for a column that acts through a valley or a ridge.
 */
final class DelaySearch {
  private static final int MOST_TERMS = 24;
  private static final int SAMPLES_PER_TERM = 4;
  private static final double LAG_PRICE = 1.5;

  /** Bands compete beside single lags, for a response that is spread out. */
  private static final int[] BAND_WIDTHS = {1, 4, 12};

  /** So much of each sample is taken from the next, so that a slow drift picks no term. */
  private static final double WHITENING = 0.6;

  private DelaySearch() {}

  /**
   * The terms in the order found, for as long as each gains more than the best of so many would by
   * chance.
   */
  static List<Term> terms(List<Sample> samples, ColumnRanges ranges, boolean lagged) {
    var terms = new ArrayList<Term>();
    var candidates = new ArrayList<double[]>();
    double[] roots = samples.stream().mapToDouble(sample -> Math.sqrt(sample.weight())).toArray();
    int taps = lagged ? RecentRows.TAPS : 1;
    for (int column = 0; column < ranges.mean().length - 1; column++) {
      double centre = ranges.mean()[column];
      double scale = ranges.scale(column);
      // For each tap, the sums over the taps before it.
      var sums = new double[taps + 1][samples.size()];
      for (int i = 0; i < samples.size(); i++) {
        float[][] rows = samples.get(i).taps();
        for (int tap = 0; tap < taps; tap++) {
          double value = (rows[tap][column] - centre) * scale;
          // A column that was added later counts as usual before that.
          sums[tap + 1][i] = sums[tap][i] + (Double.isNaN(value) ? 0 : value);
        }
      }
      for (int width : BAND_WIDTHS) {
        for (int tap = 0; tap + width <= taps && scale > 0; tap += (width + 1) / 2) {
          double[] values = sums[tap + width].clone();
          Vectors.addScaled(values, -1, sums[tap]);
          var term =
              new Term(column, RecentRows.lag(tap), RecentRows.lag(tap + width - 1), centre, scale);
          if (width != 1 || tap == 0) {
            var squares = new double[values.length];
            Vectors.multiply(values, values, squares);
            terms.add(term);
            candidates.add(whitened(squares, roots));
          }
          terms.add(term);
          candidates.add(whitened(values, roots));
        }
      }
    }
    return select(
        terms, candidates, whitened(samples.stream().mapToDouble(Sample::y).toArray(), roots));
  }

  private static List<Term> select(List<Term> terms, List<double[]> candidates, double[] residual) {
    var found = new LinkedHashSet<Term>();
    var basis = new ArrayList<double[]>();
    // Each candidate's squared length outside the basis, and its product with the residual.
    double[] left = candidates.stream().mapToDouble(each -> Vectors.dot(each, each)).toArray();
    double[] products =
        candidates.stream().mapToDouble(each -> Vectors.dot(each, residual)).toArray();
    // What the best of so many would gain by chance. The longer a lag, the more it must show.
    double[] prices =
        terms.stream()
            .mapToDouble(
                term ->
                    2 * Math.log1p((double) terms.size() / RecentRows.TAPS)
                        + LAG_PRICE * Math.log1p(term.to()))
            .toArray();
    double unexplained = Vectors.dot(residual, residual);
    while (basis.size() < Math.min(MOST_TERMS, residual.length / SAMPLES_PER_TERM)) {
      int best = -1;
      double most = 0;
      for (int c = 0; c < left.length; c++) {

        double gain =
            left[c] > 1e-6
                ? products[c]
                        * products[c]
                        / left[c]
                        / unexplained
                        * (residual.length - basis.size())
                    - prices[c]
                : 0;
        if (gain > most) {
          most = gain;
          best = c;
        }
      }
      if (best < 0) {
        break;
      }
      found.add(terms.get(best));
      double[] direction = candidates.get(best).clone();
      basis.forEach(
          earlier -> Vectors.addScaled(direction, -Vectors.dot(earlier, direction), earlier));
      Vectors.scale(direction, 1 / Vectors.norm(direction));
      basis.add(direction);
      double along = Vectors.dot(direction, residual);
      Vectors.addScaled(residual, -along, direction);
      unexplained = Vectors.dot(residual, residual);
      for (int c = 0; c < left.length; c++) {
        double shared = Vectors.dot(candidates.get(c), direction);
        left[c] -= shared * shared;
        products[c] -= shared * along;
      }
    }
    return List.copyOf(found);
  }

  /** Centred, times these roots of the weights, and of length 1. */
  private static double[] whitened(double[] values, double[] roots) {
    Vectors.multiply(values, roots, values);
    Vectors.addScaled(values, -Vectors.dot(values, roots) / Vectors.dot(roots, roots), roots);
    for (int i = values.length - 1; i > 0; i--) {
      values[i] -= WHITENING * values[i - 1];
    }
    double norm = Vectors.norm(values);
    Vectors.scale(values, norm > 0 ? 1 / norm : 0);
    return values;
  }
}
