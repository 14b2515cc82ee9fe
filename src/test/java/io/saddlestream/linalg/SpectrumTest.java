package io.saddlestream.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import org.junit.jupiter.api.Test;

class SpectrumTest {
  /** Gram matrices of any rank, with columns that repeat, vanish or differ greatly in size. */
  @Test
  void itsVectorsAreOrthonormalAndGiveTheMatrixBack() {
    var random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      int size = random.nextInt(trial % 100 == 0 ? 130 : 14);
      double[] gram = gram(size, random);
      Spectrum spectrum = Spectrum.of(gram, size);
      double[][] vectors = spectrum.vectors();
      var products = new double[size * size];
      double[] left = gram.clone();
      for (int at = 0; at < left.length; at++) {
        int i = at / size;
        int j = at % size;
        products[at] = Vectors.dot(vectors[i], vectors[j]) - (i == j ? 1 : 0);
        for (int k = 0; k < size; k++) {
          left[at] -= spectrum.values()[k] * vectors[k][i] * vectors[k][j];
        }
      }
      assertThat(Vectors.spread(products, 0)).isLessThan(1e-13);
      assertThat(Vectors.spread(left, 0)).isLessThanOrEqualTo(1e-12 * Vectors.maxAbs(gram));
    }
  }

  @Test
  void aMatrixOfNoNumbersIsRefused() {
    assertThatThrownBy(() -> Spectrum.of(new double[] {1, Double.NaN, Double.NaN, 1}, 2))
        .hasMessageContaining("did not converge");
  }

  private static double[] gram(int size, Random random) {
    double unit = Math.pow(10, random.nextInt(-140, 140));
    int decades = random.nextBoolean() ? 0 : 20;
    double[] scales =
        random.doubles(size).map(u -> u < 0.1 ? 0 : unit * Math.pow(10, -decades * u)).toArray();
    int[] sources = random.ints(size, 0, 3 * size + 1).toArray();
    var gram = new double[size * size];
    for (int rows = random.nextInt(2 * size + 1); rows > 0; rows--) {
      double[] draws = random.doubles(3L * size + 1, -1, 1).toArray();
      for (int at = 0; at < gram.length; at++) {
        int i = at / size;
        int j = at % size;
        gram[at] += (scales[i] * draws[sources[i]]) * (scales[j] * draws[sources[j]]);
      }
    }
    return gram;
  }
}
