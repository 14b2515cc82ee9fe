package io.saddlestream.feed.engine.iteration;

import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.screen.ColumnStatistics;
import io.saddlestream.feed.screen.Forgetting;
import io.saddlestream.feed.screen.RowScreen;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * What a feed that is solved on its horizon has learned of its data. Immutable.
 *
 * @param correlation of the noise from row to row, by which the rows are whitened
 * @param distrusted whether the data have contradicted the noise level
 * @param checkedAt the row at which the level was last put to the test
 * @param restsOn the readings behind the estimate
 */
public record Adaptation(
    RowScreen screen,
    Forgetting forgetting,
    ColumnStatistics columns,
    double correlation,
    boolean distrusted,
    long checkedAt,
    int restsOn) {
  static Adaptation of(RowScreen screen) {
    return new Adaptation(screen, Forgetting.NEW, ColumnStatistics.NONE, 0, false, 0, 0);
  }

  Adaptation with(RowScreen nextScreen, Forgetting nextForgetting, ColumnStatistics nextColumns) {
    return new Adaptation(
        nextScreen, nextForgetting, nextColumns, correlation, distrusted, checkedAt, restsOn);
  }

  /** The first row that the estimate may rest on. */
  long firstRow(Horizon horizon) {
    long first = Math.max(screen.jumpedAt(), horizon.endRow() - forgetting.limit());
    return Math.min(first, Math.max(horizon.firstFreshRow(), screen.jumpedAt()));
  }

  long heapBytes() {
    return 3000
        + 8L
            * (forgetting.mean().length
                + columns.origin().length
                + columns.scales().length
                + columns.bounds().length);
  }

  void write(DataOutput out) throws IOException {
    screen.write(out);
    forgetting.write(out);
    columns.write(out);
    out.writeDouble(correlation);
    out.writeBoolean(distrusted);
    out.writeLong(checkedAt);
    out.writeInt(restsOn);
  }

  static Adaptation read(DataInput in) throws IOException {
    return new Adaptation(
        RowScreen.read(in),
        Forgetting.read(in),
        ColumnStatistics.read(in),
        in.readDouble(),
        in.readBoolean(),
        in.readLong(),
        in.readInt());
  }
}
