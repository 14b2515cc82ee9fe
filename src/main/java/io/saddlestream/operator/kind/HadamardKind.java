package io.saddlestream.operator.kind;

import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.HadamardOperator;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.Preconditioner;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/** Rows of the Sylvester matrix, as a single-pixel camera shows them. */
final class HadamardKind extends MeasurementKind<Design.Hadamard> {
  HadamardKind() {
    super(Design.Hadamard.class, 7);
  }

  @Override
  void check(Design.Hadamard hadamard, int readings, Instrument instrument) {
    Shape shape = instrument.shape();
    Checks.require(
        Integer.bitCount(shape.size()) == 1,
        "Hadamard readings need a power of two of unknowns, but the feed's shape %s has %s",
        shape,
        shape.size());
    Checks.count(readings, hadamard.rows().length, "hadamard");
    for (int row : hadamard.rows()) {
      Checks.range("the Hadamard row", row, 0, shape.size() - 1, shape);
    }
  }

  @Override
  void write(Design.Hadamard hadamard, DataOutput out) throws IOException {
    Binary.write(hadamard.rows(), out);
  }

  @Override
  Design.Hadamard read(DataInput in) throws IOException {
    return new Design.Hadamard(Binary.ints(in));
  }

  @Override
  long bytes(Design.Hadamard hadamard) {
    return 4L * hadamard.rows().length;
  }

  @Override
  boolean canSlice() {
    return true;
  }

  @Override
  Design.Hadamard slice(Design.Hadamard hadamard, int from, int to) {
    return new Design.Hadamard(Arrays.copyOfRange(hadamard.rows(), from, to));
  }

  @Override
  Preconditioner.Factory preconditioner() {
    return (instrument, parts, noise, stride) ->
        new Preconditioner.Uniform(1.0 / instrument.shape().size());
  }

  @Override
  Assembler assembler(Instrument instrument, Workers workers) {
    return (parts, context) -> new HadamardOperator(instrument.shape().size(), designs(parts));
  }
}
