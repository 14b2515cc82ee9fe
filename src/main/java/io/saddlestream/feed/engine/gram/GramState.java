package io.saddlestream.feed.engine.gram;

import io.saddlestream.feed.engine.Engine;
import io.saddlestream.feed.screen.RowScreen;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * What a {@link GramEngine} carries from window to window. Its size depends on the columns alone.
 *
 * @param endRow the number after the last row that it has seen
 */
public record GramState(
    GramMemories memories,
    MemoryPaths cascade,
    PredictionLosses scores,
    RowScreen screen,
    long endRow)
    implements Engine.State {
  public static final String TAG = "gram-1";

  @Override
  public RowScreen screen() {
    return screen;
  }

  @Override
  public String tag() {
    return TAG;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    memories.write(out);
    cascade.write(out);
    scores.write(out);
    screen.write(out);
    out.writeLong(endRow);
  }

  public static GramState read(DataInput in) throws IOException {
    return new GramState(
        GramMemories.read(in),
        MemoryPaths.read(in),
        PredictionLosses.read(in),
        RowScreen.read(in),
        in.readLong());
  }

  @Override
  public long heapBytes() {
    return 5000
        + 8L * (GramMemories.COUNT + 1) * memories.longest().scatter().length
        + 400L * memories.newest().length;
  }
}
