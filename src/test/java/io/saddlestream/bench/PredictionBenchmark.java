package io.saddlestream.bench;

import io.saddlestream.feed.MadeUpPlant;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.PlantRig;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A soft sensor's cost on a plant with dead times, where each target comes five rows late. It is
 * the thread's own time, without Flink.
 */
final class PredictionBenchmark implements Benchmark {
  private static final int ROWS = 6000;
  private static final int WINDOW = 20;
  private static final int DELAY = 5;
  private static final int WARM_UPS = 3;

  /** In seconds. A window is all that its targets cost, of which the linear estimate is a part. */
  private record Cost(double answer, double window, double linear, int bytes) {
    double total() {
      return WINDOW * answer + window;
    }
  }

  @Override
  public String name() {
    return "prediction";
  }

  @Override
  public List<Row> run(Bench bench) {
    IntStream.range(0, WARM_UPS).forEach(unused -> cost(20, 2400, 1));
    Cost usual = cost(20, 2400, 1);
    Cost longer = cost(20, 240_000, 1);
    Cost few = cost(30, 2400, 1);
    Cost many = cost(300, 2400, 1);
    return List.of(
        Row.faster("An answer from 20 columns", usual.answer, "the target", 20e-6, 1),
        Row.faster("A window of 20 targets", usual.window, "the target", 5e-3, 1),
        Row.ratio(
            "The soft sensor's state",
            usual.bytes / 1000 + " kB",
            "the target",
            "1000 kB",
            1e6 / usual.bytes,
            1),
        Row.figure(
            "The same with 100 times the horizon",
            Row.time(longer.answer)
                + ", "
                + Row.time(longer.window)
                + ", "
                + longer.bytes / 1000
                + " kB"),
        Row.figure(
            "The state where one row in 40 is sampled, with 6,000 waiting",
            cost(20, 2400, 40).bytes / 1000 + " kB"),
        Row.ratio(
            "Answers and a window of 300 columns",
            Row.time(many.total()),
            "ten times those of 30",
            Row.time(10 * few.total()),
            10 * few.total() / many.total(),
            1),
        Row.ratio(
            "The same without the linear estimate",
            Row.time(many.total() - many.linear),
            "ten times those of 30",
            Row.time(10 * (few.total() - few.linear)),
            10 * (few.total() - few.linear) / (many.total() - many.linear),
            1));
  }

  /** Over the second half of the rows. */
  private static Cost cost(int columns, int horizon, int every) {
    var clock = ManagementFactory.getThreadMXBean();
    MadeUpPlant plant = MadeUpPlant.late(1, ROWS, columns);
    var rig =
        new PlantRig(Naming.of(PlantRig.names(columns), "y"), horizon)
            .play(plant.x(), plant.y(), every, DELAY, 0, ROWS / 2);
    long solvingBefore = rig.solvingNanos;
    long answering = 0;
    long learning = 0;
    for (int t = ROWS / 2; t < ROWS; t++) {
      long start = clock.getCurrentThreadCpuTime();
      if ((t - DELAY) % every == 0) {
        rig.target(PlantRig.MINUTE * (t - DELAY), plant.y()[t - DELAY]);
      }
      long learned = clock.getCurrentThreadCpuTime();
      rig.row(PlantRig.MINUTE * t, plant.x()[t]);
      learning += learned - start;
      answering += clock.getCurrentThreadCpuTime() - learned;
    }
    return new Cost(
        answering * 2e-9 / ROWS,
        learning * 2e-9 / ROWS * WINDOW * every,
        (rig.solvingNanos - solvingBefore) * 2e-9 / ROWS * WINDOW * every,
        rig.restore());
  }
}
