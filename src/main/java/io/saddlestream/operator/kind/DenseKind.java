package io.saddlestream.operator.kind;

import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.PackedMatrix;
import io.saddlestream.linalg.RowKernel;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.DenseOperator;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.operator.Part;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Explicit dense rows. */
final class DenseKind extends MeasurementKind<Design.Dense> {
  DenseKind() {
    super(Design.Dense.class, 2);
  }

  @Override
  void check(Design.Dense dense, int readings, Instrument instrument) {
    Shape shape = instrument.shape();
    Checks.count(readings, dense.count(), "x");
    Checks.require(
        dense.values().length == (long) readings * shape.size(),
        "a row of x has %s entries, but the feed's shape %s has %s",
        dense.values().length / readings,
        shape,
        shape.size());
    Checks.entries("x", dense.values());
  }

  @Override
  void write(Design.Dense dense, DataOutput out) throws IOException {
    out.writeInt(dense.count());
    Binary.write(dense.values(), out);
  }

  @Override
  Design.Dense read(DataInput in) throws IOException {
    return new Design.Dense(in.readInt(), Binary.doubles(in));
  }

  @Override
  long bytes(Design.Dense dense) {
    return 8L * dense.values().length;
  }

  @Override
  boolean canSlice() {
    return true;
  }

  @Override
  Design.Dense slice(Design.Dense dense, int from, int to) {
    int width = dense.values().length / dense.count();
    return new Design.Dense(
        to - from, Arrays.copyOfRange(dense.values(), from * width, to * width));
  }

  @Override
  Assembler assembler(Instrument instrument, Workers workers) {
    return new Packer(instrument.shape().size(), workers);
  }

  /** Keeps the rows packed for the kernel from window to window, and packs only the new ones. */
  private static final class Packer implements Assembler {

    private final int columns;
    private final Workers workers;
    private List<Part> packed = List.of();

    /** Of each packed part, its largest entry. */
    private double[] sizes = new double[0];

    private @Nullable PackedMatrix<?> matrix;
    private boolean single;

    Packer(int columns, Workers workers) {
      this.columns = columns;
      this.workers = workers;
    }

    @Override
    public LinearOperator assemble(List<Part> parts, Part.Context context) {
      var sources = new int[Part.readings(parts)];
      var next = new double[parts.size()];
      // A horizon slides, so the parts that stay are found by going back from the last that was
      // packed.
      int old = packed.size() - 1;
      int oldRow = matrix == null ? 0 : matrix.rows();
      int row = sources.length;
      for (int at = parts.size() - 1; at >= 0; at--) {
        Part part = parts.get(at);
        boolean stays = old >= 0 && isSame(packed.get(old), part);
        next[at] = stays ? sizes[old--] : Vectors.maxAbs(values(part));
        for (int i = 0; i < part.readings(); i++) {
          sources[--row] = stays ? --oldRow : -1;
        }
      }
      packed = parts;
      sizes = next;
      boolean wanted = context.single() && Vectors.suitsFloats(Vectors.maxAbs(sizes));
      if (matrix == null || wanted != single) {
        single = wanted;
        matrix =
            single
                ? new PackedMatrix<>(RowKernel::floats, columns, workers)
                : new PackedMatrix<>(RowKernel::doubles, columns, workers);
        Arrays.fill(sources, -1);
      }
      matrix.rearrange(sources);
      for (Part part : parts) {
        for (int i = 0; i < part.readings() && sources[row] < 0; i++) {
          matrix.set(row + i, values(part), i * columns);
        }
        row += part.readings();
      }
      return new DenseOperator(matrix);
    }

    @SuppressWarnings(
        "ReferenceEquality") // Comparing the entries would cost as much as packing them.
    private static boolean isSame(Part one, Part other) {
      return one.design() == other.design();
    }

    private static double[] values(Part part) {
      return ((Design.Dense) part.design()).values();
    }

    @Override
    public long heapBytes() {
      return matrix == null ? 0 : matrix.heapBytes();
    }
  }
}
