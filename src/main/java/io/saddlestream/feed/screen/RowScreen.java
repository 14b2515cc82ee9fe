package io.saddlestream.feed.screen;

import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.feed.rows.RowNumbers;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Which of a feed's rows are fit to learn from, as its fresh rows have shown.
 *
 * @param stalled the rows of an idle plant or a stuck sensor
 * @param jumpedAt the first row since the truth last jumped; 0 if it never has
 * @param skewed whether rows with very large entries or readings have proved to be true
 */
public record RowScreen(
    StallDetector stalls,
    InnovationTest innovations,
    RowNumbers stalled,
    RowNumbers outliers,
    long jumpedAt,
    boolean skewed) {
  /**
   * What a window's fresh rows have shown.
   *
   * @param innovations for each fresh row; NaN unless it is fit to learn from
   * @param stall why the newest rows teach nothing, or null
   */
  public record Verdict(
      RowScreen next, double[] innovations, @Nullable RowEvent stall, boolean jumped) {
    public boolean teachesNothing() {
      boolean none = !jumped;
      for (double innovation : innovations) {
        none &= Double.isNaN(innovation);
      }
      return none;
    }

    /** What the fresh rows show of their source, or null. */
    public @Nullable RowEvent event() {
      return stall != null
          ? stall
          : jumped || next.innovations().suspectsJump() ? RowEvent.JUMP : null;
    }
  }

  public static RowScreen of(int columns, boolean skewed) {
    return new RowScreen(
        StallDetector.of(columns), InnovationTest.NEW, RowNumbers.NONE, RowNumbers.NONE, 0, skewed);
  }

  /**
   * Judges the fresh rows.
   *
   * @param w the previous estimate
   * @param predicted the fresh readings, by that estimate
   * @param wrong the fresh rows whose X is out of range
   * @param gates whether a row with a large innovation is set aside at once; a sparse one must be
   *     {@link FamiliarRows familiar}
   */
  public Verdict after(
      Horizon horizon,
      WeightedReadings fresh,
      double[] w,
      double[] predicted,
      boolean[] wrong,
      Formulation wish,
      boolean gates) {
    StallDetector.Verdict still =
        wish.forgets() && RowKind.of(horizon.fresh()).isExplicit()
            ? stalls.after(
                horizon.fresh(), w, predicted, innovations.expected(fresh.freshVariance()))
            : new StallDetector.Verdict(stalls, new RowEvent[predicted.length]);
    var errors = new double[predicted.length];
    for (int i = 0; i < errors.length; i++) {
      errors[i] =
          fresh.weights()[i] == 0 || still.stalls()[i] != null
              ? Double.NaN
              : fresh.y()[i] - predicted[i];
    }
    InnovationTest.Verdict test = innovations.after(fresh, errors, wrong);
    boolean jumped = test.jump() >= 0;
    IntPredicate judged =
        gates && RowKind.of(horizon.fresh()) == RowKind.SPARSE
            ? new FamiliarRows(horizon, outliers, w.length)
            : i -> gates;
    IntPredicate aside = i -> test.far()[i] && !jumped && judged.test(i);
    long first = horizon.totals().firstRow();
    RowNumbers spikes =
        outliers
            .between(first, jumped ? test.jump() : Long.MAX_VALUE)
            .followedBy(fresh.numbers().select(aside));
    RowEvent stall = null;
    for (int i = 0; i < errors.length; i++) {
      stall = fresh.weights()[i] == 0 ? stall : still.stalls()[i];
      errors[i] = aside.test(i) ? Double.NaN : errors[i];
    }
    var next =
        new RowScreen(
            jumped ? still.next().afterJump(horizon.endRow() - test.jump()) : still.next(),
            jumped ? test.next().withCorrelation(innovations.correlation()) : test.next(),
            stalled
                .between(first, Long.MAX_VALUE)
                .followedBy(fresh.numbers().select(i -> still.stalls()[i] != null)),
            spikes,
            jumped ? test.jump() : jumpedAt,
            skewed);
    return new Verdict(next, errors, stall, jumped);
  }

  /** With these outliers in place of those from this row on. */
  public RowScreen withOutliers(long from, RowNumbers found) {
    return new RowScreen(
        stalls,
        innovations,
        stalled,
        outliers.between(0, from).followedBy(found),
        jumpedAt,
        skewed);
  }

  public RowScreen afterJumpAt(long row) {
    return new RowScreen(stalls, innovations, stalled, outliers, row, skewed);
  }

  /** For a feed that starts anew from the rows that it holds. */
  RowScreen anew(InnovationTest test, RowNumbers suspects, long firstRow, boolean provedSkewed) {
    return new RowScreen(stalls, test, stalled, suspects, firstRow, provedSkewed);
  }

  public void write(DataOutput out) throws IOException {
    stalls.write(out);
    innovations.write(out);
    Binary.write(stalled.bounds(), out);
    Binary.write(outliers.bounds(), out);
    out.writeLong(jumpedAt);
    out.writeBoolean(skewed);
  }

  public static RowScreen read(DataInput in) throws IOException {
    return new RowScreen(
        StallDetector.read(in),
        InnovationTest.read(in),
        new RowNumbers(Binary.longs(in)),
        new RowNumbers(Binary.longs(in)),
        in.readLong(),
        in.readBoolean());
  }
}
