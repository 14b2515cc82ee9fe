package io.saddlestream.feed.predict;

import io.saddlestream.feed.Suspect;
import io.saddlestream.feed.features.ColumnOrder;
import io.saddlestream.feed.features.RecentRows;
import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Vectors;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Keeps each predictor on the scale that was learned, when its sensor's zero moves. Every {@link
 * Jump} is put to the targets through the model itself, so dead times and curves hide none.
 * Immutable.
 *
 * @param accepted for each column, the offsets that have lasted so long that they are no news
 */
record ZeroShifts(double[] accepted, List<Jump> jumps) {
  /** So many jumps can wait for their targets, the most surprising first. */
  private static final int MOST_OPEN = 3;

  /** The targets after which an offset is taken for the sensor's new zero. */
  private static final int ACCEPTED = 2400;

  /** A jump undoes another if it leaves less than this share of it. */
  private static final double UNDONE = 0.5;

  static ZeroShifts none(int columns) {
    return new ZeroShifts(new double[columns], List.of());
  }

  /** By how much each column reads too high at this time. */
  double[] offsets(long time) {
    double[] offsets = accepted.clone();
    for (Jump jump : jumps) {
      offsets[jump.column()] += jump.covers(time) ? jump.offset() : 0;
    }
    return offsets;
  }

  /** The row of this time, without its offsets. */
  double[] corrected(long time, double[] x) {
    double[] corrected = offsets(time);
    for (int j = 0; j < x.length; j++) {
      corrected[j] = x[j] - corrected[j];
    }
    return corrected;
  }

  /** The inverse of {@link #corrected}. */
  double[] asRead(long time, double[] x) {
    double[] read = offsets(time);
    Vectors.addScaled(read, 1, x);
    return read;
  }

  /** With the jump of the newest row. */
  ZeroShifts with(Jump fresh) {
    var next = new ArrayList<>(jumps);
    for (int i = next.size() - 1; i >= 0; i--) {
      Jump old = next.get(i);
      if (old.column() == fresh.column()
          && old.covers(fresh.since())
          && Math.abs(old.size() + fresh.size()) < UNDONE * Math.abs(old.size())) {
        next.set(i, old.ended(fresh.since()));
        next.removeIf(each -> each.until() != Jump.LASTS && !each.isOffset());
        return new ZeroShifts(accepted, next);
      }
    }
    next.add(fresh);
    next.stream()
        .filter(each -> !each.isOffset())
        .sorted(Comparator.comparingDouble(each -> -each.surprise()))
        .skip(MOST_OPEN)
        .toList()
        .forEach(next::remove);
    return new ZeroShifts(accepted, next);
  }

  /**
   * After one more target. The recent rows are corrected anew where a verdict changes.
   *
   * @param taps of its row, as corrected so far
   * @param miss by how much the prediction from some taps exceeds the target
   * @param usual the deviation of such misses
   */
  ZeroShifts judged(
      long time,
      float[][] taps,
      ToDoubleFunction<float[][]> miss,
      double usual,
      ColumnFaults faults,
      RecentRows recent) {
    double[] zeros = accepted.clone();
    var next = new ArrayList<Jump>();
    double present = miss.applyAsDouble(taps);
    // One miss has one cause, so the first jump that explains it keeps it from the others.
    for (Jump jump : jumps) {
      double other =
          faults.hasMovedSince(jump)
              ? miss.applyAsDouble(otherwise(jump, time, taps, recent.step()))
              : present;
      Jump judged =
          jump.isOffset() ? jump.judged(other, present, usual) : jump.judged(present, other, usual);
      present = judged.isOffset() == jump.isOffset() ? present : Double.NaN;
      recent.shift(jump.column(), jump::covers, jump.offset() - judged.offset());
      long reach = RecentRows.LONGEST_LAG * recent.step();
      boolean over = time - reach > (judged.isOffset() ? judged.until() : judged.since());
      if (judged.isOffset() && judged.until() == Jump.LASTS && judged.targets() > ACCEPTED) {
        zeros[jump.column()] += judged.size();
      } else if (judged.support() >= 0 && !over) {
        next.add(judged);
      }
    }
    return new ZeroShifts(zeros, next);
  }

  /** The taps under the other verdict on this jump. */
  private static float[][] otherwise(Jump jump, long time, float[][] taps, long step) {
    float[][] other = taps.clone();
    for (int tap = 0; tap < taps.length; tap++) {
      if (jump.covers(time - RecentRows.lag(tap) * step + step / 2)) {
        other[tap] = taps[tap].clone();
        other[tap][jump.column()] += (float) (jump.isOffset() ? jump.size() : -jump.size());
      }
    }
    return other;
  }

  ZeroShifts rearranged(ColumnOrder order) {
    return new ZeroShifts(
        order.of(accepted),
        jumps.stream()
            .map(jump -> jump.in(order.place(jump.column())))
            .filter(jump -> jump.column() >= 0)
            .toList());
  }

  List<Suspect> suspects() {
    return jumps.stream().filter(Jump::isSuspect).map(Jump::suspect).toList();
  }

  void write(DataOutput out) throws IOException {
    Binary.write(accepted, out);
    out.writeInt(jumps.size());
    for (Jump jump : jumps) {
      jump.write(out);
    }
  }

  static ZeroShifts read(DataInput in) throws IOException {
    var read = new ZeroShifts(Binary.doubles(in), new ArrayList<>());
    for (int left = in.readInt(); left > 0; left--) {
      read.jumps.add(Jump.read(in));
    }
    return read;
  }
}
