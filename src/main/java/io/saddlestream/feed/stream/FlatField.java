package io.saddlestream.feed.stream;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Medians;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Design.Counts.Exposure;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A detector's dark and flat frames, by which its counts become line integrals:
 *
 * <pre>
 *   y = −log((counts − dark) / (flat − dark))
 * </pre>
 *
 * <p>Frames are averaged, and those that follow a view start a new average. A bin's variance is
 * that of the dark frames plus a gain times its signal, and both come from the differences between
 * successive frames. Immutable.
 */
public record FlatField(Average dark, Average flat) {
  public static final FlatField NONE = new FlatField(Average.NONE, Average.NONE);

  /** A bin whose flat is below this share of a typical one sees nothing. */
  private static final double DEAD = 1e-3;

  /** Without noise to say what a count is worth, a signal is at least this share of its flat. */
  private static final double FAINTEST = 1e-4;

  /**
   * The frames of one kind.
   *
   * @param closed whether a view came after the last of them
   * @param variance of a typical bin in one frame, from the last two frames on; or NaN
   * @param pairs how many differences of frames gave the variance
   */
  record Average(double[] mean, int frames, boolean closed, double variance, int pairs) {
    static final Average NONE = new Average(new double[0], 0, true, Double.NaN, 0);

    /** The variance rests on about so many recent frames, and so follows a change of exposure. */
    private static final int MOST_PAIRS = 20;

    Average with(double[] frame) {
      if (closed) {
        return new Average(frame, 1, false, variance, 0);
      }
      double[] next = mean.clone();
      for (int bin = 0; bin < next.length; bin++) {
        if (!Double.isNaN(frame[bin])) {
          next[bin] =
              Double.isNaN(mean[bin])
                  ? frame[bin]
                  : mean[bin] + (frame[bin] - mean[bin]) / (frames + 1);
        }
      }
      double seen = scatter(frame) / (1 + 1.0 / frames);
      int count = Math.min(pairs + 1, MOST_PAIRS);
      return new Average(
          next, frames + 1, false, pairs == 0 ? seen : variance + (seen - variance) / count, count);
    }

    /** The variance of frame − mean. Neighbours cancel the beam's flicker, which is not noise. */
    private double scatter(double[] frame) {
      var steps = new double[Math.max(0, frame.length - 2)];
      Arrays.setAll(steps, i -> (frame[i + 2] - mean[i + 2]) - (frame[i] - mean[i]));
      double spread = Medians.spread(steps);
      return spread * spread / 2;
    }

    Average close() {
      return new Average(mean, frames, true, variance, pairs);
    }

    void write(DataOutput out) throws IOException {
      Binary.write(mean, out);
      out.writeInt(frames);
      out.writeBoolean(closed);
      out.writeDouble(variance);
      out.writeInt(pairs);
    }

    static Average read(DataInput in) throws IOException {
      return new Average(
          Binary.doubles(in), in.readInt(), in.readBoolean(), in.readDouble(), in.readInt());
    }
  }

  /**
   * What a message leaves.
   *
   * @param message what the feed is to take; null for a dark or a flat frame
   */
  public record Taken(FlatField field, @Nullable Message message) {}

  /** Whether {@link #take} has anything to do with this message. */
  static boolean concerns(Message message) {
    return message instanceof Measurement m && m.design() instanceof Design.Counts;
  }

  /** Throws IllegalArgumentException, with the reason for users, if the counts cannot be used. */
  public Taken take(Message message) {
    if (!(message instanceof Measurement raw && raw.design() instanceof Design.Counts counts)) {
      return new Taken(this, message);
    }
    int bins = Math.max(dark.mean.length, flat.mean.length);
    if (bins > 0 && raw.y().length != bins) {
      throw new IllegalArgumentException(
          ("%s has %d bins, and the feed's earlier frames have %d; send %<d, or give another"
                  + " detector a feed of its own")
              .formatted(counts.exposure().label(), raw.y().length, bins));
    }
    if (counts.exposure() == Exposure.DARK) {
      return new Taken(new FlatField(dark.with(raw.y()), flat), null);
    }
    if (counts.exposure() == Exposure.FLAT) {
      return new Taken(new FlatField(dark, flat.with(raw.y())), null);
    }
    if (flat.frames == 0) {
      throw new IllegalArgumentException(
          "counts need a flat frame before them; send {\"flat\": [...]}, taken with the beam on"
              + " and no object, or send line integrals as y");
    }
    boolean closed = dark.closed && flat.closed;
    return new Taken(closed ? this : new FlatField(dark.close(), flat.close()), view(raw, counts));
  }

  private Measurement view(Measurement raw, Design.Counts counts) {
    double[] offsets = dark.frames == 0 ? new double[raw.y().length] : dark.mean;
    double[] open = flat.mean.clone();
    Vectors.addScaled(open, -1, offsets);
    double typical = Medians.of(open);
    if (!(typical > 0)) {
      throw new IllegalArgumentException(
          "the flat frames are no brighter than the dark ones; send a flat taken with the beam on");
    }
    boolean measured = flat.variance > 0;
    double readout = measured && dark.variance > 0 ? Math.min(dark.variance, flat.variance) : 0;
    double gain = measured ? (flat.variance - readout) / typical : 1;
    double openNoise = Math.sqrt(readout + gain * typical) / typical;
    var y = new double[open.length];
    var noise = new double[open.length];
    for (int bin = 0; bin < y.length; bin++) {
      if (open[bin] > DEAD * typical) {
        // No count at all says only that the signal is below about half of one.
        double least = measured ? (gain + Math.sqrt(readout)) / 2 : FAINTEST * open[bin];
        double signal = Math.max(raw.y()[bin] - offsets[bin], Math.min(least, open[bin] / 2));
        y[bin] = StrictMath.log(open[bin] / signal);
        double variance =
            (readout + gain * signal) / (signal * signal)
                + (readout + gain * open[bin]) / (open[bin] * open[bin]) / flat.frames;
        noise[bin] = Double.isNaN(signal) ? 1 : Math.sqrt(variance) / openNoise;
      } else {
        y[bin] = Double.NaN;
        noise[bin] = Double.POSITIVE_INFINITY;
      }
    }
    double stddev = Double.isNaN(raw.stddev()) && measured ? openNoise : raw.stddev();
    return new Measurement(
        raw.feed(), raw.time(), new Design.View(counts.degrees(), noise), y, stddev);
  }

  long heapBytes() {
    return 8L * (dark.mean.length + flat.mean.length);
  }

  /** Writes version 1 of the format. */
  public void write(DataOutput out) throws IOException {
    dark.write(out);
    flat.write(out);
  }

  /** Reads version 1 of the format. */
  public static FlatField read(DataInput in) throws IOException {
    return new FlatField(Average.read(in), Average.read(in));
  }
}
