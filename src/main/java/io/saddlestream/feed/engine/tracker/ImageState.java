package io.saddlestream.feed.engine.tracker;

import io.saddlestream.feed.engine.Engine;
import io.saddlestream.linalg.Binary;
import io.saddlestream.solver.Tracker;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * What an {@link TrackerEngine} carries from window to window.
 *
 * @param centre the CT axis about which the images were made; NaN without views
 * @param zingers the numbers of the horizon's rows that were set aside one by one
 * @param changedAt the first row after the last jump; −1 if there was none
 * @param newest the hash of the newest message's readings
 */
public record ImageState(
    Tracker.State tracker, double centre, long[] zingers, long changedAt, int newest)
    implements Engine.State {
  public static final String TAG = "image-1";

  ImageState with(Tracker.State next) {
    return new ImageState(next, centre, zingers, changedAt, newest);
  }

  @Override
  public String tag() {
    return TAG;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    // After a window that was solved whole, the images are one and the same.
    double[][] images = tracker.images();
    boolean alike = Arrays.equals(images[0], images[1]) && Arrays.equals(images[0], images[2]);
    out.writeBoolean(alike);
    for (int k = 0; k < (alike ? 1 : images.length); k++) {
      Binary.write(images[k], out);
    }
    Binary.write(tracker.prox(), out);
    out.writeDouble(tracker.gain());
    out.writeDouble(tracker.smoothing());
    out.writeDouble(tracker.spread());
    out.writeDouble(tracker.loss());
    out.writeDouble(centre);
    Binary.write(zingers, out);
    out.writeLong(changedAt);
    out.writeInt(newest);
  }

  public static ImageState read(DataInput in) throws IOException {
    boolean alike = in.readBoolean();
    var images = new double[Tracker.IMAGES][];
    for (int k = 0; k < images.length; k++) {
      images[k] = alike && k > 0 ? images[0] : Binary.doubles(in);
    }
    var tracker =
        new Tracker.State(
            images,
            Binary.doubles(in),
            in.readDouble(),
            in.readDouble(),
            in.readDouble(),
            in.readDouble());
    return new ImageState(tracker, in.readDouble(), Binary.longs(in), in.readLong(), in.readInt());
  }

  @Override
  public long heapBytes() {
    return 8L
        * (Tracker.IMAGES * tracker.images()[0].length + tracker.prox().length + zingers.length);
  }
}
