package io.saddlestream.feed.engine.gram;

import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Moments;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.solver.PathListener;
import io.saddlestream.solver.SpectralPath;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The estimates of all memories. Each memory's path starts from the next longer memory's estimate,
 * so that, stopped early, it corrects only what its own rows can see. Two more stages serve errors
 * that persist, and pass through the newest rows: one with the shortest memory's weights, and one
 * with a path on the changes from row to row. Estimates are as {@link GramFrame} gives them.
 * Immutable.
 *
 * @param stops for each path in turn, its estimate at each of the {@link #TIMES}
 * @param stages for each path the mix of its stops, and then the one with a new intercept
 * @param base the longest memory's estimate, stopped by cross-validation
 * @param stacked the mix of the stages
 * @param estimate the base, as far as the stacked estimate has not proved better
 */
record MemoryPaths(
    double[] origin,
    double[][] stops,
    double[][] stages,
    double[] base,
    double[] stacked,
    double[] estimate) {
  /** For columns of unit spread: from no step, through the strong directions, to all of them. */
  static final double[] TIMES = {0, 0.3, 3, 30, 300, 3e3, 1e5};

  /** One for each memory, and then the one on the changes. */
  static final int PATHS = GramMemories.COUNT + 1;

  static final int STAGES = PATHS + 1;

  /**
   * @param time of the base, in iterations from zero and not from the last estimate
   * @param freedom how many numbers the base has fitted
   * @param memory the rows that the estimate in effect rests on
   * @param error the estimate's mean squared residual over the longest memory
   */
  record Fit(
      MemoryPaths cascade,
      SpectralPath.Validated stop,
      long time,
      double freedom,
      double memory,
      double error) {}

  /**
   * How the estimates are mixed.
   *
   * @param stops for each path, the weights of its stops
   * @param trust the weight of the stacked estimate against the base
   */
  record Mix(double[][] stops, double[] stages, double trust) {}

  /**
   * @param whitened the longest memory, with the correlation of its noise removed
   * @param mix null for the base alone
   */
  static Fit fit(
      GramFrame frame,
      GramMemories memories,
      Moments whitened,
      @Nullable Mix mix,
      PathListener listener) {
    SpectralPath.Normal longest = frame.equations(memories.longest());
    SpectralPath.Normal equations =
        whitened.equals(memories.longest()) ? longest : frame.equations(whitened);
    var path = new SpectralPath(equations, frame.toUnknowns(memories.centre()));
    double rows = memories.longest().rows();
    SpectralPath.Validated stop = path.validate(rows, listener);
    long time =
        Math.max(
            stop.iterations(),
            path.fromZero(equations).validate(rows, PathListener.NONE).iterations());
    SpectralPath.Stopped validated = path.at(stop.time());
    double[] u = validated.w();
    double[] base = frame.toEstimate(u);
    double freedom = validated.freedom();
    if (mix == null) {
      var alone =
          new MemoryPaths(frame.origin(), new double[0][], new double[0][], base, base, base);
      return new Fit(alone, stop, time, freedom, rows, longest.error(u));
    }
    var stops = new double[PATHS * TIMES.length][];
    var stages = new double[STAGES][];
    // For each stage, the inverse of the rows that it rests on.
    var haste = new double[STAGES];
    for (int k = 0; k < GramMemories.COUNT; k++) {
      Moments moments = memories.moments().get(k);
      path = k == 0 ? path : new SpectralPath(frame.equations(moments), u);
      double[] weights = mix.stops()[k];
      u = new double[u.length];
      double share = 0;
      for (int t = 0; t < TIMES.length; t++) {
        SpectralPath.Stopped stopped = k == 0 && t == 0 ? validated : path.at(TIMES[t]);
        Vectors.addScaled(u, weights[t], stopped.w());
        stops[k * TIMES.length + t] = frame.toEstimate(stopped.w());
        share += weights[t] * stopped.freedom() / Math.max(1, u.length);
      }
      stages[k] = frame.toEstimate(u);
      haste[k] = k == 0 ? 1 / rows : haste[k - 1] + share * (1 / moments.rows() - haste[k - 1]);
    }
    int changes = GramMemories.COUNT;
    path =
        new SpectralPath(
            frame.equations(memories.changes(frame.origin())), frame.toUnknowns(stages[0]));
    stages[changes] = new double[base.length];
    for (int t = 0; t < TIMES.length; t++) {
      double[] stopped = frame.through(memories.newest(), frame.toEstimate(path.at(TIMES[t]).w()));
      stops[changes * TIMES.length + t] = stopped;
      Vectors.addScaled(stages[changes], mix.stops()[changes][t], stopped);
    }
    haste[changes] = haste[0];
    stages[PATHS] = frame.through(memories.newest(), stages[changes - 1]);
    haste[PATHS] = haste[changes - 1];
    double[] weights = mix.stages();
    var stacked = new double[base.length];
    for (int k = 0; k < STAGES; k++) {
      Vectors.addScaled(stacked, weights[k], stages[k]);
    }
    double trust = mix.trust();
    double[] estimate = base.clone();
    Vectors.scale(estimate, 1 - trust);
    Vectors.addScaled(estimate, trust, stacked);
    double[] chosen = frame.toUnknowns(estimate);
    if (frame.intercept()) {
      chosen[chosen.length - 1] = estimate[estimate.length - 1];
    }
    double memory = 1 / ((1 - trust) / rows + trust * Vectors.dot(weights, haste));
    return new Fit(
        new MemoryPaths(frame.origin(), stops, stages, base, stacked, estimate),
        stop,
        time,
        freedom,
        memory,
        longest.error(chosen));
  }

  double[] w() {
    return Arrays.copyOf(estimate, origin.length - 1);
  }

  double intercept() {
    int y = origin.length - 1;
    return origin[y] + estimate[y] - Vectors.dot(estimate, origin, y);
  }

  void write(DataOutput out) throws IOException {
    Binary.write(origin, out);
    for (double[][] estimates : List.of(stops, stages)) {
      out.writeInt(estimates.length);
      for (double[] each : estimates) {
        Binary.write(each, out);
      }
    }
    Binary.write(base, out);
    Binary.write(stacked, out);
    Binary.write(estimate, out);
  }

  static MemoryPaths read(DataInput in) throws IOException {
    return new MemoryPaths(
        Binary.doubles(in),
        readAll(in),
        readAll(in),
        Binary.doubles(in),
        Binary.doubles(in),
        Binary.doubles(in));
  }

  private static double[][] readAll(DataInput in) throws IOException {
    var estimates = new double[in.readInt()][];
    for (int i = 0; i < estimates.length; i++) {
      estimates[i] = Binary.doubles(in);
    }
    return estimates;
  }
}
