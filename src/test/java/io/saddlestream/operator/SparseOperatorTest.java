package io.saddlestream.operator;

import static io.saddlestream.operator.Samples.adjoint;
import static io.saddlestream.operator.Samples.gaussian;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SparseOperatorTest {
  /** Columns as uneven as words: a few long ones, many short and many empty. */
  @Property(tries = 300, seed = "1")
  void theAdjointAddsUpEachColumnInTheOrderOfTheRows(
      @ForAll @IntRange(min = 1, max = 60) int rows,
      @ForAll @IntRange(min = 1, max = 200) int columns,
      @ForAll @IntRange(max = 12) int longest,
      @ForAll long seed) {
    var random = new Random(seed);
    var offsets = new int[rows + 1];
    for (int i = 0; i < rows; i++) {
      offsets[i + 1] = offsets[i] + random.nextInt(longest + 1);
    }
    int[] indices =
        random.doubles(offsets[rows]).mapToInt(u -> (int) Math.pow(columns + 1, u) - 1).toArray();
    double[] values = gaussian(indices.length, random);
    double[] theta = gaussian(rows, random);

    var expected = new double[columns];
    for (int i = 0; i < rows; i++) {
      for (int entry = offsets[i]; entry < offsets[i + 1]; entry++) {
        expected[indices[entry]] += values[entry] * theta[i];
      }
    }
    assertThat(adjoint(new SparseOperator(columns, offsets, indices, values), theta))
        .isEqualTo(expected);
  }
}
