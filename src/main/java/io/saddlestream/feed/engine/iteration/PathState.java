package io.saddlestream.feed.engine.iteration;

import io.saddlestream.feed.engine.Engine;
import io.saddlestream.feed.screen.ChangeDetector;
import io.saddlestream.feed.screen.RowScreen;
import io.saddlestream.linalg.Binary;
import io.saddlestream.solver.LearnedTuning;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What a window that was solved on its horizon leaves to the next. Immutable. */
public record PathState(
    SaddlePoint saddle,
    LearnedTuning learned,
    ChangeDetector detector,
    int rowsSinceValidation,
    @Nullable Adaptation adaptation)
    implements Engine.State {
  public static final String TAG = "path-1";

  @Override
  public String tag() {
    return TAG;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    PathStateCodec.write(saddle, out);
    PathStateCodec.write(learned, out);
    out.writeInt(detector.rows());
    out.writeDouble(detector.error());
    out.writeDouble(detector.variance());
    out.writeLong(detector.changedAt());
    out.writeInt(rowsSinceValidation);
    Binary.writeOptional(adaptation, Adaptation::write, out);
  }

  /**
   * Reads what {@link #write} wrote.
   *
   * @param adapts whether the format has room for an {@link Adaptation}, as all but the first do
   */
  public static PathState read(DataInput in, boolean adapts) throws IOException {
    return new PathState(
        PathStateCodec.readSaddle(in),
        PathStateCodec.readTuning(in),
        new ChangeDetector(in.readInt(), in.readDouble(), in.readDouble(), in.readLong()),
        in.readInt(),
        adapts ? Binary.optional(Adaptation::read, in) : null);
  }

  @Override
  public @Nullable RowScreen screen() {
    return adaptation == null ? null : adaptation.screen();
  }

  public PathState withoutTuning() {
    return new PathState(saddle, LearnedTuning.NONE, detector, 0, adaptation);
  }

  @Override
  public long heapBytes() {
    return 12L * saddle.w().length
        + 8L * (saddle.theta().length + saddle.prox().length)
        + (adaptation == null ? 0 : adaptation.heapBytes());
  }
}
