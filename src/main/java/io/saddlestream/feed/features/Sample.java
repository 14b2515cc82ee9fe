package io.saddlestream.feed.features;

import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * A row whose target is known.
 *
 * @param row its number among all rows, also those without a target
 * @param taps the row and its past, from {@link RecentRows#taps}
 * @param weight 1, or less for a target that seems wrong
 */
public record Sample(long time, long row, float[][] taps, double y, double weight) {
  /** Rows that several samples see are written once. */
  public static void write(List<Sample> samples, DataOutput out) throws IOException {
    var numbers = new HashMap<FloatBuffer, Integer>();
    var known = new IdentityHashMap<float[], Integer>();
    out.writeInt(samples.size());
    for (Sample sample : samples) {
      out.writeLong(sample.time);
      out.writeLong(sample.row);
      out.writeDouble(sample.y);
      out.writeDouble(sample.weight);
      for (float[] tap : sample.taps) {
        int next = numbers.size();
        int number =
            known.computeIfAbsent(
                tap, row -> numbers.computeIfAbsent(FloatBuffer.wrap(row), unused -> next));
        out.writeChar(number);
        if (number == next) {
          Binary.write(tap, out);
        }
      }
    }
  }

  public static List<Sample> read(DataInput in) throws IOException {
    var samples = new ArrayList<Sample>();
    var rows = new ArrayList<float[]>();
    for (int left = in.readInt(); left > 0; left--) {
      var sample =
          new Sample(
              in.readLong(),
              in.readLong(),
              new float[RecentRows.TAPS][],
              in.readDouble(),
              in.readDouble());
      for (int tap = 0; tap < RecentRows.TAPS; tap++) {
        int number = in.readChar();
        if (number == rows.size()) {
          rows.add(Binary.floats(in));
        }
        sample.taps[tap] = rows.get(number);
      }
      samples.add(sample);
    }
    return samples;
  }
}
