package io.saddlestream.bench;

import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Simulation;
import io.saddlestream.job.Task;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A window of nine columns without a noise level, in a task with RocksDB, by its horizon. */
final class FewColumnsBenchmark implements Benchmark {
  private static final String WORK = "A window of 24 × 9 without a level, horizon 2,400";
  private static final String PEER = "a Kalman filter in NumPy";
  private static final int COLUMNS = 9;
  private static final int WINDOW = 24;
  private static final int HORIZON = 2400;
  private static final int WINDOWS = 6000;
  private static final int TIMED = 200;

  private record Cost(double seconds, double bytes) {}

  @Override
  public String name() {
    return "few-columns";
  }

  @Override
  public List<Row> run(Bench bench) throws Exception {
    Cost usual = measure(HORIZON, bench.dir());
    Cost longer = measure(10 * HORIZON, bench.dir());
    Optional<double[]> kalman = new Peer(bench).python("numpy", "kalman.py", WINDOW, COLUMNS);
    return List.of(
        kalman.isEmpty()
            ? Row.alone(WORK, usual.seconds(), PEER)
            : Row.faster(WORK, usual.seconds(), PEER, kalman.get()[0], 1),
        Row.faster("Ten times the horizon", longer.seconds(), "the first", usual.seconds(), 0.8),
        Row.ratio(
            "Its bytes written",
            Row.format("%,.0f", longer.bytes()),
            "the first",
            Row.format("%,.0f", usual.bytes()),
            usual.bytes() / longer.bytes(),
            0.95));
  }

  private static Cost measure(int horizon, Path dir) throws Exception {
    String yaml =
        "feeds: [{shape: [%d], regularizer: l2, intercept: true, window: {rows: %d}, horizon: {rows: %d}}]"
            .formatted(COLUMNS, WINDOW, horizon);
    var feed = new Simulation(1, WINDOW, horizon);
    double[] truth = feed.gaussians(COLUMNS);
    try (var task = new Task(SettingsReader.parse(yaml)).incremental(dir).open()) {
      long before = 0;
      for (int left = WINDOWS; left > 0; left--) {
        feed.drift(truth, 0.01);
        Measurement rows = feed.measure(truth, 0.3);
        task.send(
                List.of(
                    new Measurement("plant", WINDOWS - left, rows.design(), rows.y(), Double.NaN)))
            .settle();
        if (left <= TIMED + 1) {
          task.checkpoint();
          before = left > TIMED ? task.writtenBytes() : before;
        }
      }
      // Before the checkpoints, which push the solver out of the processor's caches.
      List<Double> times =
          task.estimates().subList(WINDOWS / 2, WINDOWS - TIMED).stream()
              .map(each -> each.solution().health().solveSeconds())
              .toList();
      return new Cost(Timing.median(times), (task.writtenBytes() - before) / (double) TIMED);
    }
  }
}
