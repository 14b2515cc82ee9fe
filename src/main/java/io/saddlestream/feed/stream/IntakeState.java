package io.saddlestream.feed.stream;

import io.saddlestream.feed.predict.Predictor;
import io.saddlestream.feed.predict.SoftSensor;
import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** What an {@link Intake} keeps, but for the rows that wait and its soft sensor's candidates. */
public final class IntakeState {
  /** The number of the format that {@link #write} produces. */
  public static final int VERSION = 2;

  /** A digest of the names and the shape, under others of which the feed's rows mean nothing. */
  final String layout;

  final Predictor predictor;

  /** Null unless the feed predicts from named columns. */
  @Nullable SoftSensor sensor;

  /** The numbers of the oldest row that may still wait, and of the next. */
  long firstWaiting;

  long nextWaiting;

  /** No row that waits is later than this, and no target that waits is later than that. */
  long joinsUntil = Long.MIN_VALUE;

  long targetsUntil = Long.MIN_VALUE;

  /** The time of the last row with predictors, and the usual step. */
  long lastTime = Long.MIN_VALUE;

  double stepMillis;

  /** The row whose tags are still coming, and the places of those that have come. */
  @Nullable NamedRow unfinished;

  BitSet heard = new BitSet();

  /**
   * For so many more rows, one that lacks a tag waits for it. A new feed may be one that comes tag
   * by tag.
   */
  int patientRows = 1;

  IntakeState(String layout, Predictor predictor) {
    this.layout = layout;
    this.predictor = predictor;
  }

  /** One that later changes leave alone. */
  public IntakeState copy() {
    IntakeState copy = under(layout, predictor.copy());
    copy.sensor = sensor == null ? null : sensor.copy(copy.predictor);
    return copy;
  }

  /** A copy with another layout and predictor, and without a soft sensor. */
  IntakeState under(String otherLayout, Predictor other) {
    var copy = new IntakeState(otherLayout, other);
    copy.firstWaiting = firstWaiting;
    copy.nextWaiting = nextWaiting;
    copy.joinsUntil = joinsUntil;
    copy.targetsUntil = targetsUntil;
    copy.lastTime = lastTime;
    copy.stepMillis = stepMillis;
    copy.unfinished = unfinished;
    copy.heard = (BitSet) heard.clone();
    copy.patientRows = patientRows;
    return copy;
  }

  public void write(DataOutput out) throws IOException {
    Binary.write(layout, out);
    predictor.write(out);
    for (long value : new long[] {firstWaiting, nextWaiting, joinsUntil, lastTime, targetsUntil}) {
      out.writeLong(value);
    }
    out.writeDouble(stepMillis);
    out.writeInt(patientRows);
    Binary.write(heard.toLongArray(), out);
    out.writeBoolean(unfinished != null);
    if (unfinished != null) {
      unfinished.write(out);
    }
    out.writeBoolean(sensor != null);
    if (sensor != null) {
      sensor.write(out);
    }
  }

  public static IntakeState read(DataInput in, int version) throws IOException {
    var read = new IntakeState(Binary.text(in), Predictor.read(in));
    read.firstWaiting = in.readLong();
    read.nextWaiting = in.readLong();
    read.joinsUntil = in.readLong();
    read.lastTime = in.readLong();
    read.targetsUntil = in.readLong();
    read.stepMillis = in.readDouble();
    if (version == 1) {
      // Its one bound was for rows and targets alike.
      read.targetsUntil = read.joinsUntil;
      return read;
    }
    read.patientRows = in.readInt();
    read.heard = BitSet.valueOf(Binary.longs(in));
    read.unfinished = in.readBoolean() ? NamedRow.read(in, version) : null;
    read.sensor = in.readBoolean() ? SoftSensor.read(in, read.predictor) : null;
    return read;
  }
}
