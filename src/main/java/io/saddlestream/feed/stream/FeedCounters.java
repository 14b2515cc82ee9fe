package io.saddlestream.feed.stream;

import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Shape;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;

/** A feed's counters: all that it must read to take a message, and of a fixed size. */
public final class FeedCounters {
  /** The number of the format that {@link #write} produces. */
  public static final int VERSION = 3;

  // The layout that the held rows were measured for.
  Shape shape;
  boolean rolling;

  /** The number of the last estimate. */
  long sequence;

  /** Whether an earlier life of this feed may have expired. */
  boolean restarted;

  // The rows in the horizon and the open window.
  long nextRow;
  long heldRows;
  long heldBytes;

  // The window: open while it has rows, and due from its closing until its estimate.
  long firstFreshRow;
  long windowBytes;
  long windowMessages;
  long lastMessage = -1;
  long windowTime = HighWaterMark.NONE;
  boolean due;
  long lateRows;
  long expiredRows;

  /** Rows older than this are late. */
  long watermark = HighWaterMark.NONE;

  /** A noise level up to this time would have changed an estimate that has been made. */
  long solvedUntil = HighWaterMark.NONE;

  int lateLevels;

  final HighWaterMark clock = new HighWaterMark();
  final HighWaterMark column = new HighWaterMark();

  // The waiting messages are numbered from the head up to the tail.
  long backlogHead;
  long backlogTail;
  long backlogBytes;

  /**
   * The backlog's tail when its head was found to need later messages. Not stored: it is found
   * again.
   */
  long awaitedTail = -1;

  /** The readings of the head message that earlier windows took. */
  int taken;

  /**
   * Empty unless columns were added. Then, for each of those, the reading that stands in for it in
   * older rows; NaN until its first has come.
   */
  double[] standIns = {};

  FeedCounters(Shape shape, boolean rolling) {
    this.shape = shape;
    this.rolling = rolling;
  }

  /** The number of the last estimate; 0 before the first. */
  public long sequence() {
    return sequence;
  }

  /** The rows that no estimate has used yet, waiting messages aside. */
  public long freshRows() {
    return nextRow - firstFreshRow;
  }

  /** Whether a window is due, or messages wait that can be taken. */
  public boolean busy() {
    return due || (backlogHead < backlogTail && backlogTail != awaitedTail);
  }

  /** Roughly the size of the waiting messages. */
  public long backlogBytes() {
    return backlogBytes;
  }

  /** Roughly the size of the rows in the horizon and the open window. */
  public long heldBytes() {
    return heldBytes;
  }

  /** A copy that later changes of this one leave alone. */
  public FeedCounters copy() {
    var bytes = new ByteArrayOutputStream(256);
    try {
      write(new DataOutputStream(bytes));
      return read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())), VERSION);
    } catch (IOException impossible) {
      throw new AssertionError(impossible);
    }
  }

  void startWindow() {
    firstFreshRow = nextRow;
    windowBytes = 0;
    windowMessages = 0;
    windowTime = HighWaterMark.NONE;
    lateRows = 0;
    due = false;
  }

  public void write(DataOutput out) throws IOException {
    out.writeInt(shape.height());
    out.writeInt(shape.width());
    out.writeBoolean(shape.isMatrix());
    out.writeBoolean(rolling);
    out.writeLong(sequence);
    out.writeBoolean(restarted);
    out.writeLong(nextRow);
    out.writeLong(heldRows);
    out.writeLong(heldBytes);
    out.writeLong(firstFreshRow);
    out.writeLong(windowBytes);
    out.writeLong(windowMessages);
    out.writeLong(lastMessage);
    out.writeLong(windowTime);
    out.writeBoolean(due);
    out.writeLong(lateRows);
    out.writeLong(expiredRows);
    out.writeLong(watermark);
    clock.write(out);
    column.write(out);
    out.writeLong(backlogHead);
    out.writeLong(backlogTail);
    out.writeLong(backlogBytes);
    out.writeInt(taken);
    out.writeLong(solvedUntil);
    out.writeInt(lateLevels);
    Binary.write(standIns, out);
  }

  /** Reads what was written in the format of this number. */
  public static FeedCounters read(DataInput in, int version) throws IOException {
    var shape = new Shape(in.readInt(), in.readInt(), in.readBoolean());
    var counters = new FeedCounters(shape, in.readBoolean());
    counters.sequence = in.readLong();
    counters.restarted = in.readBoolean();
    counters.nextRow = in.readLong();
    counters.heldRows = in.readLong();
    counters.heldBytes = in.readLong();
    counters.firstFreshRow = in.readLong();
    counters.windowBytes = in.readLong();
    counters.windowMessages = in.readLong();
    counters.lastMessage = in.readLong();
    counters.windowTime = in.readLong();
    counters.due = in.readBoolean();
    counters.lateRows = in.readLong();
    counters.expiredRows = in.readLong();
    counters.watermark = in.readLong();
    counters.clock.read(in);
    counters.column.read(in);
    counters.backlogHead = in.readLong();
    counters.backlogTail = in.readLong();
    counters.backlogBytes = in.readLong();
    counters.taken = in.readInt();
    if (version > 1) {
      counters.solvedUntil = in.readLong();
      counters.lateLevels = in.readInt();
    } else if (counters.sequence > 0) {
      counters.solvedUntil = counters.watermark;
    }
    counters.standIns = version > 2 ? Binary.doubles(in) : counters.standIns;
    return counters;
  }
}
