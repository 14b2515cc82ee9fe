package io.saddlestream.operator.kind;

import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.Selection;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/** Single entries of w, which is all that a rolling matrix takes. */
final class CellKind extends MeasurementKind<Design.Cells> {
  CellKind() {
    super(Design.Cells.class, 4);
  }

  static void check(Instrument instrument) {
    if (instrument.rolling()) {
      Checks.require(
          instrument.shape().isMatrix(),
          "rolling needs a shape of [height, width], not %s",
          instrument.shape());
      Checks.require(
          instrument.blur() == null && instrument.geometry() == null,
          "a rolling feed takes cells only, so it has no blur or geometry");
    }
  }

  @Override
  void check(Design.Cells cells, int readings, Instrument instrument) {
    Shape shape = instrument.shape();
    Checks.count(readings, cells.rows().length, "cell");
    Checks.count(readings, cells.columns().length, "cell");
    // Half the range of a long leaves room to add a width to any column.
    long lastColumn = instrument.rolling() ? Long.MAX_VALUE / 2 : shape.width() - 1;
    String column = shape.isMatrix() ? "the cell's column" : "the cell";
    for (int i = 0; i < readings; i++) {
      Checks.range("the cell's row", cells.rows()[i], 0, shape.height() - 1, shape);
      Checks.range(column, cells.columns()[i], 0, lastColumn, shape);
    }
  }

  @Override
  void write(Design.Cells cells, DataOutput out) throws IOException {
    Binary.write(cells.rows(), out);
    Binary.write(cells.columns(), out);
  }

  @Override
  Design.Cells read(DataInput in) throws IOException {
    return new Design.Cells(Binary.ints(in), Binary.longs(in));
  }

  @Override
  long bytes(Design.Cells cells) {
    return 12L * cells.rows().length;
  }

  @Override
  boolean canSlice() {
    return true;
  }

  @Override
  Design.Cells slice(Design.Cells cells, int from, int to) {
    return new Design.Cells(
        Arrays.copyOfRange(cells.rows(), from, to), Arrays.copyOfRange(cells.columns(), from, to));
  }

  @Override
  boolean readsEntries(Instrument instrument) {
    return true;
  }

  @Override
  Assembler assembler(Instrument instrument, Workers workers) {
    return (parts, context) ->
        Selection.ofCells(instrument.shape(), designs(parts), context.firstColumn());
  }
}
