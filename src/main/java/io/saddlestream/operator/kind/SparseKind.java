package io.saddlestream.operator.kind;

import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.SparseOperator;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Explicit sparse rows. */
final class SparseKind extends MeasurementKind<Design.Sparse> {
  SparseKind() {
    super(Design.Sparse.class, 3);
  }

  @Override
  void check(Design.Sparse sparse, int readings, Instrument instrument) {
    int[] offsets = sparse.offsets();
    int entries = sparse.indices().length;
    Checks.count(readings, offsets.length - 1L, "x");
    Checks.require(
        entries == sparse.values().length,
        "x has %s indices but %s values",
        entries,
        sparse.values().length);
    boolean ordered = offsets[0] == 0 && offsets[readings] == entries;
    for (int i = 0; i < readings; i++) {
      ordered &= offsets[i] <= offsets[i + 1];
    }
    Checks.require(ordered, "the offsets of x must rise from 0 to the number of its values");
    for (int index : sparse.indices()) {
      Checks.range("the index", index, 0, instrument.shape().size() - 1, instrument.shape());
    }
    Checks.entries("x", sparse.values());
  }

  @Override
  void write(Design.Sparse sparse, DataOutput out) throws IOException {
    Binary.write(sparse.offsets(), out);
    Binary.write(sparse.indices(), out);
    Binary.write(sparse.values(), out);
  }

  @Override
  Design.Sparse read(DataInput in) throws IOException {
    return new Design.Sparse(Binary.ints(in), Binary.ints(in), Binary.doubles(in));
  }

  @Override
  long bytes(Design.Sparse sparse) {
    return 4L * sparse.offsets().length + 12L * sparse.values().length;
  }

  @Override
  boolean canSlice() {
    return true;
  }

  @Override
  Design.Sparse slice(Design.Sparse sparse, int from, int to) {
    int start = sparse.offsets()[from];
    int end = sparse.offsets()[to];
    return new Design.Sparse(
        Arrays.stream(sparse.offsets(), from, to + 1).map(offset -> offset - start).toArray(),
        Arrays.copyOfRange(sparse.indices(), start, end),
        Arrays.copyOfRange(sparse.values(), start, end));
  }

  @Override
  Assembler assembler(Instrument instrument, Workers workers) {
    return (parts, context) -> {
      List<Design.Sparse> blocks = designs(parts);
      var offsets = new int[Part.readings(parts) + 1];
      var indices =
          new int[Math.toIntExact(blocks.stream().mapToLong(block -> block.values().length).sum())];
      var values = new double[indices.length];
      int row = 0;
      for (Design.Sparse block : blocks) {
        int start = offsets[row];
        System.arraycopy(block.indices(), 0, indices, start, block.indices().length);
        System.arraycopy(block.values(), 0, values, start, block.values().length);
        for (int i = 1; i < block.offsets().length; i++) {
          offsets[++row] = start + block.offsets()[i];
        }
      }
      return new SparseOperator(instrument.shape().size(), offsets, indices, values);
    };
  }
}
