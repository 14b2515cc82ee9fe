package io.saddlestream.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MomentsTest {
  private static final double FAR = 1e9;

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void anyBatchesGiveTheWeightedProductsAlsoFarFromZero(long seed) {
    var random = new Random(seed);
    double fade = random.nextDouble(0.9, 1);
    var rows = new double[100][];
    Arrays.setAll(rows, i -> random.doubles(3, FAR, FAR + 1).toArray());
    double[] precisions = random.doubles(rows.length, 0.1, 2).toArray();
    Moments moments = Moments.none(3);
    for (int from = 0, to; from < rows.length; from = to) {
      to = Math.min(rows.length, from + 1 + random.nextInt(20));
      moments =
          moments.with(
              Arrays.copyOfRange(rows, from, to), Arrays.copyOfRange(precisions, from, to), fade);
    }

    double[] weights = precisions.clone();
    Arrays.setAll(weights, i -> weights[i] * Math.pow(fade, rows.length - 1 - i));
    double sum =
        IntStream.range(0, rows.length)
            .mapToDouble(i -> weights[i] * (rows[i][0] - FAR) * (rows[i][2] - FAR))
            .sum();
    assertThat(moments.product(0, 2, new double[] {FAR, FAR, FAR}))
        .isCloseTo(sum / Vectors.sum(weights), withinPercentage(0.001));
  }
}
