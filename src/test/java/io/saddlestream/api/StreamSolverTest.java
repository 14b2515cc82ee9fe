package io.saddlestream.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Extent;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.Model;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.Bias;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StreamSolverTest {
  private static final StreamSolver SOLVER =
      StreamSolver.of(
          new FeedSettings(
              Model.builder(Shape.vector(30), Bias.of("l1")).build(),
              new Extent.Rows(20),
              new Extent.Rows(40)));

  private final StreamExecutionEnvironment env =
      StreamExecutionEnvironment.createLocalEnvironment(
          2,
          Configuration.fromMap(
              Map.of("pipeline.generic-types", "false", "rest.bind-address", "127.0.0.1")));

  @Test
  void estimatesEachFeedOfAUsersStreamAndRejectsWhatDoesNotFit() throws Exception {
    var random = new Random(1);
    var messages = new ArrayList<Message>();
    for (int i = 0; i < 100; i++) {
      double[] x = random.doubles(30, -1, 1).toArray();
      double[] y = {(i % 2 == 0 ? 2 : -3) * x[7] + 0.01 * random.nextGaussian()};
      String feed = i % 2 == 0 ? "even" : "odd";
      messages.add(new Measurement(feed, Message.NO_TIME, new Design.Dense(1, x), y, 0.01));
    }
    double[] notANumber = new double[30];
    notANumber[3] = Double.NaN;
    for (Design bad :
        List.of(new Design.Dense(0, new double[4]), new Design.Dense(1, notANumber))) {
      messages.add(9, new Measurement("odd", 0, bad, new double[] {1}, 0.01));
    }

    var results = SOLVER.attach(env.fromData(messages, StreamSolver.messageType()), "probes");
    var estimates = new ArrayList<Estimate>();
    var rejects = new ArrayList<StreamSolver.Rejected>();
    try (var solved = results.estimates().rebalance().collectAsync();
        var refused = results.rejects().collectAsync()) {
      env.executeAsync();
      solved.forEachRemaining(estimates::add);
      refused.forEachRemaining(rejects::add);
    }

    assertThat(rejects).hasSize(2).allSatisfy(reject -> assertThat(reject.reason()).isNotBlank());
    Map.of("even", 2.0, "odd", -3.0)
        .forEach(
            (feed, truth) ->
                assertThat(estimates)
                    .filteredOn(estimate -> estimate.feed().equals(feed))
                    .allSatisfy(e -> assertThat(e.solution().w()[7]).isCloseTo(truth, within(0.1)))
                    .extracting(Estimate::sequence)
                    .containsExactlyInAnyOrder(1L, 2L, 3L));
  }

  @Test
  void aConfigurationGivesEachFeedItsOwnSettings(@TempDir Path dir) throws Exception {
    Path yaml =
        Files.writeString(
            dir.resolve("job.yaml"),
            """
            feeds:
              - {match: pair, shape: [2], regularizer: l2, window: {rows: 2}, horizon: {rows: 2}}
              - {match: one, shape: [1], regularizer: l1, window: {rows: 1}, horizon: {rows: 1}}
            """);
    List<Message> messages =
        List.of(
            new Measurement(
                "pair",
                1,
                new Design.Dense(2, new double[] {1, 0, 0, 1}),
                new double[] {3, 4},
                1e-3),
            new Measurement(
                "one", 1, new Design.Dense(1, new double[] {2}), new double[] {5}, 1e-3),
            new Measurement(
                "other", 1, new Design.Dense(1, new double[] {2}), new double[] {5}, 1));
    var results =
        StreamSolver.configuredBy(yaml)
            .attach(env.fromData(messages, StreamSolver.messageType()), "a");
    var weights = new HashMap<String, double[]>();
    try (var solved = results.estimates().collectAsync();
        var refused = results.rejects().collectAsync()) {
      env.executeAsync();
      solved.forEachRemaining(estimate -> weights.put(estimate.feed(), estimate.solution().w()));
      assertThat(refused.next().reason()).contains("no entry of feeds matches the feed 'other'");
    }
    assertThat(weights).containsOnlyKeys("pair", "one");
    assertThat(weights.get("pair")).containsExactly(new double[] {3, 4}, within(0.01));
    assertThat(weights.get("one")).containsExactly(new double[] {2.5}, within(0.01));
  }

  @Test
  void refusesBatchMode() {
    env.setRuntimeMode(RuntimeExecutionMode.BATCH);
    DataStream<Message> none = env.fromData(List.of(), StreamSolver.messageType());
    assertThatThrownBy(() -> SOLVER.attach(none, "probes")).hasMessageContaining("STREAMING");
  }
}
