package io.saddlestream.feed.screen;

import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.ExplicitRows;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds explicit rows that teach nothing: those of an idle plant, of a stuck sensor, or of a
 * message that is sent again and again. It follows y and the columns as channels, of a wide row 32
 * of them, and judges a run of equal values by how often that channel has repeated itself before.
 * It also counts for how long each column has rested while others moved. Its arrays are not changed
 * once it has been returned.
 */
public final class StallDetector {
  private static final int CHANNELS = 32;
  private static final int MOST_COLUMNS_IN_FULL = 128;
  private static final int REMEMBERED_ROWS = 128;

  /** No run shorter than this is a stall, and none with a chance above exp(−RARITY). */
  private static final int LEAST_RUN = 8;

  private static final double RARITY = 20;

  /** The running means forget over this many rows. */
  private static final int SPAN = 500;

  /** A row is still if it moved by less than this share of the usual step. */
  private static final double STILL = 0.05;

  /** Squared errors beyond this multiple of the usual are not the plant's ordinary ones. */
  private static final double ORDINARY = 4;

  /** The share of repeats that is assumed of a column that was not followed so far. */
  private static final double UNKNOWN_REPEATS = 0.5;

  /** After so many still rows a column rests, and its usual step stays as it was. */
  private static final int LEAST_REST = 32;

  /**
   * A column's count of resting rows grows by this much for each move since, of which so many end
   * its rest.
   */
  private static final int MOVE = 1 << 27;

  private static final int WAKING_MOVES = 8;

  /** For each fresh reading, null if it is of use. */
  record Verdict(StallDetector next, @Nullable RowEvent[] stalls) {}

  // The columns come first, then y, and then the row as a whole, which repeats if it was seen
  // lately.
  private final double[] last;
  private final int[] followed;
  private final double[] steps;
  private final double[] repeats;
  private final int[] runs;

  /** For each column its still rows in a row. It is below zero until it has been seen to move. */
  private final int[] rests;

  private final int[] recent;
  private int rows;
  private int newest;
  private int stillRun;
  private double lastPrediction;
  private double movement;
  private double error;

  private StallDetector(
      int[] followed,
      double[] last,
      double[] steps,
      double[] repeats,
      int[] runs,
      int[] rests,
      int[] recent) {
    this.followed = followed;
    this.last = last;
    this.steps = steps;
    this.repeats = repeats;
    this.runs = runs;
    this.rests = rests;
    this.recent = recent;
  }

  static StallDetector of(int columns) {
    var followed = new int[columns <= MOST_COLUMNS_IN_FULL ? columns : CHANNELS];
    Arrays.setAll(followed, c -> c * (columns / followed.length));
    int length = followed.length + 2;
    var rests = new int[followed.length];
    Arrays.fill(rests, -LEAST_RUN);
    return new StallDetector(
        followed,
        new double[length],
        new double[length],
        new double[length],
        new int[length],
        rests,
        new int[REMEMBERED_ROWS]);
  }

  private StallDetector copy() {
    var copy =
        new StallDetector(
            followed.clone(),
            last.clone(),
            steps.clone(),
            repeats.clone(),
            runs.clone(),
            rests.clone(),
            recent.clone());
    copy.rows = rows;
    copy.newest = newest;
    copy.stillRun = stillRun;
    copy.lastPrediction = lastPrediction;
    copy.movement = movement;
    copy.error = error;
    return copy;
  }

  /** Gives each column that a sparse estimate uses the channel of one that it does not use. */
  private void follow(double[] w) {
    if (followed.length == w.length || Vectors.nonZeros(w) > followed.length) {
      return;
    }
    double[] missing = w.clone();
    for (int j : followed) {
      missing[j] = 0;
    }
    for (int c = 0, j = 0; j < w.length; j++) {
      if (missing[j] != 0) {
        while (w[followed[c]] != 0) {
          c++;
        }
        followed[c] = j;
        last[c] = Double.NaN;
        steps[c] = 0;
        repeats[c] = UNKNOWN_REPEATS;
        rests[c] = -LEAST_RUN;
      }
    }
  }

  /**
   * @param w the previous estimate
   * @param predicted by that estimate
   * @param usual its usual squared error; NaN while that is unknown
   */
  Verdict after(List<Horizon.Segment> fresh, double[] w, double[] predicted, double usual) {
    StallDetector next = copy();
    if (RowKind.of(fresh) == RowKind.DENSE) {
      next.follow(w);
    }
    var stalls = new RowEvent[predicted.length];
    var row = new double[last.length - 1];
    int at = 0;
    for (Horizon.Segment segment : fresh) {
      double[] y = segment.measurement().y();
      for (int i = 0; i < y.length; i++, at++) {
        if (!Double.isNaN(y[i])) {
          ExplicitRows.sketch(segment.measurement().design(), i, next.followed, row);
          row[row.length - 1] = y[i];
          next.take(row, predicted[at], usual, stalls, at);
        }
      }
    }
    return new Verdict(next, stalls);
  }

  private void take(
      double[] row, double predicted, double usual, @Nullable RowEvent[] stalls, int at) {
    int y = row.length - 1;
    int frozen = -1;
    double moved = 0;
    int moving = 0;
    for (int c = 0; c <= y; c++) {
      runs[c] = row[c] == last[c] && rows > 0 ? runs[c] + 1 : 0;
      if (c < y && steps[c] > 0) {
        moved += Math.abs(row[c] - last[c]) / steps[c];
        moving++;
        frozen = isStalled(c) ? c : frozen;
      }
    }
    runs[y + 1] = isRecent(Arrays.hashCode(row)) ? runs[y + 1] + 1 : 0;
    stillRun = moved < STILL * moving ? stillRun + 1 : 0;
    // Over a run of equal y: how far the predictions moved. Over any run: their squared error.
    double step = predicted - lastPrediction;
    movement = runs[y] == 0 ? 0 : movement + (step * step - movement) / Math.min(runs[y], SPAN);
    int run = Math.max(Math.max(stillRun, frozen < 0 ? 0 : runs[frozen] - LEAST_RUN + 1), 1);
    error += ((predicted - row[y]) * (predicted - row[y]) - error) / Math.min(run, 2 * LEAST_RUN);
    lastPrediction = predicted;

    if (isStalled(y + 1)) {
      mark(stalls, at, runs[y + 1], RowEvent.STUCK);
    } else if (isStalled(y) && stillRun == 0 && movement > usual / ORDINARY) {
      mark(stalls, at, runs[y] + 1, RowEvent.STUCK);
    } else if (stillRun >= LEAST_RUN
        && error < ORDINARY * usual
        && error > usual / (ORDINARY * ORDINARY)) {
      mark(stalls, at, stillRun, RowEvent.IDLE);
    } else if (frozen >= 0 && stillRun == 0 && error > ORDINARY * usual) {
      mark(stalls, at, runs[frozen], RowEvent.STUCK);
    } else {
      learn(row, frozen >= 0);
    }
    System.arraycopy(row, 0, last, 0, row.length);
  }

  private void learn(double[] row, boolean someFrozen) {
    double share = 1.0 / Math.max(1, rows);
    for (int c = 0; c < runs.length && rows > 0; c++) {
      if (!(someFrozen && isStalled(c))) {
        repeats[c] += share * (Math.min(runs[c], 1) - repeats[c]);
      }
      if (c < row.length && stillRun == 0 && !Double.isNaN(last[c])) {
        // Bounded, so that one wild entry does not make all later rows look still.
        double step = Math.abs(row[c] - last[c]);
        if (c == rests.length || !rests(c, step)) {
          steps[c] += steps[c] > 0 ? share * (Math.min(step, steps[c] / STILL) - steps[c]) : step;
        }
      }
    }
    rows = Math.min(SPAN, rows + 1);
  }

  private boolean rests(int column, double step) {
    if (step > STILL * steps[column]) {
      // A row or two cannot give a weight, so a long rest ends only after several moves.
      boolean waking = rests[column] % MOVE >= LEAST_REST && rests[column] / MOVE < WAKING_MOVES;
      rests[column] = waking ? rests[column] + MOVE : Math.min(0, rests[column] + 1);
      return false;
    }
    if (rests[column] >= 0 && rests[column] % MOVE < MOVE - 1) {
      rests[column]++;
    }
    return rests[column] >= LEAST_REST;
  }

  /**
   * For each of so many columns its usual step if it has rested for half of these rows, and
   * otherwise 0. Empty if none has.
   */
  public double[] resting(int columns, long of) {
    var usual = new double[0];
    for (int c = 0; c < rests.length; c++) {
      if (rests[c] % MOVE >= Math.max(LEAST_REST, of / 2)) {
        usual = usual.length == 0 ? new double[columns] : usual;
        usual[followed[c]] = steps[c];
      }
    }
    return usual;
  }

  /** A column that fell still with a jump, so many rows ago, may only have changed its unit. */
  StallDetector afterJump(long ago) {
    StallDetector next = copy();
    Arrays.setAll(
        next.rests,
        c -> rests[c] > 0 && rests[c] % MOVE <= ago + LEAST_RUN ? -LEAST_RUN : rests[c]);
    return next;
  }

  private boolean isStalled(int channel) {
    return runs[channel] >= LEAST_RUN
        && runs[channel] * -Math.log(repeats[channel] + 1.0 / rows) >= RARITY;
  }

  private boolean isRecent(int hash) {
    boolean seen = false;
    for (int each : recent) {
      seen |= each == hash;
    }
    newest = (newest + 1) % recent.length;
    recent[newest] = hash;
    return seen;
  }

  private static void mark(@Nullable RowEvent[] stalls, int at, int run, RowEvent event) {
    for (int i = at; i >= 0 && i > at - run && stalls[i] == null; i--) {
      stalls[i] = event;
    }
  }

  void write(DataOutput out) throws IOException {
    Binary.write(followed, out);
    Binary.write(last, out);
    Binary.write(steps, out);
    Binary.write(repeats, out);
    Binary.write(runs, out);
    Binary.write(rests, out);
    Binary.write(recent, out);
    out.writeInt(rows);
    out.writeInt(newest);
    out.writeInt(stillRun);
    out.writeDouble(lastPrediction);
    out.writeDouble(movement);
    out.writeDouble(error);
  }

  static StallDetector read(DataInput in) throws IOException {
    var read =
        new StallDetector(
            Binary.ints(in),
            Binary.doubles(in),
            Binary.doubles(in),
            Binary.doubles(in),
            Binary.ints(in),
            Binary.ints(in),
            Binary.ints(in));
    read.rows = in.readInt();
    read.newest = in.readInt();
    read.stillRun = in.readInt();
    read.lastPrediction = in.readDouble();
    read.movement = in.readDouble();
    read.error = in.readDouble();
    return read;
  }
}
