package io.saddlestream.operator.mri;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoilOperatorTest {
  private static final int COILS = 2;

  @ParameterizedTest
  @CsvSource({
    "16,16,true",
    "23,18,true",
    "10,35,true",
    "7,9,true",
    "16,16,false",
    "23,18,false",
    "32,43,false",
    "7,9,false"
  })
  void isTheCentredTransformOfEachCoilsViewWithItsAdjointInBothKernels(
      int height, int width, boolean whole) {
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
    double[] rows =
        random
            .doubles(40, -height / 2.0, height / 2.0)
            .map(f -> whole ? Math.rint(f) : f)
            .toArray();
    double[] columns =
        random.doubles(40, -width / 2.0, width / 2.0).map(f -> whole ? Math.rint(f) : f).toArray();
    var samples = new Design.Trajectory(rows, columns);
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
        int below = i / width - height / 2;
        int beside = i % width - width / 2;
        double angle =
            -2 * Math.PI * (rows[sample] * below / height + columns[sample] * beside / width);
        expected[reading] += real * Math.cos(angle) - imaginary * Math.sin(angle);
        expected[reading + 1] += real * Math.sin(angle) + imaginary * Math.cos(angle);
      }
    }
    double[] theta = random.doubles(expected.length, -1, 1).toArray();
    for (ComplexRows kernel : List.of(ComplexRows.BEST, new ComplexRows.Scalar())) {
      Shape shape = Shape.matrix(height, width);
      float[][][] copies =
          Arrays.stream(maps)
              .map(map -> Arrays.stream(map).map(float[]::clone).toArray(float[][]::new))
              .toArray(float[][][]::new);
      var x =
          new CoilOperator(
              shape,
              new float[][][][] {copies},
              Sampling.of(shape, samples),
              new Workers(2),
              kernel);
      var y = new double[x.rows()];
      var back = new double[x.columns()];
      x.apply(w, y);
      x.adjoint(theta, back);
      assertThat(y).containsExactly(expected, within(whole ? 1e-4 : 5e-3));
      assertThat(Vectors.dot(w, back)).isCloseTo(Vectors.dot(y, theta), within(1e-4));
    }
  }

  @Test
  void aRealImageHasTheSameSamplesOnTheGridAndJustBesideIt() {
    var random = new Random(1);
    Shape shape = Shape.matrix(15, 20);
    var whole =
        new Design.Fourier(random.ints(50, -14, 15).toArray(), random.ints(50, -19, 20).toArray());
    Design.Trajectory at = Design.Trajectory.of(List.of(whole));
    Arrays.setAll(at.rows(), i -> at.rows()[i] + 1e-6);
    double[] w = random.doubles(shape.size(), -1, 1).toArray();
    double[] theta = random.doubles(100, -1, 1).toArray();
    var expected = new double[100];
    var y = new double[100];
    var back = new double[w.length];
    new FourierOperator(shape, List.of(whole)).apply(w, expected);
    var x = new TrajectoryOperator(shape, at);
    x.apply(w, y);
    x.adjoint(theta, back);
    assertThat(y).containsExactly(expected, within(3e-3));
    assertThat(Vectors.dot(w, back)).isCloseTo(Vectors.dot(y, theta), within(1e-4));
  }
}
