package io.saddlestream.operator.kind;

import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.Preconditioner;
import io.saddlestream.operator.mri.Density;
import io.saddlestream.operator.mri.TrajectoryOperator;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/** Samples of the unitary DFT between the points of its grid. */
final class TrajectoryKind extends MeasurementKind<Design.Trajectory> {
  TrajectoryKind() {
    super(Design.Trajectory.class, 13);
  }

  @Override
  void check(Design.Trajectory at, int readings, Instrument instrument) {
    FourierKind.checkPairs(at.rows().length, at.columns().length, readings, instrument);
    Shape shape = instrument.shape();
    for (int i = 0; i < at.rows().length; i++) {
      Checks.require(
          Math.abs(at.rows()[i]) < shape.height() && Math.abs(at.columns()[i]) < shape.width(),
          "the frequency [%s, %s] is too high for the shape %s; frequencies are cycles across the image",
          at.rows()[i],
          at.columns()[i],
          shape);
    }
  }

  @Override
  void write(Design.Trajectory at, DataOutput out) throws IOException {
    Binary.write(at.rows(), out);
    Binary.write(at.columns(), out);
  }

  @Override
  Design.Trajectory read(DataInput in) throws IOException {
    return new Design.Trajectory(Binary.doubles(in), Binary.doubles(in));
  }

  @Override
  long bytes(Design.Trajectory at) {
    return 16L * at.rows().length;
  }

  @Override
  Preconditioner.Factory preconditioner() {
    return (instrument, parts, noise, stride) -> {
      double[] density =
          Density.of(
              instrument.shape(), Design.Trajectory.of(parts.stream().map(Part::design).toList()));
      var factors = new double[2 * density.length];
      Arrays.setAll(factors, i -> 1 / density[i / 2]);
      return new Preconditioner.ByRow(factors);
    };
  }

  @Override
  Assembler assembler(Instrument instrument, Workers workers) {
    return (parts, context) ->
        new TrajectoryOperator(instrument.shape(), Design.Trajectory.of(designs(parts)));
  }
}
