package io.saddlestream.operator.kind;

import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.Preconditioner;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that is particular to one {@link Design}: its checks, its stored form and its operator. */
abstract class MeasurementKind<D extends Design> {
  final Class<D> type;

  /** Marks the kind in stored messages, and keeps its meaning for ever. */
  final int tag;

  /** Joins one feed's messages of one kind into an operator. It may keep what is costly. */
  interface Assembler {
    LinearOperator assemble(List<Part> parts, Part.Context context);

    default long heapBytes() {
      return 0;
    }
  }

  MeasurementKind(Class<D> type, int tag) {
    this.type = type;
    this.tag = tag;
  }

  boolean covers(Design design) {
    return type == design.getClass();
  }

  /** Throws IllegalArgumentException, with the reason for users, if the message does not fit. */
  abstract void check(D design, int readings, Instrument instrument);

  abstract void write(D design, DataOutput out) throws IOException;

  abstract D read(DataInput in) throws IOException;

  abstract Assembler assembler(Instrument instrument, Workers workers);

  /** Null if a stream of this kind is always solved on its whole horizon. */
  Preconditioner.@Nullable Factory preconditioner() {
    return null;
  }

  /** Roughly what the design takes on the heap. */
  long bytes(D design) {
    return 0;
  }

  /** Each reading's noise as a multiple of the message's level; null if all are alike. */
  double @Nullable [] noise(D design) {
    return null;
  }

  /** Whether each reading stands alone; a frame, a view or complex samples stay whole. */
  boolean canSlice() {
    return false;
  }

  /** The rows from {@code from} up to, but without, {@code to}. */
  D slice(D design, int from, int to) {
    throw new IllegalArgumentException("the readings of this kind cannot be taken apart");
  }

  /** Whether each reading is one entry of w, and says nothing of the others. */
  boolean readsEntries(Instrument instrument) {
    return false;
  }

  /** Messages with equal groups share one operator, and so one transform in each product. */
  Object group(D design, int readings) {
    return type;
  }

  final List<D> designs(List<Part> parts) {
    return parts.stream().map(part -> type.cast(part.design())).toList();
  }
}
