package io.saddlestream.feed.engine.gram;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.features.Units;
import io.saddlestream.feed.screen.ColumnStatistics;
import io.saddlestream.linalg.Moments;
import io.saddlestream.linalg.Symmetric;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.regularizer.Traits;
import io.saddlestream.solver.SpectralPath;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The unknowns in which one window's memories are solved: the chosen columns, measured from the
 * longest memory's mean and at equal spread, and then a constant if there is an intercept. Outside
 * it an estimate is w, and then its prediction at the origin less the origin's reading.
 *
 * @param origin of each column, and last of the readings
 * @param scales of all columns
 */
record GramFrame(double[] origin, double[] scales, int[] support, boolean intercept) {
  /** An entry stays with a t² of 2·log(columns) plus this. */
  private static final double RARITY = 2;

  /** A column has gone idle if its spread is below this share of what it once was. */
  private static final double IDLE = 0.3;

  private static final double RIDGE = 1e-9;

  /**
   * @param spreads the greatest that each column has had
   * @param centre the estimate from which the path starts
   */
  static GramFrame of(
      Model model, Traits traits, Moments longest, double[] spreads, double[] centre) {
    double[] origin = origin(model, longest);
    var scales = new double[spreads.length];
    boolean own = ColumnStatistics.standardizes(model.formulation(), traits, spreads);
    double common = Vectors.norm(spreads) / Math.sqrt(spreads.length);
    var varying = new int[spreads.length];
    int count = 0;
    for (int j = 0; j < spreads.length; j++) {
      scales[j] = own ? spreads[j] : common;
      if (spreads[j] > 0) {
        varying[count++] = j;
      }
    }
    int[] support = Arrays.copyOf(varying, count);
    if (traits.sparse()) {
      support = new GramFrame(origin, spreads, support, false).significant(longest, centre);
    }
    return new GramFrame(origin, scales, support, model.intercept());
  }

  static double[] origin(Model model, Moments longest) {
    return model.intercept() ? longest.mean() : new double[longest.mean().length];
  }

  /**
   * The support of a sparse estimate: the weakest entry leaves, until all stand out from the noise.
   */
  private int[] significant(Moments moments, double[] centre) {
    SpectralPath.Normal normal = equations(moments);
    int size = support.length;
    double[] inverse = Symmetric.inverse(normal.gram(), size, RIDGE);
    double rows = moments.rows();
    double noise =
        normal.error(Symmetric.times(inverse, normal.moment())) / Math.max(1, rows - size - 1);
    var kept = new BitSet();
    kept.set(0, size);
    while (true) {
      double[] w = Symmetric.times(inverse, normal.moment());
      double least = (2 * Math.log(scales.length) + RARITY) * noise;
      int weakest = -1;
      for (int i = kept.nextSetBit(0); i >= 0; i = kept.nextSetBit(i + 1)) {
        boolean holds = rows < 2 * size || normal.gram()[i * size + i] < IDLE * IDLE;
        double evidence = w[i] * w[i] / inverse[i * size + i];
        if (evidence <= least && !(holds && centre[support[i]] != 0)) {
          least = evidence;
          weakest = i;
        }
      }
      if (weakest < 0) {
        return kept.stream().map(i -> support[i]).toArray();
      }
      kept.clear(weakest);
      Symmetric.eliminate(inverse, size, weakest);
    }
  }

  /**
   * In which no path moves a resting column's weight from the centre.
   *
   * @param resting above 0 for these columns, or empty
   */
  GramFrame holding(double[] resting, double[] centre) {
    double[] held = scales.clone();
    for (int j = 0; j < resting.length; j++) {
      held[j] /= resting[j] > 0 && centre[j] != 0 ? Units.HELD : 1;
    }
    return new GramFrame(origin, held, support, intercept);
  }

  int size() {
    return support.length + (intercept ? 1 : 0);
  }

  SpectralPath.Normal equations(Moments moments) {
    int size = size();
    int y = scales.length;
    var gram = new double[size * size];
    var moment = new double[size];
    for (int a = 0; a < support.length; a++) {
      int j = support[a];
      for (int b = 0; b <= a; b++) {
        gram[a * size + b] =
            moments.product(j, support[b], origin) / scales[j] / scales[support[b]];
        gram[b * size + a] = gram[a * size + b];
      }
      moment[a] = moments.product(j, y, origin) / scales[j];
      if (intercept) {
        gram[(size - 1) * size + a] = (moments.mean()[j] - origin[j]) / scales[j];
        gram[a * size + size - 1] = gram[(size - 1) * size + a];
      }
    }
    if (intercept) {
      gram[size * size - 1] = 1;
      moment[size - 1] = moments.mean()[y] - origin[y];
    }
    return new SpectralPath.Normal(gram, moment, moments.product(y, y, origin));
  }

  /** The unknowns for this w, with the constant that suits the longest memory. */
  double[] toUnknowns(double[] w) {
    var u = new double[size()];
    for (int a = 0; a < support.length; a++) {
      u[a] = w[support[a]] * scales[support[a]];
    }
    return u;
  }

  /** The estimate with the intercept that explains this row, if it has one. */
  double[] through(double[] row, double[] estimate) {
    if (!intercept) {
      return estimate;
    }
    int y = scales.length;
    double[] moved = estimate.clone();
    moved[y] = row[y] - origin[y];
    for (int j = 0; j < y; j++) {
      moved[y] -= estimate[j] * (row[j] - origin[j]);
    }
    return moved;
  }

  double[] toEstimate(double[] u) {
    var estimate = new double[origin.length];
    for (int a = 0; a < support.length; a++) {
      estimate[support[a]] = u[a] / scales[support[a]];
    }
    estimate[scales.length] = intercept ? u[support.length] : 0;
    return estimate;
  }
}
