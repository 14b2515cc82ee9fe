package io.saddlestream.feed.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.saddlestream.feed.Measurement;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.kind.Designs;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FlatFieldTest {
  private static final int BINS = 4000;

  private final Random random = new Random(1);
  private FlatField field = FlatField.NONE;

  /** So many photons, of which each adds 4 to a dark level of 100. */
  private Measurement take(Design.Counts design, double photons, int bins) {
    var frame = new double[bins];
    Arrays.setAll(frame, bin -> 100 + 4 * (photons + Math.sqrt(photons) * random.nextGaussian()));
    FlatField.Taken taken = field.take(new Measurement("a", 0, design, frame, Double.NaN));
    field = taken.field();
    return (Measurement) taken.message();
  }

  private void calibrate(double photons) {
    for (int i = 0; i < 10; i++) {
      assertThat(take(Design.Counts.DARK, 0, BINS)).isNull();
      assertThat(take(Design.Counts.FLAT, photons, BINS)).isNull();
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 3})
  void countsGiveLineIntegralsAndTheirNoise(double integral) {
    calibrate(10_000);
    Measurement view = take(Design.Counts.at(30), 10_000 * Math.exp(-integral), BINS);
    assertThat(Vectors.mean(view.y())).isCloseTo(integral, withinPercentage(1));
    assertThat(view.stddev() * Vectors.mean(Designs.noise(view.design())))
        .isCloseTo(
            Math.sqrt(Arrays.stream(view.y()).map(y -> Math.pow(y - integral, 2)).sum() / BINS),
            withinPercentage(6));
  }

  @Test
  void flatsAfterAViewReplaceTheEarlierOnes() {
    calibrate(10_000);
    take(Design.Counts.at(0), 5000, BINS);
    take(Design.Counts.FLAT, 5000, BINS);
    assertThat(Vectors.mean(take(Design.Counts.at(1), 2500, BINS).y()))
        .isCloseTo(Math.log(2), withinPercentage(1));
  }

  @Test
  void noCountAtAllIsAFiniteReadingOfLittleWeight() {
    calibrate(10_000);
    Measurement view = take(Design.Counts.at(0), 0, BINS);
    assertThat(Arrays.stream(view.y())).allMatch(y -> y > 9 && y < 11);
    assertThat(view.stddev() * Designs.noise(view.design())[0]).isGreaterThan(1);
  }

  @Test
  void countsThatCannotBeUsedAreRefusedWithWhatToSend() {
    assertThatThrownBy(() -> take(Design.Counts.at(0), 1, BINS))
        .hasMessageContaining("send {\"flat\"");
    calibrate(10_000);
    assertThatThrownBy(() -> take(Design.Counts.FLAT, 1, 7)).hasMessageContaining("send 4000");
  }
}
