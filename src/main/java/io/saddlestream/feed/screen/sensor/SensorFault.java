package io.saddlestream.feed.screen.sensor;

import io.saddlestream.feed.Suspect;
import io.saddlestream.linalg.Medians;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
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

  /**
   * The readings that it has spoiled, as they should have been: less the error that the neighbours
   * show about each time. What is noisy or stuck is missing.
   */
  void mend(SensorTable table, double[][] series, List<SensorFault> all, double[] readings) {
    int from = (int) Math.max(0, Math.min(table.width(), this.from - table.firstColumn()));
    int to = (int) Math.max(from, Math.min(table.width(), until - table.firstColumn()));
    Neighbours model = neighbours;
    if (model == null || fault == Suspect.Fault.NOISY) {
      Arrays.fill(readings, from, to, Double.NaN);
      return;
    }
    var distrusted = new BitSet();
    all.stream()
        .filter(
            other ->
                other.neighbours() != null && other.from() < until && this.from < other.until())
        .forEach(other -> distrusted.set(other.sensor()));
    double[] errors =
        model.residuals(series, IntStream.range(from, to).toArray(), distrusted).errors();
    for (int t = 0; t < errors.length; t++) {
      int first = Math.max(0, Math.min(errors.length - Neighbours.SPAN, t - Neighbours.SPAN / 2));
      readings[from + t] -=
          Medians.of(
              Arrays.copyOfRange(errors, first, Math.min(errors.length, first + Neighbours.SPAN)));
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
