package io.saddlestream.feed;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * What a {@link GramUpdate} carries from window to window. Its size depends on the columns alone.
 *
 * @param endRow the number after the last row that it has seen
 */
record GramState(
    GramMemories memories, Cascade cascade, Scores scores, RowScreen screen, long endRow)
    implements RecursiveUpdate.State {
  static final String TAG = "gram-1";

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

  static GramState read(DataInput in) throws IOException {
    return new GramState(
        GramMemories.read(in),
        Cascade.read(in),
        Scores.read(in),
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
