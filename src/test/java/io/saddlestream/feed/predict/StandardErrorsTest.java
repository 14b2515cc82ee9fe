package io.saddlestream.feed.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.saddlestream.feed.Health;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Solution;
import io.saddlestream.operator.Design;
import io.saddlestream.solver.StopReason;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StandardErrorsTest {
  private static final double[] TRUTH = {2, -0.001, 5};

  private final SplittableRandom random = new SplittableRandom(1);

  /** Columns in unlike units; both they and the noise remember their past by this much. */
  private List<Measurement> rows(int count, double memory) {
    var rows = new ArrayList<Measurement>();
    double[] state = new double[3];
    for (int i = 0; i < count; i++) {
      Arrays.setAll(state, j -> memory * state[j] + random.nextGaussian());
      double[] x = {state[0] + 3, 1000 * (state[1] + state[0])};
      double y = TRUTH[0] * x[0] + TRUTH[1] * x[1] + TRUTH[2] + state[2];
      rows.add(new Measurement("", i, new Design.Dense(1, x), new double[] {y}, Double.NaN));
    }
    return rows;
  }

  private static double[] errors(List<Measurement> rows, double... estimate) {
    var health =
        new Health(
            rows.size(),
            1,
            false,
            1,
            1,
            StopReason.FIXED,
            1,
            1,
            2,
            1,
            0,
            Health.Status.OK,
            rows.size(),
            0,
            "iteration",
            List.of());
    return StandardErrors.of(
        rows,
        new Solution(Arrays.copyOf(estimate, 2), estimate[2], health, new int[0], new int[0]),
        true);
  }

  /**
   * At the truth the figure holds the error of least squares twice: as variance and as distance.
   */
  @ParameterizedTest
  @CsvSource({"0,0.0707", "0.8,0.151"})
  void theyMatchTheSpreadOfLeastSquares(double memory, double ofFirstWeight) {
    double squares =
        IntStream.range(0, 200)
            .mapToDouble(i -> Math.pow(errors(rows(400, memory), TRUTH)[0], 2))
            .average()
            .orElseThrow();
    assertThat(Math.sqrt(squares / 2)).isCloseTo(ofFirstWeight, withinPercentage(12));
  }

  @Test
  void shrinkageCountsAndRowsThatCannotTellGiveNone() {
    assertThat(errors(rows(400, 0), 1, -0.001, 8)[0]).isCloseTo(1, within(0.2));
    assertThat(errors(rows(7, 0), TRUTH)).isEmpty();
    var twins =
        IntStream.range(0, 50)
            .mapToObj(
                i ->
                    new Measurement(
                        "",
                        i,
                        new Design.Dense(1, new double[] {i, 2 * i}),
                        new double[] {i},
                        Double.NaN))
            .toList();
    assertThat(errors(twins, TRUTH)).isEmpty();
  }
}
