package io.saddlestream.feed.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlestream.feed.History;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Simulation;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.linalg.Shape;
import io.saddlestream.regularizer.Bias;
import io.saddlestream.solver.Iterate;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An estimate depends on the model, the stored memory and the horizon, and on nothing else. */
class SolverStateTest {
  private static final Shape SHAPE = Shape.matrix(6, 8);

  private static SolverState stored(SolverState state) throws IOException {
    var bytes = new ByteArrayOutputStream();
    SolverStateCodec.write(state, new DataOutputStream(bytes));
    var in = new ByteArrayInputStream(bytes.toByteArray());
    SolverState read = SolverStateCodec.read(new DataInputStream(in), SolverStateCodec.VERSION);
    assertThat(in.available()).isZero();
    return read;
  }

  @ParameterizedTest
  @ValueSource(strings = {"l1", "l2", "tv", "nuclear", "elastic-net", "group-l1"})
  void storingAndPausingChangeNoBit(String name) throws IOException {
    for (Model.Start start : List.of(Model.Start.AUTO, Model.Start.WARM)) {
      Model model = Model.builder(SHAPE, Bias.of(name)).start(start).maxIterations(150).build();
      var feed = new Simulation(1, 8, 40);
      double[] truth = feed.sparse(SHAPE.size(), 3);
      var horizons = new ArrayList<Horizon>();
      for (int window = 0; window < 18; window++) {
        // The first windows have no noise level, and the truth jumps near the end.
        horizons.add(
            feed.add(
                feed.measure(window < 15 ? truth : feed.sparse(SHAPE.size(), 3), 0.1),
                window < 6 ? Double.NaN : 0.1));
      }
      assertStoredWhole(model, horizons);
    }
  }

  @ParameterizedTest
  @CsvSource({"l2, 8", "l1, 8", "l1, 150"})
  void whatAFeedHasLearnedOfRoughRowsIsStoredWhole(String name, int columns) throws IOException {
    History plant = new History(1, 800, columns, 0.3).correlate(0.9).drift(0.005).jumpAt(600);
    Arrays.fill(plant.x, 300, 400, plant.x[299]);
    plant.measure().replaceReadings(i -> i % 70 == 69, 500);
    assertStoredWhole(plant.model(name).intercept(true).build(), plant.horizons(400, Double.NaN));
  }

  @ParameterizedTest
  @CsvSource({"l2, 8", "l1, 50"})
  void aReviewOfOutliersMayBePausedAndIsRemembered(String name, int columns) throws IOException {
    var plant = new History(1, 600, columns, 0.1);
    for (int i = 0; i < plant.y.length; i++) {
      plant.x[i][0] = i > 200 && i % 9 == 0 ? 100 : 0.01 * plant.x[i][0];
      plant.truth[i][0] = 1;
    }
    assertStoredWhole(plant.measure().model(name).build(), plant.horizons(200, Double.NaN));
  }

  static void assertStoredWhole(Model model, List<Horizon> horizons) throws IOException {
    var unbroken = new Estimator(model, null);
    SolverState state = null;
    for (Horizon horizon : horizons) {
      var restored = new Estimator(model, state);
      Solution paused = null;
      while (paused == null) {
        paused = restored.advance(horizon, 1);
      }
      state = stored(restored.solverState());
      assertThat(paused)
          .usingRecursiveComparison()
          .withComparatorForType(Double::compare, Double.class)
          .ignoringFields("health.solveSeconds")
          .isEqualTo(unbroken.solve(horizon));
    }
  }

  @Test
  void theStateOfFewColumnsDoesNotGrowWithTheHorizon() throws IOException {
    var plant = new History(1, 4000, 8, 0.1);
    var sizes = new ArrayList<Integer>();
    for (int horizon : new int[] {200, 4000}) {
      var estimator = new Estimator(plant.model("l2").build(), null);
      plant.horizons(horizon, Double.NaN).forEach(estimator::solve);
      var out = new DataOutputStream(OutputStream.nullOutputStream());
      SolverStateCodec.write(estimator.solverState(), out);
      sizes.add(out.size());
    }
    assertThat(sizes.get(1)).isEqualTo(sizes.get(0)).isLessThan(10_000);
  }

  @Test
  void aMemoryOfOtherSettingsIsRebuiltWithANotice() {
    var feed = new Simulation(1, 30, 30);
    Horizon horizon = feed.next(feed.sparse(SHAPE.size(), 3), 0.1);
    Model.Builder l1 = Model.builder(SHAPE, Bias.of("l1"));
    var first = new Estimator(l1.build(), null);
    first.solve(horizon);

    assertThat(new Estimator(l1.maxIterations(99).build(), first.solverState()).notice()).isEmpty();
    var averaged = new Estimator(l1.iterate(Iterate.AVERAGE).build(), first.solverState());
    assertThat(averaged.notice().orElseThrow()).contains("stopping time is learned anew");

    Model tv = Model.builder(SHAPE, Bias.of("tv")).build();
    var other = new Estimator(tv, first.solverState());
    assertThat(other.notice().orElseThrow()).contains("start anew", "l1", "tv");
    assertThat(other.solve(horizon).w()).isEqualTo(new Estimator(tv, null).solve(horizon).w());
  }

  @Test
  void aLaterFormatIsRefusedByItsNumber() {
    var empty = new DataInputStream(new ByteArrayInputStream(new byte[0]));
    assertThatThrownBy(() -> SolverStateCodec.read(empty, SolverStateCodec.VERSION + 1))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("format " + (SolverStateCodec.VERSION + 1));
  }
}
