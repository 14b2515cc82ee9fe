package io.saddlestream.operator.kind;

import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Geometry;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.Preconditioner;
import io.saddlestream.operator.ct.BandSums;
import io.saddlestream.operator.ct.FanProjector;
import io.saddlestream.operator.ct.LineSums;
import io.saddlestream.operator.ct.ParallelProjector;
import io.saddlestream.operator.ct.Projector;
import io.saddlestream.operator.ct.RampFilter;
import io.saddlestream.operator.ct.Rays;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** CT views, with a reading for each detector bin. */
final class ViewKind extends MeasurementKind<Design.View> {
  /** Lengths, in pixels, lie between this and its inverse, so that rays stay distinct. */
  private static final double LONGEST = 1e9;

  /** Whether the bins have noise levels of their own. */
  private final boolean weighted;

  ViewKind(boolean weighted) {
    super(Design.View.class, weighted ? 10 : 6);
    this.weighted = weighted;
  }

  @Override
  boolean covers(Design design) {
    return design instanceof Design.View view && weighted == (view.noise() != null);
  }

  static void check(Instrument instrument) {
    Geometry geometry = instrument.geometry();
    Checks.require(
        instrument.slices() == 0 || geometry instanceof Geometry.Parallel,
        "slices need a geometry with a parallel beam, which keeps them apart; several rows under a point source are a cone beam, which is not supported");
    if (geometry == null) {
      return;
    }
    Shape shape = instrument.shape();
    Checks.require(shape.isMatrix(), "a geometry needs a shape of [height, width], not %s", shape);
    Checks.require(
        (shape.height() + 3L) * (shape.width() + 3L) <= Rays.MOST_PIXELS,
        "a CT image has at most %s pixels, not %s",
        Rays.MOST_PIXELS,
        shape);
    Checks.require(
        geometry.findsCentre() || !(Math.abs(geometry.centre()) > LONGEST),
        "centre must be a detector bin, not %s",
        geometry.centre());
    Checks.require(
        geometry.pixelSize() >= 1 / LONGEST && geometry.pixelSize() <= LONGEST,
        "pixel-size must lie between 1e-9 and 1e9, not %s",
        geometry.pixelSize());
    checkLength("bin-width", geometry.binWidth());
    if (geometry instanceof Geometry.Fan fan) {
      checkLength("source-to-axis", fan.sourceToAxis());
      checkLength("source-to-detector", fan.sourceToDetector());
      Checks.require(
          fan.sourceToDetector() >= fan.sourceToAxis(),
          "source-to-detector (%s) must be at least source-to-axis (%s)",
          fan.sourceToDetector(),
          fan.sourceToAxis());
    }
  }

  @Override
  void check(Design.View view, int readings, Instrument instrument) {
    checkAngle(view.degrees(), instrument);
    double[] noise = view.noise();
    if (noise != null) {
      Checks.count(readings, noise.length, "the view's noise");
      Checks.require(
          Arrays.stream(noise).allMatch(each -> each > 0), "each bin's noise must be above 0");
    }
  }

  static void checkAngle(double degrees, Instrument instrument) {
    Checks.require(
        instrument.geometry() != null, "a CT view needs a geometry in the feed's configuration");
    Checks.require(Double.isFinite(degrees), "angle must be finite, not %s", degrees);
  }

  private static void checkLength(String name, double pixels) {
    Checks.require(
        pixels >= 1 / LONGEST && pixels <= LONGEST,
        "%s must be a length in pixels between 1e-9 and 1e9, not %s",
        name,
        pixels);
  }

  @Override
  void write(Design.View view, DataOutput out) throws IOException {
    out.writeDouble(view.degrees());
    if (view.noise() != null) {
      Binary.write(view.noise(), out);
    }
  }

  @Override
  Design.View read(DataInput in) throws IOException {
    return new Design.View(in.readDouble(), weighted ? Binary.doubles(in) : null);
  }

  @Override
  long bytes(Design.View view) {
    return view.noise() == null ? 0 : 8L * view.noise().length;
  }

  @Override
  double @Nullable [] noise(Design.View view) {
    return view.noise();
  }

  @Override
  Preconditioner.Factory preconditioner() {
    return (instrument, parts, noise, stride) ->
        new RampFilter(
            instrument.shape(), Objects.requireNonNull(instrument.geometry()), parts, stride);
  }

  @Override
  Assembler assembler(Instrument instrument, Workers workers) {
    Shape shape = instrument.shape();
    Geometry geometry = Objects.requireNonNull(instrument.geometry());
    return (parts, context) -> {
      if (context.single() && geometry instanceof Geometry.Parallel beam) {
        return new ParallelProjector(shape, beam, parts, workers, LineSums.BEST);
      }
      var rays = new Rays(shape, geometry, parts);
      return context.single()
              && geometry instanceof Geometry.Fan fan
              && FanProjector.suits(shape, fan)
          ? new FanProjector(shape, rays, workers, BandSums.BEST)
          : new Projector(shape, rays, workers);
    };
  }
}
