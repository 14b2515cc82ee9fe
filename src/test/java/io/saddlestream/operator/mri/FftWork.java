package io.saddlestream.operator.mri;

import io.saddlestream.linalg.Shape;
import java.util.stream.IntStream;

/** Lets a benchmark reach the transform, which is not public. */
public final class FftWork {
  private FftWork() {}

  /** Of zeros, which take as long as any numbers and never overflow. */
  public static Runnable thereAndBack(int side) {
    Shape shape = Shape.matrix(side, side);
    var transform =
        new PaddedFft(shape, shape, IntStream.range(0, side).toArray(), ComplexRows.BEST);
    return () -> {
      transform.forward();
      transform.adjoint();
    };
  }
}
