package io.saddlestream.feed.stream;

import static io.saddlestream.feed.PlantRig.MINUTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.saddlestream.feed.MadeUpPlant;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.PlantRig;
import io.saddlestream.feed.Prediction;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tags and targets that come apart, early, twice or again. */
class RowJoinerTest {
  private static final int ROWS = 120;

  private final MadeUpPlant plant =
      MadeUpPlant.of(1, 400, 3, 0, 0.01, ago -> 2 * ago.apply(0)[0] - ago.apply(0)[1]);
  private final PlantRig rig = new PlantRig(3);

  private void assertLearnedAsInOrder() {
    var plain = new PlantRig(3);
    IntStream.range(0, ROWS)
        .forEach(t -> plain.row(MINUTE * t, plant.x()[t]).target(MINUTE * t, plant.y()[t]));
    assertThat(rig.last().solution().w()).isEqualTo(plain.last().solution().w());
    assertThat(rig.answers)
        .extracting(Prediction::time)
        .isEqualTo(plain.answers.stream().map(Prediction::time).toList());
  }

  private void tag(long time, String name, double value) {
    rig.send(new NamedValues("plant", time, List.of(name), new double[] {value}));
  }

  @ParameterizedTest
  @ValueSource(ints = {-25_000, -1, 0, 25_000})
  void aTargetThatComesBeforeItsRowWaitsForTheNearest(int offset) {
    IntStream.range(0, ROWS)
        .forEach(t -> rig.target(MINUTE * t + offset, plant.y()[t]).row(MINUTE * t, plant.x()[t]));
    assertLearnedAsInOrder();
  }

  @Test
  void aTargetThatComesTwiceTakesNoOtherRow() {
    for (int t = 0; t < ROWS + 5; t++) {
      if (t < ROWS) {
        rig.row(MINUTE * t, plant.x()[t]);
      }
      int sampled = t - 5;
      if (sampled >= 0) {
        rig.target(MINUTE * sampled + 25_000, plant.y()[sampled]);
        assertThatThrownBy(() -> rig.target(MINUTE * sampled + 25_000, plant.y()[sampled]))
            .hasMessageContaining("has one already");
      }
    }
    assertLearnedAsInOrder();
  }

  @Test
  void tagsThatComeOneByOneMakeOneRowAcrossARestore() {
    for (int t = 0; t < ROWS; t++) {
      tag(MINUTE * t, "x2", plant.x()[t][2]);
      tag(MINUTE * t + 3, "y", plant.y()[t]);
      tag(MINUTE * t + 5, "x0", plant.x()[t][0]);
      if (t % 50 == 0) {
        rig.restore();
      }
      tag(MINUTE * t + 900, "x1", plant.x()[t][1]);
    }
    assertLearnedAsInOrder();

    tag(MINUTE * ROWS, "x0", 1);
    assertThat(rig.answers).hasSize(ROWS);
    assertThat(rig.pause().answers.get(ROWS).status()).isEqualTo(Prediction.Status.FILLED);
  }

  @Test
  void aRowFromAWrongClockMisplacesNoTarget() {
    rig.play(plant.x(), plant.y(), 1, 2, 0, 100)
        .row(4_070_908_800_000L, 0, 0, 0)
        .answers
        .remove(100);
    rig.play(plant.x(), plant.y(), 1, 2, 100, 200);
    assertThat(rig.rmse(plant.y(), 100, 200)).isLessThan(0.02);
  }

  @Test
  void olderRowsDoNotDisplaceNewerOnes() {
    var small = new PlantRig(Naming.of(PlantRig.names(3), "y"), 100);
    IntStream.range(0, 400).forEach(t -> small.row(MINUTE * t, plant.x()[t]));
    IntStream.range(0, 400)
        .map(k -> 399 - k)
        .forEach(t -> small.target(MINUTE * t, plant.y()[t] + (t < 200 ? 5 : 0)));
    assertThat(small.last().solution().intercept()).isCloseTo(0, within(0.01));
  }

  @Test
  void aCategoryFillsItsLevels() {
    var graded =
        new PlantRig(
            Naming.of(List.of("flow", "grade=lean", "grade=Rich", "line=1", "line=2"), "y"), 200);
    for (int t = 0; t < 103; t++) {
      boolean rich = t % 3 == 0;
      graded.send(
          new NamedValues(
              "plant",
              MINUTE * t,
              List.of("flow", "grade", "line"),
              new double[] {plant.x()[t][0], Double.NaN, 1 + t % 2},
              Map.of("grade", t == 101 ? "oil" : rich ? "rich" : "lean"),
              Double.NaN));
      graded.target(MINUTE * t, plant.x()[t][0] + (rich ? 10 : 0) + t % 2);
    }
    assertThat(graded.answers.get(99).y()).isCloseTo(plant.x()[99][0] + 11, within(0.01));
    assertThat(graded.answers.get(101).status()).isEqualTo(Prediction.Status.FILLED);
  }
}
