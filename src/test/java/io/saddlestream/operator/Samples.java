package io.saddlestream.operator;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.kind.Designs;
import io.saddlestream.operator.kind.Operators;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Seeded horizons of every kind of message, and the small sums that their tests share. */
public final class Samples {
  public enum Kind {
    DENSE,
    SPARSE,
    CELLS,
    FRAMES,
    GAUSSIAN_BLUR,
    UNEVEN_BLUR,
    PARALLEL_BEAM,
    FAN_BEAM,
    HADAMARD,
    FOURIER,
    MIXED
  }

  public record Sample(Instrument instrument, List<Part> parts) {
    public LinearOperator operator(int threads) {
      Designs.check(instrument);
      parts.forEach(part -> Designs.check(instrument, part.design(), part.readings()));
      return Operators.of(instrument, parts, 0, new Workers(threads));
    }
  }

  private Samples() {}

  public static Sample of(Kind kind, int height, int width, Random random) {
    Shape shape =
        kind == Kind.HADAMARD
            ? Shape.matrix(Integer.highestOneBit(height), Integer.highestOneBit(width))
            : Shape.matrix(height, width);
    double size = Math.max(height, width);
    Instrument.Blur blur =
        switch (kind) {
          case GAUSSIAN_BLUR -> gaussianBlur(shape, random);
          case UNEVEN_BLUR, MIXED -> unevenBlur(shape, random);
          default -> null;
        };
    Geometry geometry =
        kind == Kind.FAN_BEAM
            ? new Geometry.Fan(Double.NaN, 1.7, size * (0.3 + random.nextDouble()), 3 * size)
            : new Geometry.Parallel(size * random.nextDouble(), 0.5 + random.nextDouble());
    List<Kind> kinds =
        kind == Kind.MIXED
            ? List.of(Kind.CELLS, Kind.FOURIER, Kind.FRAMES, Kind.PARALLEL_BEAM)
            : List.of(kind);
    var parts = new ArrayList<Part>();
    for (int round = random.nextInt(4); round >= 0; round--) {
      kinds.forEach(each -> parts.add(part(each, shape, random)));
    }
    return new Sample(new Instrument(shape, blur, geometry, false), parts);
  }

  private static Part part(Kind kind, Shape shape, Random random) {
    int n = 1 + random.nextInt(12);
    int p = shape.size();
    int height = shape.height();
    int width = shape.width();
    return switch (kind) {
      case DENSE -> new Part(new Design.Dense(n, gaussian(n * p, random)), n);
      case SPARSE -> {
        int[] offsets = new int[n + 1];
        for (int i = 0; i < n; i++) {
          offsets[i + 1] = offsets[i] + random.nextInt(4);
        }
        int[] indices = random.ints(offsets[n], 0, p).toArray();
        yield new Part(new Design.Sparse(offsets, indices, gaussian(offsets[n], random)), n);
      }
      case CELLS ->
          new Part(
              new Design.Cells(
                  random.ints(n, 0, height).toArray(), random.longs(n, 0, width).toArray()),
              n);
      case PARALLEL_BEAM, FAN_BEAM ->
          new Part(
              new Design.View(
                  random.nextBoolean() ? 45 * random.nextInt(8) : random.nextDouble(-400, 400)),
              height + width);
      case HADAMARD -> new Part(new Design.Hadamard(random.ints(n, 0, p).toArray()), n);
      case FOURIER ->
          new Part(
              new Design.Fourier(
                  random.ints(n, 1 - height, height).toArray(),
                  random.ints(n, 1 - width, width).toArray()),
              2 * n);
      default -> new Part(new Design.Frame(), p);
    };
  }

  public static Instrument.Blur unevenBlur(Shape shape, Random random) {
    int height = 2 * random.nextInt(Math.min(4, shape.height()) + 1) + 1;
    int width = 2 * random.nextInt(Math.min(4, shape.width()) + 1) + 1;
    return new Instrument.Blur(height, width, gaussian(height * width, random));
  }

  private static Instrument.Blur gaussianBlur(Shape shape, Random random) {
    Instrument.Blur blur = unevenBlur(shape, random);
    for (int i = 0; i < blur.taps().length; i++) {
      int down = i / blur.width() - blur.height() / 2;
      int across = i % blur.width() - blur.width() / 2;
      blur.taps()[i] = Math.exp(-down * down / 3.0) * Math.exp(-across * across / 5.0);
    }
    return blur;
  }

  public static double[] gaussian(int length, Random random) {
    double[] x = new double[length];
    for (int i = 0; i < length; i++) {
      x[i] = random.nextGaussian();
    }
    return x;
  }

  /** Into an array that held rubbish, which the operator must overwrite. */
  public static double[] apply(LinearOperator x, double[] w) {
    double[] out = gaussian(x.rows(), new Random(1));
    x.apply(w, out);
    return out;
  }

  public static double[] adjoint(LinearOperator x, double[] theta) {
    double[] out = gaussian(x.columns(), new Random(2));
    x.adjoint(theta, out);
    return out;
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
