package io.saddlestream.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Splits the rows for validation, at random but the same on every run. */
final class Folds {
  /** With fewer rows than this, nothing is held out. */
  static final int LEAST_ROWS = 8;

  private static final int PARTS = 5;

  /** Up to this many rows, a fold that lacks a fifth of them says too little about the whole. */
  private static final int FEW_ROWS = 150;

  private static final int PARTS_OF_FEW = 10;

  /** Folds are run until this many rows have been held out, so a large problem needs only one. */
  static final int ENOUGH_HELD_OUT = 800;

  /**
   * The equations without what is held out.
   *
   * @param y the readings that the rows {@code heldOut} are to predict
   * @param excess by how much each one's loss exceeds that of a true reading; empty if none does
   */
  record Fold(Equations training, int[] heldOut, double[] y, double[] excess) {
    /** For a row's weighted error. */
    double loss(DataFit fit, int row, double error) {
      return fit.loss(error) - (excess.length == 0 ? 0 : excess[row]);
    }
  }

  private Folds() {}

  static List<Fold> of(Problem problem) {
    Equations all = problem.equations();
    if (!(problem.fit() instanceof Poisson counts)) {
      return of(all);
    }
    Poisson.Split split = counts.split(all);
    return List.of(
        new Fold(
            new Equations(all.x(), split.kept(), all.weights(), all.hasIntercept()),
            IntStream.range(0, all.rows()).filter(row -> all.weights()[row] != 0).toArray(),
            split.held(),
            split.excess()));
  }

  static List<Fold> of(Equations equations) {
    double[] weights = equations.weights();
    int[] rows = shuffledRows(equations);
    var folds = new ArrayList<Fold>();
    int next = 0;
    int parts = Math.min(rows.length, rows.length <= FEW_ROWS ? PARTS_OF_FEW : PARTS);
    while (folds.size() < parts && next < ENOUGH_HELD_OUT) {
      int end = (int) ((long) rows.length * (folds.size() + 1) / parts);
      int[] heldOut = Arrays.copyOfRange(rows, next, end);
      Arrays.sort(heldOut);
      double[] training = weights.clone();
      for (int row : heldOut) {
        training[row] = 0;
      }
      folds.add(new Fold(equations.reweighted(training), heldOut, equations.y(), new double[0]));
      next = end;
    }
    return folds;
  }

  private static int[] shuffledRows(Equations equations) {
    var random = new Random(1);
    var rows = new int[equations.count()];
    int count = 0;
    for (int row = 0; row < equations.rows(); row++) {
      if (equations.weights()[row] != 0) {
        int place = random.nextInt(count + 1);
        rows[count++] = rows[place];
        rows[place] = row;
      }
    }
    return rows;
  }
}
