package io.saddlestream.feed.engine.iteration;

import io.saddlestream.feed.rows.RowNumbers;
import io.saddlestream.solver.LearnedTuning;
import io.saddlestream.solver.LearnedTuning.Choice;
import io.saddlestream.solver.LearnedTuning.Norm;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The formats of a {@link SaddlePoint} and of the tuning that goes with it. Scalars are as {@link
 * DataOutput} writes them; arrays are little-endian, so that they are copied in bulk.
 */
final class PathStateCodec {
  private PathStateCodec() {}

  static void write(SaddlePoint saddle, DataOutput out) throws IOException {
    writeDoubles(saddle.w(), out);
    out.writeDouble(saddle.intercept());
    out.writeLong(saddle.firstColumn());
    writeDoubles(saddle.theta(), out);
    out.writeInt(saddle.rows().bounds().length);
    for (long bound : saddle.rows().bounds()) {
      out.writeLong(bound);
    }
    writeDoubles(saddle.prox(), out);
  }

  static SaddlePoint readSaddle(DataInput in) throws IOException {
    double[] w = readDoubles(in);
    double intercept = in.readDouble();
    long firstColumn = in.readLong();
    double[] theta = readDoubles(in);
    var bounds = new long[in.readInt()];
    for (int i = 0; i < bounds.length; i++) {
      bounds[i] = in.readLong();
    }
    var rows = new RowNumbers(bounds);
    return new SaddlePoint(w, intercept, firstColumn, theta, rows, readDoubles(in));
  }

  static void write(LearnedTuning learned, DataOutput out) throws IOException {
    Norm norm = learned.norm();
    out.writeBoolean(norm != null);
    if (norm != null) {
      out.writeLong(norm.fingerprint());
      out.writeDouble(norm.bound());
      out.writeInt(norm.direction().length);
      var bytes = new byte[Float.BYTES * norm.direction().length];
      view(bytes).asFloatBuffer().put(norm.direction());
      out.write(bytes);
    }
    out.writeDouble(learned.kappa());
    Choice choice = learned.choice();
    out.writeBoolean(choice != null);
    if (choice != null) {
      out.writeDouble(choice.stepRatio());
      out.writeBoolean(choice.averaged());
      out.writeInt(choice.iterations());
      out.writeDouble(choice.heldOutError());
      out.writeBoolean(choice.poor());
    }
  }

  static LearnedTuning readTuning(DataInput in) throws IOException {
    Norm norm = null;
    if (in.readBoolean()) {
      norm = new Norm(in.readLong(), in.readDouble(), new float[in.readInt()]);
      readBytes(in, Float.BYTES * norm.direction().length).asFloatBuffer().get(norm.direction());
    }
    double kappa = in.readDouble();
    Choice choice = null;
    if (in.readBoolean()) {
      choice =
          new Choice(
              in.readDouble(), in.readBoolean(), in.readInt(), in.readDouble(), in.readBoolean());
    }
    return new LearnedTuning(norm, kappa, choice);
  }

  /** The length, how many entries follow, and then all of them, or few with their indices. */
  private static void writeDoubles(double[] values, DataOutput out) throws IOException {
    int nonZeros = 0;
    for (double value : values) {
      nonZeros += Double.doubleToRawLongBits(value) != 0 ? 1 : 0;
    }
    boolean sparse = nonZeros < values.length / 2;
    out.writeInt(values.length);
    out.writeInt(sparse ? nonZeros : values.length);
    if (!sparse) {
      var bytes = new byte[Double.BYTES * values.length];
      view(bytes).asDoubleBuffer().put(values);
      out.write(bytes);
      return;
    }
    for (int i = 0; i < values.length; i++) {
      if (Double.doubleToRawLongBits(values[i]) != 0) {
        out.writeInt(i);
        out.writeDouble(values[i]);
      }
    }
  }

  private static double[] readDoubles(DataInput in) throws IOException {
    var values = new double[in.readInt()];
    int entries = in.readInt();
    if (entries == values.length) {
      readBytes(in, Double.BYTES * values.length).asDoubleBuffer().get(values);
    } else {
      for (int entry = 0; entry < entries; entry++) {
        int index = in.readInt();
        values[index] = in.readDouble();
      }
    }
    return values;
  }

  private static ByteBuffer readBytes(DataInput in, int count) throws IOException {
    var bytes = new byte[count];
    in.readFully(bytes);
    return view(bytes);
  }

  private static ByteBuffer view(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
