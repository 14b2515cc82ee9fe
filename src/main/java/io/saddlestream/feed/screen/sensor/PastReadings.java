package io.saddlestream.feed.screen.sensor;

import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * A rolling feed's sound readings, kept beyond its width. How sensors go together shows only over
 * many turns of their causes, and a fit to fewer takes new weather for a fault. Immutable.
 *
 * @param end the column after the last, counted as the feed does
 * @param series for each sensor, all of one length; NaN in a gap or a fault
 */
record PastReadings(long end, List<double[]> series) {
  static final PastReadings NONE = new PastReadings(0, List.of());

  private static final int KEPT = 384;

  /**
   * The newest of these series' columns; none if the table is wide enough to hold them itself.
   *
   * @param before how many of the columns precede the table
   */
  static PastReadings of(double[][] series, int before, SensorTable table) {
    int end = before + table.end();
    return table.width() >= KEPT
        ? NONE
        : new PastReadings(
            table.firstColumn() + table.end(),
            Arrays.stream(series)
                .map(each -> Arrays.copyOfRange(each, Math.max(0, end - KEPT), end))
                .toList());
  }

  /** How many of the columns precede the table. Those before a long outage are out of date. */
  int before(SensorTable table) {
    long behind = table.firstColumn() - end;
    return series.isEmpty() || behind > KEPT / 2
        ? 0
        : (int) Math.max(0, series.get(0).length + behind);
  }

  /** A sensor's readings {@link #before} the table, and then those in it. */
  double[] followedBy(int sensor, double[] readings, SensorTable table) {
    int before = before(table);
    if (before == 0) {
      return readings;
    }
    double[] past = series.get(sensor);
    double[] both = Arrays.copyOf(past, before + readings.length);
    Arrays.fill(both, Math.min(before, past.length), before, Double.NaN);
    System.arraycopy(readings, 0, both, before, readings.length);
    return both;
  }

  long heapBytes() {
    return series.stream().mapToLong(each -> (long) Double.BYTES * each.length).sum();
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(end);
    Binary.writeList(series, Binary::write, out);
  }

  static PastReadings read(DataInput in) throws IOException {
    return new PastReadings(in.readLong(), Binary.list(Binary::doubles, in));
  }
}
