package io.saddlestream.feed.engine.network;

import io.saddlestream.feed.engine.Engine;
import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** A network's previous estimate, from which the next window's gaps start. */
public record NetworkState(double[] w, long firstColumn) implements Engine.State {
  public static final String TAG = "network-1";

  @Override
  public String tag() {
    return TAG;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.write(w, out);
    out.writeLong(firstColumn);
  }

  public static NetworkState read(DataInput in) throws IOException {
    return new NetworkState(Binary.doubles(in), in.readLong());
  }

  @Override
  public long heapBytes() {
    return 8L * w.length;
  }
}
