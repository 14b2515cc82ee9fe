package io.saddlestream.feed.engine.gram;

import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Symmetric;
import io.saddlestream.linalg.Vectors;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * How well each estimate of the {@link MemoryPaths} has predicted fresh rows, with fading weights.
 * Fresh rows are the honest test: folds within a horizon flatter a fit whose noise is correlated in
 * time. Immutable.
 *
 * @param losses of each stop, the sum of the logarithms of its squared errors
 * @param products of the errors of each pair of stages
 * @param gain by how much the stacked estimate's squared errors were below the base's
 * @param gainSquares the sum of the squares of that sum's terms
 */
record PredictionLosses(double[] losses, double[] products, double gain, double gainSquares) {
  static final PredictionLosses NONE =
      new PredictionLosses(
          new double[MemoryPaths.PATHS * MemoryPaths.TIMES.length],
          new double[MemoryPaths.STAGES * MemoryPaths.STAGES],
          0,
          0);

  /** The rows over which scores fade. */
  private static final double SPAN = 1200;

  /**
   * A stop loses a factor of e in weight if its squared error is e times another's for so many
   * rows.
   */
  private static final double PATIENCE = 60;

  /** Until the errors tell, each shorter memory leans to earlier stops: they extrapolate less. */
  private static final double CAUTION = 0.2;

  /** Pulls the stages toward equal weights, as a share of the best one's squared error. */
  private static final double RIDGE = 0.07;

  /**
   * In standard errors of the gain: from where the stacked estimate counts, and where it alone
   * does.
   */
  private static final double SOME = 2;

  private static final double FULL = 4;

  /**
   * @param usual the squared error of the estimate on such rows; NaN if unknown
   */
  PredictionLosses after(MemoryPaths cascade, TableRows fresh, double usual) {
    int count = fresh.count();
    if (cascade.stops().length == 0 || count == 0) {
      return this;
    }
    double fade = Math.exp(-count / SPAN);
    double[][] rows = fresh.from(cascade.origin());
    for (int i = 0; i < rows.length; i++) {
      Vectors.scale(rows[i], Math.sqrt(fresh.precisions()[i]));
    }
    double[] base = TableRows.errors(rows, cascade.base());
    double[] stacked = TableRows.errors(rows, cascade.stacked());
    // A few rows may be predicted well by luck, so their errors count beside the usual one.
    double cushion = Double.isNaN(usual) ? 0 : 4 * usual;
    double unit = (Vectors.dot(stacked, stacked) + cushion) / (count + 4);
    if (!(unit > Double.MIN_NORMAL && Double.isFinite(unit))) {
      return this;
    }
    var nextLosses = new double[losses.length];
    for (int i = 0; i < losses.length; i++) {
      double[] errors = TableRows.errors(rows, cascade.stops()[i]);
      nextLosses[i] =
          fade * losses[i]
              + count * Math.log(Math.min(1e30, Vectors.dot(errors, errors) / unit + 4));
    }
    var errors = new double[MemoryPaths.STAGES][];
    var nextProducts = new double[products.length];
    double worst = 0;
    for (int k = 0; k < errors.length; k++) {
      errors[k] = TableRows.errors(rows, cascade.stages()[k]);
      worst += Vectors.dot(errors[k], errors[k]) / errors.length;
    }
    double scale = (worst + cushion) / (count + 4);
    for (int i = 0; i < products.length; i++) {
      nextProducts[i] =
          fade * products[i]
              + Vectors.dot(errors[i / errors.length], errors[i % errors.length]) / scale;
    }
    double both = unit + Vectors.dot(base, base) / (count + 4);
    double sum = fade * gain;
    double squares = fade * fade * gainSquares;
    for (int i = 0; i < base.length; i++) {
      double term = (base[i] * base[i] - stacked[i] * stacked[i]) / both;
      sum += term;
      squares += term * term;
    }
    // A long still time must not delay the answer to a drift.
    return new PredictionLosses(
        nextLosses, nextProducts, Math.max(sum, -Math.sqrt(squares)), squares);
  }

  MemoryPaths.Mix mix() {
    var stops = new double[MemoryPaths.PATHS][];
    Arrays.setAll(stops, this::ofStops);
    return new MemoryPaths.Mix(stops, ofStages(), trustInStack());
  }

  /** The weights of one path's stops. */
  private double[] ofStops(int path) {
    int count = MemoryPaths.TIMES.length;
    double[] weights = Arrays.copyOfRange(losses, path * count, (path + 1) * count);
    double caution = path < GramMemories.COUNT ? CAUTION * path : 0;
    double least = Double.POSITIVE_INFINITY;
    for (double loss : weights) {
      least = Math.min(least, loss);
    }
    for (int t = 0; t < count; t++) {
      weights[t] = Math.exp((least - weights[t]) / PATIENCE - caution * t);
    }
    Vectors.scale(weights, 1 / Vectors.sum(weights));
    return weights;
  }

  /** The mix of the stages that would have predicted best, with no weight below zero. */
  private double[] ofStages() {
    int count = MemoryPaths.STAGES;
    double best = Double.POSITIVE_INFINITY;
    for (int k = 0; k < count; k++) {
      best = Math.min(best, products[k * count + k]);
    }
    double[] inverse =
        Symmetric.inverse(products, count, RIDGE * best + 1e-9 * (1 + Vectors.maxAbs(products)));
    var ones = new double[count];
    Arrays.fill(ones, 1);
    while (true) {
      double[] weights = Symmetric.times(inverse, ones);
      int lowest = 0;
      for (int k = 1; k < count; k++) {
        lowest = weights[k] < weights[lowest] ? k : lowest;
      }
      if (!(weights[lowest] < 0)) {
        Vectors.scale(weights, 1 / Vectors.sum(weights));
        return weights;
      }
      Symmetric.eliminate(inverse, count, lowest);
    }
  }

  /** From 0 while the feed may be still, to 1 once it is known to drift. */
  double trustInStack() {
    return gain > 0
        ? Math.max(0, Math.min(1, (gain / Math.sqrt(gainSquares) - SOME) / (FULL - SOME)))
        : 0;
  }

  void write(DataOutput out) throws IOException {
    Binary.write(losses, out);
    Binary.write(products, out);
    out.writeDouble(gain);
    out.writeDouble(gainSquares);
  }

  static PredictionLosses read(DataInput in) throws IOException {
    return new PredictionLosses(
        Binary.doubles(in), Binary.doubles(in), in.readDouble(), in.readDouble());
  }
}
