package io.saddlestream.operator.kind;

import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Instrument;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** A detector's raw frames. A feed turns them into views as it takes them, so they form no X. */
final class CountsKind extends MeasurementKind<Design.Counts> {
  CountsKind() {
    super(Design.Counts.class, 11);
  }

  @Override
  void check(Design.Counts counts, int readings, Instrument instrument) {
    ViewKind.checkAngle(counts.degrees(), instrument);
  }

  @Override
  void write(Design.Counts counts, DataOutput out) throws IOException {
    out.writeUTF(counts.exposure().name());
    out.writeDouble(counts.degrees());
  }

  @Override
  Design.Counts read(DataInput in) throws IOException {
    return new Design.Counts(Design.Counts.Exposure.valueOf(in.readUTF()), in.readDouble());
  }

  @Override
  Assembler assembler(Instrument instrument, Workers workers) {
    throw new IllegalArgumentException("raw counts must first be divided by a flat frame");
  }
}
