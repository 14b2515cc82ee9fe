package io.saddlestream.feed.stream;

import io.saddlestream.feed.predict.Predictor;
import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** What an {@link Intake} keeps, but for the rows that wait. */
public final class IntakeState {
  /** A digest of the names and the shape, under others of which the feed's rows mean nothing. */
  final String layout;

  final Predictor predictor;

  /** The numbers of the oldest row that may still wait, and of the next. */
  long firstWaiting;

  long nextWaiting;

  /** No row that waits can join a later one than this. */
  long joinsUntil = Long.MIN_VALUE;

  /** The times of the last row with predictors and of the newest, and the usual step. */
  long lastTime = Long.MIN_VALUE;

  long newestTime = Long.MIN_VALUE;
  double stepMillis;

  IntakeState(String layout, Predictor predictor) {
    this.layout = layout;
    this.predictor = predictor;
  }

  /** One that later changes leave alone. */
  public IntakeState copy() {
    var copy = new IntakeState(layout, predictor.copy());
    copy.firstWaiting = firstWaiting;
    copy.nextWaiting = nextWaiting;
    copy.joinsUntil = joinsUntil;
    copy.lastTime = lastTime;
    copy.newestTime = newestTime;
    copy.stepMillis = stepMillis;
    return copy;
  }

  public void write(DataOutput out) throws IOException {
    Binary.write(layout, out);
    predictor.write(out);
    for (long value : new long[] {firstWaiting, nextWaiting, joinsUntil, lastTime, newestTime}) {
      out.writeLong(value);
    }
    out.writeDouble(stepMillis);
  }

  public static IntakeState read(DataInput in) throws IOException {
    var read = new IntakeState(Binary.text(in), Predictor.read(in));
    read.firstWaiting = in.readLong();
    read.nextWaiting = in.readLong();
    read.joinsUntil = in.readLong();
    read.lastTime = in.readLong();
    read.newestTime = in.readLong();
    read.stepMillis = in.readDouble();
    return read;
  }
}
