package io.saddlestream.operator.kind;

import io.saddlestream.linalg.Binary;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.Preconditioner;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Asks a design's {@link MeasurementKind}, so that no caller needs to know which it is. */
public final class Designs {
  private static final List<MeasurementKind<?>> KINDS =
      List.of(
          new DenseKind(),
          new SparseKind(),
          new CellKind(),
          new FrameKind(),
          new ViewKind(false),
          new ViewKind(true),
          new CountsKind(),
          new ProjectionKind(),
          new HadamardKind(),
          new FourierKind(),
          new TrajectoryKind(),
          new CustomKind());

  /** Estimating ‖X‖ takes entries to the fourth power, which must stay far from overflow. */
  public static final double LARGEST_ENTRY = 1e50;

  private Designs() {}

  @SuppressWarnings("unchecked") // The kind takes designs of this very class.
  static MeasurementKind<Design> kind(Design design) {
    for (MeasurementKind<?> kind : KINDS) {
      if (kind.covers(design)) {
        return (MeasurementKind<Design>) kind;
      }
    }
    throw new AssertionError(design);
  }

  /** Throws IllegalArgumentException, with the reason for users, if no feed could work with it. */
  public static void check(Instrument instrument) {
    CellKind.check(instrument);
    FrameKind.check(instrument);
    ViewKind.check(instrument);
    FourierKind.check(instrument);
  }

  /** Throws IllegalArgumentException, with the reason for users, if the message does not fit. */
  public static void check(Instrument instrument, Design design, int readings) {
    Checks.require(readings > 0, "y is empty");
    Checks.require(
        !instrument.rolling() || kind(design).type.equals(Design.Cells.class),
        "a rolling feed takes cells only");
    Checks.require(
        instrument.coils() == 0
            || design instanceof Design.Fourier
            || design instanceof Design.Trajectory,
        "a feed with coils takes fourier samples only");
    kind(design).check(design, readings, instrument);
  }

  /** Whether the messages are all of one kind, and that has a preconditioner. */
  public static boolean havePreconditioner(List<Part> parts) {
    Design first = parts.get(0).design();
    return kind(first).preconditioner() != null
        && parts.stream().allMatch(part -> part.design().getClass() == first.getClass());
  }

  /**
   * For messages that {@link #havePreconditioner have one}.
   *
   * @param noise the readings' noise over their range, which limits how far a blur is undone
   * @param stride the angle from one view to the next in time, in degrees
   */
  public static Preconditioner preconditioner(
      Instrument instrument, List<Part> parts, double noise, double stride) {
    return Objects.requireNonNull(kind(parts.get(0).design()).preconditioner())
        .of(instrument, parts, noise, stride);
  }

  public static long bytes(Design design) {
    return kind(design).bytes(design);
  }

  public static double @Nullable [] noise(Design design) {
    return kind(design).noise(design);
  }

  public static boolean canSlice(Design design) {
    return kind(design).canSlice();
  }

  public static Design slice(Design design, int from, int to) {
    return kind(design).slice(design, from, to);
  }

  public static boolean readsEntries(Design design, Instrument instrument) {
    return kind(design).readsEntries(instrument);
  }

  public static void write(Design design, DataOutput out) throws IOException {
    out.writeByte(kind(design).tag);
    kind(design).write(design, out);
  }

  /** Reads what follows a tag that {@link #write} wrote. */
  public static Design read(int tag, DataInput in) throws IOException {
    for (MeasurementKind<?> kind : KINDS) {
      if (kind.tag == tag) {
        return kind.read(in);
      }
    }
    throw Binary.unknown("message", tag);
  }
}
