package io.saddlestream.solver;

import io.saddlestream.linalg.ColumnSet;
import io.saddlestream.linalg.Vectors;
import java.util.Arrays;

/**
 * Nyblom's test of whether w has stayed the same over rows in the order of time. A row's score is
 * its residual times its entries on the support. Under a still truth the scores' running sum is a
 * Brownian bridge, whose mean square is 1/6 for each entry. A random walk of w adds λ²/90, where λ²
 * is the walk's variance over all rows in units of the estimate's own.
 */
public final class StabilityTest {
  private static final int BLOCKS = 32;
  private static final int ROWS_FOR_AN_ENTRY = 20;
  private static final int MOST_ENTRIES = 256;

  /** The mean square has a long tail, and a feed repeats the test without end. */
  private static final double STANDARD_ERRORS = 3.5;

  private static final double TAIL = 0.5;

  /** The λ² of the rows that are best to rest on, where lag and noise cost the same. */
  private static final double BALANCED = 3;

  private StabilityTest() {}

  /** The share of the rows, the newest, that is best to rest on; 1 unless a drift stands out. */
  public static double shareToKeep(Equations equations, Outcome outcome) {
    double[] w = outcome.w();
    int entries = Vectors.nonZeros(w);
    if (!equations.hasColumns()
        || entries == 0
        || entries > MOST_ENTRIES
        || equations.count() < ROWS_FOR_AN_ENTRY * Math.max(entries, BLOCKS / 2)) {
      return 1;
    }
    var scores = new ColumnSet(equations.rows(), entries);
    var sums = new double[BLOCKS][entries];
    var score = new double[equations.rows()];
    for (int j = 0; j < w.length; j++) {
      if (w[j] != 0 && scores.add(j, score(equations, outcome.fitted(), j, score))) {
        for (int i = 0; i < score.length; i++) {
          sums[(int) ((long) i * BLOCKS / score.length)][scores.size() - 1] += score[i];
        }
      }
    }
    var running = new double[entries];
    double slow = 0;
    double fast = 0;
    for (int block = 1; block < BLOCKS; block++) {
      Vectors.addScaled(running, 1, sums[block - 1]);
      slow += square(scores, running) / BLOCKS;
      Vectors.addScaled(sums[block - 1], -1, sums[block]);
      fast += square(scores, sums[block - 1]) / 2;
    }
    // Correlated noise raises the changes from block to block as much, and a drift does not.
    double size = scores.size();
    double excess = slow / Math.max(1, fast / size) - size / 6;
    return excess > TAIL + STANDARD_ERRORS * Math.sqrt(size / 45)
        ? Math.min(1, Math.sqrt(BALANCED * size / (90 * excess)))
        : 1;
  }

  /** Fills in one column's scores, less their mean, which a shrunken estimate leaves. */
  private static double[] score(Equations equations, double[] fitted, int column, double[] out) {
    double[] weights = equations.weights();
    equations.column(column, out);
    Arrays.setAll(out, i -> out[i] * weights[i] * (fitted[i] - equations.y()[i]));
    double mean = Vectors.sum(out) / equations.count();
    Arrays.setAll(out, i -> weights[i] == 0 ? 0 : out[i] - mean);
    return out;
  }

  /** In units of the variance of the sum of all scores. */
  private static double square(ColumnSet scores, double[] sum) {
    double[] solved = sum.clone();
    scores.solve(solved);
    return Vectors.dot(sum, solved, scores.size());
  }
}
