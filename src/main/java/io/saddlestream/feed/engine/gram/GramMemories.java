package io.saddlestream.feed.engine.gram;

import io.saddlestream.feed.screen.ColumnStatistics;
import io.saddlestream.feed.screen.Residuals;
import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Moments;
import io.saddlestream.linalg.Vectors;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Explicit rows summed up at several lengths of memory. Immutable.
 *
 * @param moments from the longest memory, which follows the horizon, to the shortest
 * @param steps from each row to the next, over the longest memory
 * @param newest the mean of the last row or two
 * @param spreads the greatest that each column has had, so that one which goes idle is not
 *     magnified
 * @param centre the w from which the longest memory's path starts
 * @param variance the typical squared noise that was reported; NaN if none was
 */
record GramMemories(
    List<Moments> moments,
    RowSteps steps,
    double[] newest,
    double[] spreads,
    double[] centre,
    double variance) {
  static final int COUNT = 5;
  private static final double SHORTEST = 12;

  /** The share of the last row in the newest mean. */
  private static final double NEWEST = 0.6;

  /** After a jump, the old spreads count this much. */
  private static final double OLD_SPREADS = 0.5;

  static GramMemories of(int columns) {
    return new GramMemories(
        Collections.nCopies(COUNT, Moments.none(columns + 1)),
        RowSteps.none(columns + 1),
        new double[columns + 1],
        new double[columns],
        new double[columns],
        Double.NaN);
  }

  Moments longest() {
    return moments.get(0);
  }

  /** The longest memory, whitened for noise that hardly changes from row to row. */
  Moments changes(double[] origin) {
    return steps.moments().count() == 0
        ? longest()
        : longest().whitened(steps.moments(), Residuals.MOST_CORRELATION, origin);
  }

  /** With no rows. */
  GramMemories emptied() {
    GramMemories none = of(spreads.length);
    return new GramMemories(none.moments, none.steps, none.newest, spreads, centre, Double.NaN);
  }

  GramMemories afterJumpFrom(double[] estimate) {
    double[] smaller = spreads.clone();
    Vectors.scale(smaller, OLD_SPREADS);
    return new GramMemories(
        moments, steps, newest, smaller, Arrays.copyOf(estimate, centre.length), variance);
  }

  /**
   * With the spreads and the weights that the resting columns had before.
   *
   * @param resting above 0 for these columns, or empty
   */
  GramMemories holding(double[] resting, GramMemories before, double[] estimate) {
    double[] keptSpreads = spreads.clone();
    double[] keptCentre = centre.clone();
    for (int j = 0; j < resting.length; j++) {
      if (resting[j] > 0) {
        keptSpreads[j] = before.spreads[j];
        keptCentre[j] = estimate[j];
      }
    }
    return new GramMemories(moments, steps, newest, keptSpreads, keptCentre, variance);
  }

  /** With the centre moved by this share of the way to an estimate. */
  GramMemories toward(double[] estimate, double share) {
    var moved = new double[centre.length];
    for (int j = 0; j < moved.length; j++) {
      moved[j] =
          centre[j] == 0 || estimate[j] == 0
              ? estimate[j]
              : centre[j] + share * (estimate[j] - centre[j]);
    }
    return new GramMemories(moments, steps, newest, spreads, moved, variance);
  }

  /**
   * @param horizon its readings
   * @param fades whether rows leave the horizon. The longest memory then has their mean age.
   * @param count how many of the memories are wanted
   */
  GramMemories with(TableRows table, int horizon, boolean fades, int count) {
    int fresh = table.count();
    var next = new ArrayList<Moments>(moments);
    RowSteps nextSteps = steps;
    for (int k = 0; k < count; k++) {
      double memory = horizon * Math.pow(Math.min(1, SHORTEST / horizon), (double) k / (COUNT - 1));
      double fade =
          k > 0
              ? Math.exp(-1 / Math.min(memory, horizon / 2.0))
              : fades ? Math.exp(-2.0 / horizon) : 1;
      if (k == 0 && fades && longest().count() > horizon) {
        fade = Math.min(fade, Math.pow(horizon / longest().count(), 1.0 / fresh));
      }
      next.set(k, moments.get(k).with(table.rows(), table.precisions(), fade));
      nextSteps = k == 0 ? steps.with(table, fade) : nextSteps;
    }
    double[] last = newest.clone();
    boolean first = longest().count() == 0;
    for (int i = 0; i < table.rows().length; i++) {
      for (int j = 0; j < last.length && table.precisions()[i] > 0; j++) {
        last[j] = first ? table.rows()[i][j] : last[j] + NEWEST * (table.rows()[i][j] - last[j]);
      }
      first &= table.precisions()[i] == 0;
    }
    double share = Math.min(1, fresh / next.get(0).count());
    double typical =
        Double.isNaN(table.variance())
            ? variance
            : Double.isNaN(variance)
                ? table.variance()
                : variance + share * (table.variance() - variance);
    return new GramMemories(next, nextSteps, last, spreads, centre, typical);
  }

  /** With the spreads about this origin, where they are greater. */
  GramMemories measured(double[] origin) {
    var greatest = new double[spreads.length];
    for (int j = 0; j < greatest.length; j++) {
      greatest[j] = Math.max(spreads[j], Math.sqrt(longest().product(j, j, origin)));
    }
    return new GramMemories(moments, steps, newest, greatest, centre, variance);
  }

  /** Whether a row has an entry far outside its column's range. An indicator has none. */
  boolean isOutOfRange(double[] row) {
    for (int j = 0; j < spreads.length; j++) {
      if (Math.abs(row[j] - longest().mean()[j]) > ColumnStatistics.RANGE * spreads[j]
          && spreads[j] > 0
          && row[j] != 1) {
        return true;
      }
    }
    return false;
  }

  void write(DataOutput out) throws IOException {
    for (Moments each : moments) {
      each.write(out);
    }
    steps.write(out);
    Binary.write(newest, out);
    Binary.write(spreads, out);
    Binary.write(centre, out);
    out.writeDouble(variance);
  }

  static GramMemories read(DataInput in) throws IOException {
    var moments = new ArrayList<Moments>();
    while (moments.size() < COUNT) {
      moments.add(Moments.read(in));
    }
    return new GramMemories(
        moments,
        RowSteps.read(in),
        Binary.doubles(in),
        Binary.doubles(in),
        Binary.doubles(in),
        in.readDouble());
  }
}
