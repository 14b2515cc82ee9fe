package io.saddlestream.feed.engine.network;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.engine.Coverage;
import io.saddlestream.feed.engine.Report;
import io.saddlestream.feed.features.SensorGrid;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.feed.screen.Residuals;
import io.saddlestream.feed.screen.sensor.SensorSeries;
import io.saddlestream.feed.screen.sensor.Sensors;
import io.saddlestream.linalg.Matrix;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.regularizer.series.Innovations;
import io.saddlestream.regularizer.series.WeakDirections;
import io.saddlestream.solver.GapFill;
import io.saddlestream.solver.PathListener;
import io.saddlestream.solver.Prior;
import io.saddlestream.solver.Resumable;
import io.saddlestream.solver.StopReason;
import io.saddlestream.solver.StoppingTime;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One window of a sensor network. It fits the prior to the matrix and the gaps to the prior, in
 * turns; sets spikes aside; and steps back from the readings by as much as their noise explains.
 *
 * @param cells for each of the readings, its place in w
 */
record NetworkWindow(
    Model model,
    Prior prior,
    Horizon horizon,
    WeightedReadings readings,
    int[] cells,
    Sensors sensors,
    @Nullable NetworkState previous,
    PathListener listener) {
  private static final int MOST_ROUNDS = 12;
  private static final int MOST_SEARCHES = 3;

  /**
   * If at most this share of the cells are new gaps, so many steps fill them before the first
   * round.
   */
  private static final double FEW_OPEN = 0.02;

  private static final int ROUGH_STEPS = 2;

  /** The rounds end when the gaps move by less than this share of their sensors' spreads. */
  private static final double SETTLED = 0.01;

  /** Of a rolling matrix, the oldest column counts exp(−RECENCY) in the fit of the prior. */
  private static final double RECENCY = 0.5;

  /**
   * A spike is this far from the other cells' verdict: in such errors, and in its sensor's spread.
   */
  private static final double FAR = 8;

  private static final double LARGE = 1.5;

  /**
   * Gaps beside a spike follow it and hide its error. So one of this many spreads is a suspect in
   * any case.
   */
  private static final double TALL = 6;

  /** What a sensor does alone looks like noise, of which only this share is sure to be. */
  private static final double SURELY_NOISE = 1 / 15.0;

  /**
   * The error on a cell that is left out is from a fit that saw it, and may be this far too low.
   */
  private static final double FLATTERED = 1.8;

  /**
   * @param errors for each read cell, by how much the others miss it; NaN elsewhere
   */
  private record Round(
      SensorGrid grid, double[] z, double[][] errors, double[] noiseShares, int steps) {}

  Resumable<Report> solve(SensorGrid grid) {
    int width = grid.width();
    long moved = previous == null ? width : horizon.firstColumn() - previous.firstColumn();
    // Only what lay before the newest reading was more than a forecast.
    int known = 0;
    for (int i = readings.firstFresh() - 1; i >= 0 && known < width; i--) {
      known = Math.max(known, cells[i] % width + 1);
    }
    var guess = new double[model.shape().size()];
    Arrays.fill(guess, Double.NaN);
    for (int from = 0;
        from < guess.length && previous != null && moved >= 0 && moved < width;
        from += width) {
      System.arraycopy(
          previous.w(), from + (int) moved, guess, from, (int) Math.min(known, width - moved));
    }

    boolean[] settled = fixed(grid.read());
    int open = 0;
    for (int cell = 0; cell < settled.length; cell++) {
      settled[cell] |= !Double.isNaN(guess[cell]);
      open += settled[cell] ? 0 : 1;
    }
    return rounds(
            grid,
            grid.filled(guess),
            FEW_OPEN * settled.length >= open && moved < width ? settled : null,
            0)
        .then(round -> screened(round, 1))
        .map(this::conclude);
  }

  /** The columns that have begun. */
  private int end() {
    return model.instrument().rolling() ? sensors.table().end() : model.shape().width();
  }

  /** The read cells and those that are yet to come, which stay at the newest values. */
  private boolean[] fixed(boolean[] read) {
    boolean[] fixed = read.clone();
    int width = model.shape().width();
    for (int from = 0, end = end(); from < fixed.length; from += width) {
      Arrays.fill(fixed, from + end, from + width, true);
    }
    return fixed;
  }

  /** Spikes hide their neighbours, so the search is repeated without those that it has found. */
  private Resumable<Round> screened(Round round, int search) {
    SensorGrid grid = round.grid();
    if (search > MOST_SEARCHES || !model.formulation().screens()) {
      return Resumable.of(round);
    }
    boolean[] aside = wrong(round, search == 1);
    if (Arrays.equals(aside, grid.aside())) {
      return Resumable.of(round);
    }
    SensorGrid cleaned = SensorGrid.of(grid.readings(), aside, model.formulation().standardizes());
    double[] w = grid.toEstimate(round.z());
    Arrays.setAll(w, cell -> aside[cell] ? Double.NaN : w[cell]);
    return rounds(cleaned, cleaned.filled(w), null, round.steps())
        .then(next -> screened(next, search + 1));
  }

  /**
   * @param settled all cells but a few new gaps, if the last window has filled the others
   */
  private Resumable<Round> rounds(
      SensorGrid grid, double[] start, boolean @Nullable [] settled, int steps) {
    int width = grid.width();
    boolean[] read = grid.read();
    var trust = new double[width];
    for (int from = 0; from < read.length; from += width) {
      for (int t = 0; t < width; t++) {
        trust[t] += read[from + t] ? 1 : 0;
      }
    }
    Arrays.setAll(
        trust,
        t ->
            trust[t]
                * (model.instrument().rolling() ? Math.exp(RECENCY * (t - width) / width) : 1));
    int period = SensorSeries.period(start, width);
    int day = sensors.table().day();
    // A period that was found may be the day, or some days.
    int[] cycles =
        IntStream.of(day, day > 0 && period % day == 0 ? 0 : period, sensors.table().week())
            .filter(cycle -> cycle > 0)
            .distinct()
            .toArray();
    var sampling = new Innovations.Sampling(trust, read, period, cycles, end());
    var first = new Innovations(start, sampling, null);
    // A rough fit serves for the new gaps, which then do not spoil the next.
    return settled == null
        ? refit(grid, sampling, start, first, 1, steps)
        : new GapFill(first, start, settled, Math.min(ROUGH_STEPS, model.maxIterations() - steps))
            .then(fill -> refit(grid, sampling, fill.z(), first, 2, steps + fill.steps()));
  }

  private Resumable<Round> refit(
      SensorGrid grid,
      Innovations.Sampling sampling,
      double[] start,
      Innovations before,
      int round,
      int steps) {
    var j = new Innovations(start, sampling, before);
    boolean[] read = sampling.read();
    boolean[] fixed = fixed(read);
    return new GapFill(j, start.clone(), fixed, model.maxIterations() - steps)
        .then(
            fill -> {
              long gaps = 0;
              for (boolean each : fixed) {
                gaps += each ? 0 : 1;
              }
              if (round < MOST_ROUNDS
                  && steps + fill.steps() < model.maxIterations()
                  && (round == 1
                      || Vectors.distance(fill.z(), start) > SETTLED * Math.sqrt((double) gaps))) {
                return refit(grid, sampling, fill.z(), j, round + 1, steps + fill.steps());
              }
              double[] curvatures = j.curvatures();
              var errors = new double[grid.height()][grid.width()];
              for (int i = 0, cell = 0; i < errors.length; i++) {
                for (int t = 0; t < errors[i].length; t++, cell++) {
                  errors[i][t] = read[cell] ? fill.gradient()[cell] / curvatures[cell] : Double.NaN;
                }
              }
              return Resumable.of(
                  new Round(grid, fill.z(), errors, j.noiseShares(), steps + fill.steps()));
            });
  }

  /** The suspects that the others do not bear out, and the spikes. */
  private boolean[] wrong(Round round, boolean first) {
    SensorGrid grid = round.grid();
    int width = grid.width();
    double[][] series = grid.series();
    var wrong = new boolean[model.shape().size()];
    for (int i = 0; i < grid.height(); i++) {
      boolean[] aside = grid.aside();
      boolean calm = Vectors.maxAbs(round.errors()[i]) <= LARGE;
      for (int t = 0; t < width; t++) {
        calm &= !aside[i * width + t];
      }
      double limit = calm ? LARGE : Math.max(LARGE, FAR * Residuals.deviation(round.errors()[i]));
      for (int t = 0; t < width && !sensors.profiles().get(i).isIntermittent(); t++) {
        double error = round.errors()[i][t];
        wrong[i * width + t] |=
            grid.aside()[i * width + t]
                ? !(Math.abs(grid.standardized(i, grid.readings()[i][t]) - round.z()[i * width + t])
                    <= limit)
                : (Math.abs(error) > limit && SensorSeries.isSpike(series[i], t, error))
                    || (first
                        && Math.abs(series[i][t]) > LARGE
                        && SensorSeries.isSpike(series[i], t, Math.copySign(TALL, series[i][t])));
      }
    }
    return wrong;
  }

  private Report conclude(Round round) {
    SensorGrid grid = round.grid();
    int width = grid.width();
    double[] reported = readings.noiseKnown() ? reportedVariances(grid) : new double[0];
    double[] z = round.z().clone();
    var deviations = new double[grid.height()];
    var signal = new double[z.length];
    var left = new double[z.length];
    double missed = 0;
    double noise = 0;
    double unexplained = 0;
    int used = 0;
    for (int i = 0; i < grid.height(); i++) {
      double[] errors = round.errors()[i];
      double[] known = Vectors.known(errors);
      double square = Vectors.dot(known, known) / Math.max(1, known.length);
      double unit = grid.spreads()[i] * grid.spreads()[i];
      double inferred = square * round.noiseShares()[i];
      // Tweedie's formula: the noise in a reading is expected to be this share of its error.
      double share =
          square * unit > 0
              ? Math.min(1, (readings.noiseKnown() ? reported[i] / unit : inferred) / square)
              : 0;
      if (readings.noiseKnown() && share > 0) {
        deviations[i] = Math.sqrt(Math.min(reported[i] / unit, FLATTERED * inferred));
      }
      for (int t = 0; t < width; t++) {
        if (!Double.isNaN(errors[t])) {
          signal[i * width + t] = z[i * width + t];
          left[i * width + t] = share * errors[t];
          z[i * width + t] -= share * errors[t];
          missed += square * unit;
          noise += inferred * unit;
          unexplained += square;
          used++;
        }
      }
    }
    int end = end();
    if (readings.noiseKnown()) {
      WeakDirections.shrink(
          Matrix.of(z, grid.height(), width).block(0, 0, grid.height(), end),
          grid.series(),
          deviations);
    }
    for (int from = 0; from < z.length; from += width) {
      Arrays.fill(z, from + end, from + width, z[from + end - 1]);
    }
    double[] w = grid.toEstimate(z);
    var fitted = new double[cells.length];
    Arrays.setAll(fitted, i -> w[cells[i]]);
    WeightedReadings kept = readings.without(i -> grid.aside()[cells[i]]);
    double residual = kept.errors(fitted, 0, 0).mean();
    listener.at(1, Math.sqrt(residual * readings.count()), Math.sqrt(missed / used));
    int outliers = readings.count() - kept.count();
    double level = readings.delta() * readings.delta() / readings.count();
    var stopped =
        new Report.Stopped(
            "network",
            StoppingTime.equivalent(prior, signal, left),
            round.steps(),
            round.steps() >= model.maxIterations()
                ? StopReason.ITERATION_CAP
                : readings.noiseKnown() ? StopReason.DISCREPANCY : StopReason.HOLDOUT);
    var errors =
        new Report.Errors(
            residual,
            freshError(),
            unexplained / used,
            1,
            Double.NaN,
            new Report.Noise(
                level, noise / used, SURELY_NOISE * noise / used, FLATTERED * missed / used, 0));

    var rows = new BitSet();
    var columns = new BitSet();
    for (int i = 0; i < grid.height(); i++) {
      for (int t = 0; t < width; t++) {
        if (!Double.isNaN(grid.readings()[i][t])) {
          rows.set(i);
          columns.set(t);
        }
      }
    }
    // A time between two that have readings follows from its neighbours.
    columns.set(Math.max(0, columns.nextSetBit(0)), columns.length());
    rows.flip(0, grid.height());
    columns.flip(0, width);
    return new Report(
        w,
        0,
        prior.j().complexity(w),
        stopped,
        errors,
        new Report.RowUse(kept.count(), outliers, null, false, false),
        new Coverage(rows.stream().toArray(), columns.stream().toArray()));
  }

  private double[] reportedVariances(SensorGrid grid) {
    var sums = new double[grid.height()];
    var counts = new int[grid.height()];
    for (int i = 0; i < cells.length; i++) {
      if (readings.weights()[i] != 0) {
        sums[cells[i] / grid.width()] +=
            Math.pow(readings.weightedDelta() / readings.weights()[i], 2) / readings.count();
        counts[cells[i] / grid.width()]++;
      }
    }
    Arrays.setAll(sums, i -> sums[i] / Math.max(1, counts[i]));
    return sums;
  }

  /** Of the previous estimate, with its newest column for those that came since. */
  private double freshError() {
    if (previous == null) {
      return Double.NaN;
    }
    int width = model.shape().width();
    long moved = horizon.firstColumn() - previous.firstColumn();
    var predicted = new double[cells.length];
    for (int i = readings.firstFresh(); i < cells.length; i++) {
      predicted[i] =
          previous
              .w()[
              cells[i] / width * width
                  + (int) Math.max(0, Math.min(width - 1, cells[i] % width + moved))];
    }
    return readings.errors(predicted, 0, readings.firstFresh()).mean();
  }
}
