package io.saddlestream.feed.predict;

import io.saddlestream.feed.Prediction.Status;
import io.saddlestream.feed.SensorKind;
import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One row's prediction, and what it takes to learn from the row when its target comes.
 *
 * @param y NaN if there is none, as are the bounds
 * @param gapVariance what missing predictors add to a linear estimate's; NaN if none is missing
 * @param basis null unless a {@link SoftSensor} gave it
 */
public record Answer(
    double y, double low, double high, Status status, double gapVariance, @Nullable Basis basis) {
  public static final Answer NONE =
      new Answer(Double.NaN, Double.NaN, Double.NaN, Status.NO_ESTIMATE, Double.NaN, null);

  /**
   * What a soft sensor knew when it answered.
   *
   * @param row its number among the feed's rows
   * @param filled the predictors with their gaps filled in; empty if there were none
   * @param lastTarget the newest that had come; NaN if none had
   * @param age of that target, in milliseconds
   * @param members each one's prediction, less that target
   * @param scale the row's margin over the usual one
   * @param lasting whether it was unfamiliar like the rows before it, and so no spike
   */
  public record Basis(
      long row,
      double[] filled,
      double lastTarget,
      double age,
      float[] members,
      double scale,
      boolean lasting) {}

  static Answer within(double y, double margin, double gapVariance) {
    return new Answer(
        y,
        y - margin,
        y + margin,
        Double.isNaN(y)
            ? Status.NO_ESTIMATE
            : Double.isNaN(gapVariance) ? Status.OK : Status.FILLED,
        gapVariance,
        null);
  }

  /**
   * A row that is unlike all that were learned from could have any target that they had, and more.
   */
  static Answer of(
      double y,
      double margin,
      SensorKind bounds,
      double excess,
      double targetRange,
      boolean filled,
      @Nullable Basis basis) {
    double wide = excess > 0 ? Math.max(margin, targetRange / 2) * (1 + excess) : margin;
    double within = bounds.clamp(y);
    Status status =
        Double.isNaN(y)
            ? Status.NO_ESTIMATE
            : excess > 0 ? Status.UNFAMILIAR : filled ? Status.FILLED : Status.OK;
    return new Answer(
        within,
        bounds.clamp(within - wide),
        bounds.clamp(within + wide),
        status,
        Double.NaN,
        basis);
  }

  public boolean holds(double target) {
    return low <= target && target <= high;
  }

  public void write(DataOutput out) throws IOException {
    for (double value : new double[] {y, low, high, gapVariance}) {
      out.writeDouble(value);
    }
    out.writeUTF(status.name());
    out.writeBoolean(basis != null);
    if (basis != null) {
      out.writeLong(basis.row);
      Binary.write(basis.filled, out);
      out.writeDouble(basis.lastTarget);
      out.writeDouble(basis.age);
      Binary.write(basis.members, out);
      out.writeDouble(basis.scale);
      out.writeBoolean(basis.lasting);
    }
  }

  /** Version 1 has a margin in the place of the bounds, and neither a status nor a basis. */
  public static Answer read(DataInput in, int version) throws IOException {
    if (version == 1) {
      return within(in.readDouble(), in.readDouble(), in.readDouble());
    }
    double[] values = {in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble()};
    return new Answer(
        values[0],
        values[1],
        values[2],
        Status.valueOf(in.readUTF()),
        values[3],
        in.readBoolean()
            ? new Basis(
                in.readLong(),
                Binary.doubles(in),
                in.readDouble(),
                in.readDouble(),
                Binary.floats(in),
                in.readDouble(),
                in.readBoolean())
            : null);
  }
}
