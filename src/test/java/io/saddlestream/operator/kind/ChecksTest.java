package io.saddlestream.operator.kind;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Geometry;
import io.saddlestream.operator.Instrument;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ChecksTest {
  private static final Shape SHAPE = Shape.matrix(2, 3);

  static Stream<Arguments> badMessages() {
    int[] one = {1};
    return Stream.of(
        arguments(new Design.Dense(1, new double[5]), 1, "has 5 entries"),
        arguments(new Design.Dense(1, new double[] {0, 0, Double.NaN, 0, 0, 0}), 1, "entry 2"),
        arguments(new Design.Sparse(new int[] {0, 1}, new int[] {6}, new double[1]), 1, "index 6"),
        arguments(new Design.Sparse(new int[] {0, 2}, one, new double[1]), 1, "offsets"),
        arguments(new Design.Cells(new int[] {2}, new long[1]), 1, "row 2 is out of range"),
        arguments(new Design.Cells(one, new long[] {-1}), 1, "column -1 is out of range"),
        arguments(new Design.Frame(), 5, "calls for 6"),
        arguments(new Design.Frame(), 0, "y is empty"),
        arguments(new Design.View(0), 4, "needs a geometry"),
        arguments(new Design.Hadamard(one), 1, "power of two"),
        arguments(new Design.Fourier(one, one), 1, "a pair [re, im]"),
        arguments(new Design.Fourier(one, new int[] {3}), 2, "column frequency 3"),
        arguments(new Design.Custom("absent", new double[0]), 1, "provides the operator 'absent'"));
  }

  @ParameterizedTest
  @MethodSource("badMessages")
  void aBadMessageIsRefusedWithItsCause(Design design, int readings, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Designs.check(Instrument.of(SHAPE), design, readings))
        .withMessageContaining(cause);
  }

  static Stream<Arguments> badInstruments() {
    return Stream.of(
        arguments(new Instrument(Shape.vector(4), null, null, true), "rolling needs"),
        arguments(blurred(2, 1, 1, 1), "odd height and width"),
        arguments(blurred(1, 3, 0, 0, 0), "all zeros"),
        arguments(blurred(7, 1, 1, 1, 1, 1, 1, 1, 1), "reaches past"),
        arguments(new Instrument(SHAPE, null, new Geometry.Parallel(1, 0), false), "bin-width"),
        arguments(
            new Instrument(SHAPE, null, new Geometry.Fan(1, 1, 9, 5), false),
            "at least source-to-axis"));
  }

  private static Instrument blurred(int height, int width, double... taps) {
    return new Instrument(SHAPE, new Instrument.Blur(height, width, taps), null, false);
  }

  @ParameterizedTest
  @MethodSource("badInstruments")
  void aBadInstrumentIsRefusedWithItsCause(Instrument instrument, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Designs.check(instrument))
        .withMessageContaining(cause);
  }
}
