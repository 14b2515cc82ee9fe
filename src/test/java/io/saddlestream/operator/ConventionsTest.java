package io.saddlestream.operator;

import static io.saddlestream.operator.Samples.apply;
import static io.saddlestream.operator.Samples.gaussian;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Samples.Kind;
import io.saddlestream.operator.Samples.Sample;
import io.saddlestream.operator.blur.Correlation;
import io.saddlestream.operator.kind.Operators;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of message means what the manual says, checked against its formula. */
class ConventionsTest {
  private static final Shape SLICE = Shape.matrix(60, 81);
  // A Gaussian spot to the right of and above the middle, whose line integrals are known.
  private static final double SPOT_X = 13;
  private static final double SPOT_Y = 7.5;
  private static final double SPOT_WIDTH = 4;

  private static double[] read(Instrument instrument, Design design, int readings, double[] w) {
    return apply(new Sample(instrument, List.of(new Part(design, readings))).operator(1), w);
  }

  private static double[] spot() {
    double[] w = new double[SLICE.size()];
    for (int i = 0; i < w.length; i++) {
      int row = i / SLICE.width();
      double x = i % SLICE.width() - (SLICE.width() - 1) / 2.0;
      double y = (SLICE.height() - 1) / 2.0 - row;
      w[i] = bell(Math.hypot(x - SPOT_X, y - SPOT_Y));
    }
    return w;
  }

  private static double bell(double distance) {
    return Math.exp(-distance * distance / (2 * SPOT_WIDTH * SPOT_WIDTH));
  }

  private static double integralAt(double distance) {
    return Math.sqrt(2 * Math.PI) * SPOT_WIDTH * bell(distance);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 30, 45, 90, 117, 180, 251, -60, 725})
  void aParallelViewHoldsLineIntegrals(double degrees) {
    double along = SPOT_X * cos(degrees) + SPOT_Y * sin(degrees);
    double[] expected = new double[90];
    Arrays.setAll(expected, bin -> integralAt((bin - 41.3) * 0.8 - along));
    var scanner = new Instrument(SLICE, null, new Geometry.Parallel(41.3, 0.8), false);
    assertThat(read(scanner, new Design.View(degrees), 90, spot()))
        .containsExactly(expected, within(0.1));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 30, 45, 90, 117, 180, 251, -60})
  void aFanViewHoldsIntegralsFromTheSource(double degrees) {
    // The spot as the source sees it: along the detector, and towards it.
    double along = SPOT_X * cos(degrees) + SPOT_Y * sin(degrees);
    double ahead = 70 - SPOT_X * sin(degrees) + SPOT_Y * cos(degrees);
    double[] expected = new double[100];
    for (int bin = 0; bin < expected.length; bin++) {
      double offset = (bin - 52.1) * 2.1;
      expected[bin] = integralAt((along * 190 - ahead * offset) / Math.hypot(offset, 190));
    }
    var scanner = new Instrument(SLICE, null, new Geometry.Fan(52.1, 2.1, 70, 190), false);
    assertThat(read(scanner, new Design.View(degrees), 100, spot()))
        .containsExactly(expected, within(0.1));
  }

  private static double cos(double degrees) {
    return Math.cos(Math.toRadians(degrees));
  }

  private static double sin(double degrees) {
    return Math.sin(Math.toRadians(degrees));
  }

  @Property(tries = 150, seed = "1")
  void blurIsAConvolutionWithMirroredEdges(
      @ForAll boolean separable,
      @ForAll @IntRange(min = 1, max = 30) int height,
      @ForAll @IntRange(min = 1, max = 30) int width,
      @ForAll long seed) {
    var random = new Random(seed);
    Kind kind = separable ? Kind.GAUSSIAN_BLUR : Kind.UNEVEN_BLUR;
    assertConvolves(Samples.of(kind, height, width, random).instrument(), random);
  }

  @Test
  void aLargeKernelGoesThroughTheFft() {
    var random = new Random(2);
    var blur = new Instrument.Blur(61, 55, gaussian(61 * 55, random));
    double[][] kernel = new double[61][];
    Arrays.setAll(kernel, row -> gaussian(55, random));
    assertThat(Correlation.of(kernel, 40, 50, Workers.ONE))
        .isInstanceOf(Correlation.Spectral.class);
    assertConvolves(new Instrument(Shape.matrix(40, 50), blur, null, false), random);
  }

  private static void assertConvolves(Instrument camera, Random random) {
    int height = camera.shape().height();
    int width = camera.shape().width();
    Instrument.Blur blur = camera.blur();
    double[] w = gaussian(height * width, random);
    double[] expected = new double[w.length];
    for (int i = 0; i < w.length; i++) {
      for (int t = 0; t < blur.taps().length; t++) {
        int row = mirrored(i / width + blur.height() / 2 - t / blur.width(), height);
        int column = mirrored(i % width + blur.width() / 2 - t % blur.width(), width);
        expected[i] += blur.taps()[t] * w[row * width + column];
      }
    }
    assertThat(read(camera, new Design.Frame(), w.length, w))
        .containsExactly(expected, within(1e-10));
  }

  private static int mirrored(int index, int length) {
    int place = Math.floorMod(index, 2 * length);
    return Math.min(place, 2 * length - 1 - place);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4, 8, 32, 64, 512})
  void hadamardRowsAreSylvesters(int p) {
    var random = new Random(p);
    double[] w = gaussian(p, random);
    int[] rows = random.ints(20, 0, p).toArray();
    double[] expected = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < p; j++) {
        expected[i] += Integer.bitCount(rows[i] & j) % 2 == 0 ? w[j] : -w[j];
      }
    }
    assertThat(read(Instrument.of(Shape.vector(p)), new Design.Hadamard(rows), rows.length, w))
        .containsExactly(expected, within(1e-11));
  }

  @Property(tries = 150, seed = "3")
  void fourierSamplesAreThoseOfTheUnitaryDft(
      @ForAll @IntRange(min = 1, max = 20) int height,
      @ForAll @IntRange(min = 1, max = 20) int width,
      @ForAll long seed) {
    var random = new Random(seed);
    Sample sample = Samples.of(Kind.FOURIER, height, width, random);
    var design = (Design.Fourier) sample.parts().get(0).design();
    double[] w = gaussian(height * width, random);
    double[] expected = new double[2 * design.rows().length];
    for (int i = 0; i < design.rows().length; i++) {
      for (int j = 0; j < w.length; j++) {
        int row = j / width;
        double turns =
            (double) design.rows()[i] * row / height
                + (double) design.columns()[i] * (j % width) / width;
        expected[2 * i] += w[j] * Math.cos(2 * Math.PI * turns) / Math.sqrt(w.length);
        expected[2 * i + 1] -= w[j] * Math.sin(2 * Math.PI * turns) / Math.sqrt(w.length);
      }
    }
    assertThat(read(sample.instrument(), design, expected.length, w))
        .containsExactly(expected, within(1e-11));
  }

  @Test
  void aRollingMatrixReadsNothingOutsideItsColumns() {
    var network = new Instrument(Shape.matrix(2, 3), null, null, true);
    long first = 1L << 40;
    var cells =
        new Design.Cells(new int[] {0, 1, 1, 0}, new long[] {first, first + 2, 5, first + 3});
    LinearOperator x = Operators.of(network, List.of(new Part(cells, 4)), first, Workers.ONE);
    assertThat(apply(x, new double[] {1, 2, 3, 4, 5, 6})).containsExactly(1, 6, 0, 0);
  }
}
