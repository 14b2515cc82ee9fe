package io.saddlestream.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.MadeUpPlant;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.PlantRig;
import io.saddlestream.feed.Prediction;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.EstimateReader;
import io.saddlestream.format.EstimateWriter;
import io.saddlestream.linalg.Shape;
import io.saddlestream.regularizer.Bias;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A soft sensor from a whole table, and whether its stated error can be believed. */
class SoftSensorsTest {
  private static Estimate fit(MadeUpPlant plant) {
    int columns = plant.x()[0].length;
    return SoftSensors.fit(
        Model.builder(Shape.vector(columns), Bias.of("l2")).intercept(true).build(),
        Naming.of(PlantRig.names(columns), "y"),
        plant.times(),
        plant.x(),
        plant.y());
  }

  private static double error(Estimate estimate, MadeUpPlant later) {
    List<Prediction> answers = SoftSensors.predict(estimate, later.times(), later.x());
    return Math.sqrt(
        IntStream.range(20, answers.size())
            .mapToDouble(t -> Math.pow(answers.get(t).y() - later.y()[t], 2))
            .average()
            .orElseThrow());
  }

  @Test
  void aSavedEstimateHoldsTheDeadTimesAndStatesItsErrorOnLaterRows() throws Exception {
    MadeUpPlant plant = MadeUpPlant.late(1, 1500, 4);
    IntStream.range(0, 1500).filter(t -> t % 10 != 0).forEach(t -> plant.y()[t] = Double.NaN);
    Estimate fitted = fit(plant);
    Estimate saved =
        new EstimateReader().read(EstimateWriter.whole(fitted, Encoding.PLAIN)).orElseThrow();
    MadeUpPlant later = MadeUpPlant.late(2, 600, 4);
    assertThat(error(saved, later)).isEqualTo(error(fitted, later)).isLessThan(0.15);
    assertThat(fitted.solution().health().predictionRmse())
        .isCloseTo(error(saved, later), withinPercentage(40));
    assertThat(saved.annotation().plant().until()).isEqualTo(1490 * PlantRig.MINUTE);
  }

  @Test
  void aLinearPlantGetsNoFormula() {
    Estimate estimate = fit(MadeUpPlant.linear(3, 500));
    assertThat(estimate.annotation().plant().formulas()).isEmpty();
    assertThat(estimate.solution().health().predictionRmse()).isCloseTo(0.2, within(0.02));
  }

  @Test
  void aSmoothTargetThatNoColumnExplainsIsAPoorFitWithItsTrueError() {
    double[][] hidden = MadeUpPlant.of(5, 1000, 1, 0.98, 0, ago -> 0).x();
    Health health =
        fit(new MadeUpPlant(
                MadeUpPlant.of(4, 1000, 3, 0.98, 0, ago -> 0).x(),
                Arrays.stream(hidden).mapToDouble(row -> row[0]).toArray()))
            .solution()
            .health();
    assertThat(health.status()).isEqualTo(Health.Status.POOR_FIT);
    assertThat(health.predictionRmse()).isBetween(0.6, 1.6);
  }

  @Test
  void aFrozenReferenceIsLeftOut() {
    MadeUpPlant plant = MadeUpPlant.linear(6, 500);
    Arrays.fill(plant.y(), 300, 500, plant.y()[299]);
    assertThat(fit(plant).solution().w())
        .containsExactly(new double[] {2, -1, 0.5, 0}, within(0.06));
  }
}
