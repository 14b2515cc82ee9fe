package io.saddlestream.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class MediansTest {
  @Property(tries = 500, seed = "1")
  void theMedianIsTheMiddleOfTheKnownValuesInOrder(
      @ForAll @IntRange(max = 300) int count,
      @ForAll @IntRange(min = 1, max = 1000) int distinct,
      @ForAll long seed) {
    var random = new Random(seed);
    double[] values =
        random.doubles(count).map(u -> u < 0.2 ? Double.NaN : random.nextInt(distinct)).toArray();
    double[] given = values.clone();
    double[] known = Arrays.stream(values).filter(each -> !Double.isNaN(each)).sorted().toArray();

    double median = Medians.of(values);

    if (known.length == 0) {
      assertThat(median).isNaN();
    } else {
      assertThat(median).isEqualTo((known[(known.length - 1) / 2] + known[known.length / 2]) / 2);
    }
    assertThat(values).isEqualTo(given);
  }
}
