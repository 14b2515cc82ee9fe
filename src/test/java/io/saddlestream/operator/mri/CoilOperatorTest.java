package io.saddlestream.operator.mri;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoilOperatorTest {
  private static final int COILS = 2;

  @ParameterizedTest
  @CsvSource({"16,16", "23,18", "10,35", "7,9"})
  void isTheCentredTransformOfEachCoilsViewWithItsAdjointInBothKernels(int height, int width) {
    var random = new Random(height);
    var maps = new float[COILS][][];
    for (int coil = 0; coil < COILS; coil++) {
      maps[coil] = ComplexRows.matrix(height, width);
      for (float[] row : maps[coil]) {
        for (int column = 0; column < width; column++) {
          row[column] = (float) random.nextGaussian();
          row[row.length / 2 + column] = (float) random.nextGaussian();
        }
      }
    }
    var samples =
        new Design.Fourier(
            random.ints(40, -height / 2, height / 2).toArray(),
            random.ints(40, -width / 2, width / 2).toArray());
    int pixels = height * width;
    double[] w = random.doubles(2L * pixels, -1, 1).toArray();
    var expected = new double[2 * COILS * 40];
    for (int reading = 0; reading < expected.length; reading += 2) {
      int sample = reading / 2 / COILS;
      for (int i = 0; i < pixels; i++) {
        float[] row = maps[reading / 2 % COILS][i / width];
        double a = row[i % width];
        double b = row[row.length / 2 + i % width];
        double real = (a * w[i] - b * w[pixels + i]) / Math.sqrt(pixels);
        double imaginary = (a * w[pixels + i] + b * w[i]) / Math.sqrt(pixels);
        int down = samples.rows()[sample] * (i / width - height / 2);
        int across = samples.columns()[sample] * (i % width - width / 2);
        double angle = -2 * Math.PI * ((double) down / height + (double) across / width);
        expected[reading] += real * Math.cos(angle) - imaginary * Math.sin(angle);
        expected[reading + 1] += real * Math.sin(angle) + imaginary * Math.cos(angle);
      }
    }
    double[] theta = random.doubles(expected.length, -1, 1).toArray();
    for (ComplexRows kernel : List.of(ComplexRows.BEST, new ComplexRows.Scalar())) {
      var x =
          new CoilOperator(
              Shape.matrix(height, width), maps, List.of(samples), new Workers(2), kernel);
      var y = new double[x.rows()];
      var back = new double[x.columns()];
      x.apply(w, y);
      x.adjoint(theta, back);
      assertThat(y).containsExactly(expected, within(1e-4));
      assertThat(Vectors.dot(w, back)).isCloseTo(Vectors.dot(expected, theta), within(1e-3));
    }
  }
}
