package io.saddlestream.feed.predict;

import io.saddlestream.feed.Suspect;
import io.saddlestream.feed.features.ColumnRanges;
import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Watches every row for predictors that have stopped reporting, or that repeat one value. */
final class ColumnFaults {
  /** The rows in a run after which a column is silent, and the fewest after which it is stuck. */
  private static final int RUN = 20;

  /** A column is stuck once its run is so many times as long as any that it has ended before. */
  private static final int LONGER = 3;

  /** A jump is so many of its column's usual steps. */
  private static final double JUMP = 3;

  /** The rows over which the shares are taken. */
  private static final int MEMORY = 100;

  private static final double RATE = 1.0 / MEMORY;

  /**
   * A column that misses this share of the rows would cost the linear estimate too many of them.
   */
  private static final double OFTEN = 0.15;

  /** Each column's last reading, its runs of gaps and of repeats, and their history. */
  private final double[] last;

  private final int[] gaps;
  private final int[] repeats;
  private final int[] longestRepeats;
  private final double[] stepSquares;
  private final double[] gapShare;
  private final double[] changeShare;
  private final long[] heardAt;
  private final long[] changedAt;

  ColumnFaults(int columns) {
    this(
        new double[columns],
        new int[columns],
        new int[columns],
        new int[columns],
        new double[columns],
        new double[columns],
        new double[columns],
        new long[columns],
        new long[columns]);
  }

  private ColumnFaults(
      double[] last,
      int[] gaps,
      int[] repeats,
      int[] longestRepeats,
      double[] stepSquares,
      double[] gapShare,
      double[] changeShare,
      long[] heardAt,
      long[] changedAt) {
    this.last = last;
    this.gaps = gaps;
    this.repeats = repeats;
    this.longestRepeats = longestRepeats;
    this.stepSquares = stepSquares;
    this.gapShare = gapShare;
    this.changeShare = changeShare;
    this.heardAt = heardAt;
    this.changedAt = changedAt;
  }

  /**
   * The sudden change of one column in the row that is screened next. There is none where several
   * jump together, since that is the plant's doing, nor in a column that seldom moves.
   */
  @Nullable Jump jump(long time, double[] x) {
    int first = 0;
    double highest = 0;
    double second = 0;
    for (int j = 0; j < x.length; j++) {
      double square = (x[j] - last[j]) * (x[j] - last[j]) / stepVariance(j);
      if (square > highest) {
        second = highest;
        highest = square;
        first = j;
      } else if (square > second) {
        second = square;
      }
    }
    return highest > Math.max(JUMP * JUMP, 2 * second)
            && Double.isFinite(highest)
            && changeShare[first] > 0.5
            && repeats[first] < RUN
        ? Jump.of(first, time, x[first] - last[first], stepVariance(first))
        : null;
  }

  /** A sensor with an offset goes on measuring, and one that sends an error code does not. */
  boolean hasMovedSince(Jump jump) {
    return changedAt[jump.column()] > jump.since();
  }

  private double stepVariance(int column) {
    return stepSquares[column] * (gaps[column] + 1);
  }

  /** Takes the next row, and returns a copy in which stuck readings are missing. */
  double[] screen(long time, double[] x, ColumnRanges ranges) {
    // Where nothing moves, the plant stands still, and no column is to blame.
    boolean moves = false;
    for (int j = 0; j < x.length; j++) {
      moves |= !Double.isNaN(x[j]) && x[j] != last[j];
    }
    double[] screened = x.clone();
    for (int j = 0; j < x.length; j++) {
      boolean missing = Double.isNaN(x[j]);
      gapShare[j] += ((missing ? 1 : 0) - gapShare[j]) * RATE;
      heardAt[j] = gaps[j] == 0 ? time : heardAt[j];
      if (!missing && changeShare[j] > 0 && repeats[j] < RUN) {
        double square = (x[j] - last[j]) * (x[j] - last[j]);
        stepSquares[j] +=
            ((gaps[j] == 0 ? square : square / (gaps[j] + 1)) - stepSquares[j]) * RATE;
      }
      gaps[j] = missing ? Math.min(gaps[j] + 1, RUN) : 0;
      if (!missing && x[j] != last[j]) {
        longestRepeats[j] =
            isStuck(j, ranges)
                ? longestRepeats[j]
                : Math.max(longestRepeats[j], Math.min(repeats[j], MEMORY));
        changeShare[j] =
            1
                - (1
                        - changeShare[j]
                            * (repeats[j] == 0 ? 1 : Math.pow(1 - RATE, Math.min(repeats[j], RUN))))
                    * (1 - RATE);
        repeats[j] = 0;
        changedAt[j] = time;
        last[j] = x[j];
      } else if (!missing && moves) {
        repeats[j] = Math.min(repeats[j] + 1, LONGER * MEMORY);
      }
      screened[j] = isStuck(j, ranges) ? Double.NaN : x[j];
    }
    return screened;
  }

  /** A set point seldom changes, and a valve may rest at either end of its range. */
  private boolean isStuck(int j, ColumnRanges ranges) {
    return repeats[j] >= Math.max(RUN, LONGER * longestRepeats[j])
        && changeShare[j] > 0.5
        && last[j] != 0
        && ranges.isInner(j, last[j]);
  }

  /** Each column's correlation from one row to the next, kept between 0 and nearly 1. */
  IntToDoubleFunction persistence(ColumnRanges ranges) {
    return j ->
        ranges.variance()[j] > 0
            ? Math.max(0, Math.min(0.99, 1 - stepSquares[j] / (2 * ranges.variance()[j])))
            : 0;
  }

  /** Whether the column has been missing for so long that nobody should wait for it. */
  boolean isSilent(int column) {
    return gaps[column] >= RUN;
  }

  /** Whether each of the row's gaps is in a column that often has one. */
  boolean hasUsualGaps(double[] x) {
    return IntStream.range(0, x.length).allMatch(j -> !Double.isNaN(x[j]) || gapShare[j] > OFTEN);
  }

  List<Suspect> suspects(ColumnRanges ranges) {
    var suspects = new ArrayList<Suspect>();
    for (int j = 0; j < last.length; j++) {
      if (isSilent(j)) {
        suspects.add(Suspect.of(j, Suspect.Fault.SILENT, heardAt[j], Double.NaN));
      } else if (isStuck(j, ranges)) {
        suspects.add(Suspect.of(j, Suspect.Fault.STUCK, changedAt[j], Double.NaN));
      }
    }
    return suspects;
  }

  ColumnFaults copy() {
    return new ColumnFaults(
        last.clone(),
        gaps.clone(),
        repeats.clone(),
        longestRepeats.clone(),
        stepSquares.clone(),
        gapShare.clone(),
        changeShare.clone(),
        heardAt.clone(),
        changedAt.clone());
  }

  void write(DataOutput out) throws IOException {
    Binary.write(last, out);
    Binary.write(gaps, out);
    Binary.write(repeats, out);
    Binary.write(longestRepeats, out);
    Binary.write(stepSquares, out);
    Binary.write(gapShare, out);
    Binary.write(changeShare, out);
    Binary.write(heardAt, out);
    Binary.write(changedAt, out);
  }

  static ColumnFaults read(DataInput in) throws IOException {
    return new ColumnFaults(
        Binary.doubles(in),
        Binary.ints(in),
        Binary.ints(in),
        Binary.ints(in),
        Binary.doubles(in),
        Binary.doubles(in),
        Binary.doubles(in),
        Binary.longs(in),
        Binary.longs(in));
  }
}
