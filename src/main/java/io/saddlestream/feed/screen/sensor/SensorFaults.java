package io.saddlestream.feed.screen.sensor;

import io.saddlestream.feed.rows.StoredState;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * The faults that last, or still lie in the horizon. Immutable.
 *
 * @param judged the column after the last that the neighbours were asked about
 * @param past from which it is learned how the sensors go together
 */
public record SensorFaults(List<SensorFault> all, long judged, PastReadings past)
    implements StoredState {
  public static final String TAG = "faults-1";
  static final SensorFaults NONE = new SensorFaults(List.of(), 0, PastReadings.NONE);

  @Override
  public String tag() {
    return TAG;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeLong(judged);
    out.writeInt(all.size());
    for (SensorFault fault : all) {
      fault.write(out);
    }
    past.write(out);
  }

  public static SensorFaults read(DataInput in) throws IOException {
    long judged = in.readLong();
    var all = new ArrayList<SensorFault>();
    for (int left = in.readInt(); left > 0; left--) {
      all.add(SensorFault.read(in));
    }
    return new SensorFaults(all, judged, PastReadings.read(in));
  }

  @Override
  public long heapBytes() {
    return 1000L * all.size() + past.heapBytes();
  }
}
