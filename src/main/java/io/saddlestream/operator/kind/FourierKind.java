package io.saddlestream.operator.kind;

import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.Preconditioner;
import io.saddlestream.operator.mri.Espirit;
import io.saddlestream.operator.mri.FourierOperator;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Samples of the unitary DFT. */
final class FourierKind extends MeasurementKind<Design.Fourier> {
  private static final int MOST_COILS = 64;

  /** Each takes 40 bytes while a window is solved. */
  private static final long MOST_COIL_PIXELS = 1 << 25;

  FourierKind() {
    super(Design.Fourier.class, 8);
  }

  static void check(Instrument instrument) {
    Shape shape = instrument.shape();
    Checks.require(
        instrument.coils() >= 0 && instrument.coils() <= MOST_COILS,
        "coils must be from 1 to %s, not %s",
        MOST_COILS,
        instrument.coils());
    Checks.require(
        instrument.coils() == 0 || Math.min(shape.height(), shape.width()) >= Espirit.NARROWEST,
        "coils need a shape of [height, width], each at least %s, not %s",
        Espirit.NARROWEST,
        shape);
    Checks.require(
        (long) instrument.coils() * shape.size() <= MOST_COIL_PIXELS,
        "%s coils times the pixels of %s are more than %s",
        instrument.coils(),
        shape,
        MOST_COIL_PIXELS);
  }

  static void checkPairs(int samples, int columns, int readings, Instrument instrument) {
    int coils = Math.max(1, instrument.coils());
    if (samples > 0 && readings % (2L * samples) == 0) {
      Checks.require(
          readings == 2L * samples * coils,
          "y has %s pairs [re, im] for each frequency; send %s, or give the feed coils: %1$s",
          readings / samples / 2,
          coils);
    }
    Checks.require(
        columns == samples && readings == 2L * samples * coils,
        "fourier has %s frequencies, each with a pair [re, im], but y has %s numbers",
        samples,
        readings);
  }

  @Override
  void check(Design.Fourier fourier, int readings, Instrument instrument) {
    Shape shape = instrument.shape();
    int samples = fourier.rows().length;
    checkPairs(samples, fourier.columns().length, readings, instrument);
    int down = shape.height() - 1;
    int across = shape.width() - 1;
    for (int i = 0; i < samples; i++) {
      Checks.range("the row frequency", fourier.rows()[i], -down, down, shape);
      Checks.range("the column frequency", fourier.columns()[i], -across, across, shape);
    }
  }

  @Override
  void write(Design.Fourier fourier, DataOutput out) throws IOException {
    Binary.write(fourier.rows(), out);
    Binary.write(fourier.columns(), out);
  }

  @Override
  Design.Fourier read(DataInput in) throws IOException {
    return new Design.Fourier(Binary.ints(in), Binary.ints(in));
  }

  @Override
  long bytes(Design.Fourier fourier) {
    return 8L * fourier.rows().length;
  }

  @Override
  Preconditioner.Factory preconditioner() {
    return (instrument, parts, noise, stride) -> new Preconditioner.Uniform(1);
  }

  @Override
  Assembler assembler(Instrument instrument, Workers workers) {
    return (parts, context) -> new FourierOperator(instrument.shape(), designs(parts));
  }
}
