package io.saddlestream.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlestream.linalg.Symmetric;
import io.saddlestream.linalg.Vectors;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpectralPathTest {
  private static final int SIZE = 4;

  /** Three rows leave one direction unseen, in which both stay at the centre. */
  @ParameterizedTest
  @ValueSource(ints = {3, 5, 20})
  void itIsTheIterationWithASmallDualStep(int rows) {
    var random = new Random(rows);
    double[] x = random.doubles((long) rows * SIZE, -1, 1).toArray();
    double[] y = random.doubles(rows).toArray();
    double[] centre = random.doubles(SIZE).toArray();
    var gram = new double[SIZE * SIZE];
    var moment = new double[SIZE];
    for (int at = 0; at < x.length; at++) {
      moment[at % SIZE] += x[at] * y[at / SIZE];
      for (int k = 0; k < SIZE; k++) {
        gram[at % SIZE * SIZE + k] += x[at] * x[at - at % SIZE + k];
      }
    }
    var path = new SpectralPath(new SpectralPath.Normal(gram, moment, Vectors.dot(y, y)), centre);

    double sigma = 1e-4;
    double tau = 100;
    double[] w = centre.clone();
    var pull = new double[SIZE];
    for (int k = 1; k <= 20_000; k++) {
      // The dual enters only as Xᵀθ.
      Vectors.addScaled(pull, sigma, Symmetric.times(gram, w));
      Vectors.addScaled(pull, -sigma, moment);
      for (int j = 0; j < SIZE; j++) {
        w[j] = (w[j] - tau * pull[j] + tau * centre[j]) / (1 + tau);
      }
      if (k % 5000 == 0) {
        assertThat(path.at(k * sigma).w()).containsExactly(w, within(1e-4));
      }
    }
  }
}
