package io.saddlestream.operator.kind;

import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Instrument;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** All rows of a detector. Each goes to a feed of its own, so no feed takes them together. */
final class ProjectionKind extends MeasurementKind<Design.Projection> {
  private static final ViewKind VIEWS = new ViewKind(false);
  private static final CountsKind COUNTS = new CountsKind();

  ProjectionKind() {
    super(Design.Projection.class, 12);
  }

  @Override
  void check(Design.Projection projection, int readings, Instrument instrument) {
    throw new IllegalArgumentException(
        "the message has %d detector rows; send a flat list, or give the feed slices: %<d"
            .formatted(projection.slices()));
  }

  @Override
  void write(Design.Projection projection, DataOutput out) throws IOException {
    out.writeInt(projection.slices());
    out.writeBoolean(projection.each() instanceof Design.Counts);
    if (projection.each() instanceof Design.Counts counts) {
      COUNTS.write(counts, out);
    } else {
      VIEWS.write((Design.View) projection.each(), out);
    }
  }

  @Override
  Design.Projection read(DataInput in) throws IOException {
    return new Design.Projection(in.readInt(), in.readBoolean() ? COUNTS.read(in) : VIEWS.read(in));
  }

  @Override
  Assembler assembler(Instrument instrument, Workers workers) {
    throw new IllegalArgumentException("a volume is solved slice by slice");
  }
}
