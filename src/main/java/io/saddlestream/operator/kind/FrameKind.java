package io.saddlestream.operator.kind;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Identity;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.operator.Preconditioner;
import io.saddlestream.operator.Repeated;
import io.saddlestream.operator.blur.BlurOperator;
import io.saddlestream.operator.blur.WienerFilter;
import java.io.DataInput;
import java.io.DataOutput;

/** Whole images, blurred if the instrument has a kernel. */
final class FrameKind extends MeasurementKind<Design.Frame> {
  FrameKind() {
    super(Design.Frame.class, 5);
  }

  static void check(Instrument instrument) {
    Instrument.Blur blur = instrument.blur();
    if (blur == null) {
      return;
    }
    Shape shape = instrument.shape();
    String size = blur.height() + " x " + blur.width();
    int taps = blur.taps().length;
    Checks.require(
        blur.height() % 2 == 1 && blur.width() % 2 == 1,
        "the blur kernel must have an odd height and width, not %s",
        size);
    Checks.require(
        taps == (long) blur.height() * blur.width(),
        "a blur kernel of %s cannot have %s taps",
        size,
        taps);
    Checks.require(
        blur.height() / 2 <= shape.height() && blur.width() / 2 <= shape.width(),
        "the blur kernel of %s reaches past a mirrored image of %s",
        size,
        shape);
    Checks.entries("the blur kernel", blur.taps());
    Checks.require(Vectors.nonZeros(blur.taps()) > 0, "the blur kernel is all zeros");
  }

  @Override
  void check(Design.Frame frame, int readings, Instrument instrument) {
    Checks.count(readings, instrument.shape().size(), "a frame of " + instrument.shape());
  }

  @Override
  void write(Design.Frame frame, DataOutput out) {}

  @Override
  Design.Frame read(DataInput in) {
    return new Design.Frame();
  }

  @Override
  boolean readsEntries(Instrument instrument) {
    return instrument.blur() == null;
  }

  @Override
  Preconditioner.Factory preconditioner() {
    return (instrument, parts, noise, stride) ->
        instrument.blur() == null
            ? new Preconditioner.Uniform(1.0 / parts.size())
            : new WienerFilter(instrument.shape(), instrument.blur(), parts.size(), noise);
  }

  @Override
  Assembler assembler(Instrument instrument, Workers workers) {
    Shape shape = instrument.shape();
    Instrument.Blur blur = instrument.blur();
    LinearOperator once =
        blur == null ? new Identity(shape.size()) : new BlurOperator(shape, blur, workers);
    return (parts, context) -> Repeated.of(once, parts.size());
  }
}
