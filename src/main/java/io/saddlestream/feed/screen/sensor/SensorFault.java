package io.saddlestream.feed.screen.sensor;

import io.saddlestream.feed.Suspect;
import io.saddlestream.linalg.Medians;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One sensor's fault, from its beginning to its end.
 *
 * @param from its first column, counted as the feed does; and {@code until} the one after its last
 * @param since the time of its first column
 * @param neighbours as they were before it began, if they showed it
 */
public record SensorFault(
    int sensor,
    Suspect.Fault fault,
    long from,
    long until,
    long since,
    double size,
    @Nullable Neighbours neighbours) {
  static final long LASTS = Long.MAX_VALUE;

  public boolean lasts() {
    return until == LASTS;
  }

  public Suspect suspect() {
    return Suspect.of(sensor, fault, since, size);
  }

  /** Its size in deviations of the sensor's usual residual; 0 if no neighbours showed it. */
  double strength() {
    return neighbours == null
        ? 0
        : Math.abs(size) / neighbours.spreads()[0] / neighbours.unexplained();
  }

  SensorFault ended(long column) {
    return new SensorFault(sensor, fault, from, column, since, size, neighbours);
  }

  SensorFault now(Suspect.Fault as, double newSize) {
    return new SensorFault(sensor, as, from, until, since, newSize, neighbours);
  }

  /** Whether its readings are off by an amount that the neighbours show, and else sound. */
  boolean shifts() {
    return neighbours != null && fault != Suspect.Fault.NOISY;
  }

  /** Makes its readings gaps. */
  void erase(SensorTable table, double[] readings) {
    Arrays.fill(readings, table.place(from), table.place(until), Double.NaN);
  }

  /** Writes, for each of its columns, the error that the neighbours show about that time. */
  void measure(SensorTable table, double[][] series, List<SensorFault> all, double[] offsets) {
    var distrusted = new BitSet();
    all.stream()
        .filter(other -> other.from() < until && from < other.until())
        .forEach(other -> distrusted.set(other.sensor()));
    int[] columns = IntStream.range(table.place(from), table.place(until)).toArray();
    double[] errors =
        Objects.requireNonNull(neighbours).residuals(series, columns, distrusted).errors();
    for (int t = 0; t < errors.length; t++) {
      int first = Math.max(0, Math.min(errors.length - Neighbours.SPAN, t - Neighbours.SPAN / 2));
      double seen =
          Medians.of(
              Arrays.copyOfRange(errors, first, Math.min(errors.length, first + Neighbours.SPAN)));
      offsets[columns[t]] = !Double.isNaN(seen) ? seen : Double.isNaN(size) ? 0 : size;
    }
  }

  void write(DataOutput out) throws IOException {
    out.writeInt(sensor);
    out.writeUTF(fault.name());
    out.writeLong(from);
    out.writeLong(until);
    out.writeLong(since);
    out.writeDouble(size);
    out.writeBoolean(neighbours != null);
    if (neighbours != null) {
      neighbours.write(out);
    }
  }

  static SensorFault read(DataInput in) throws IOException {
    return new SensorFault(
        in.readInt(),
        Suspect.Fault.valueOf(in.readUTF()),
        in.readLong(),
        in.readLong(),
        in.readLong(),
        in.readDouble(),
        in.readBoolean() ? Neighbours.read(in) : null);
  }
}
