package io.saddlestream.bench;

import io.saddlestream.config.Settings;
import io.saddlestream.format.Encoding;
import io.saddlestream.kafka.LocalPipeline;
import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntConsumer;

/** From a window's last row to its estimate at a read-committed consumer, at half load. */
final class LatencyBenchmark implements Benchmark {
  private static final int ROUND = Probes.FEEDS * Probes.WINDOW;
  private static final int TIMED_SECONDS = 8;

  @Override
  public String name() {
    return "latency";
  }

  @Override
  public List<Row> run(Bench bench) throws Exception {
    try (var testbed = new Testbed(bench.dir())) {
      testbed.fill(Encoding.PLAIN);
      double load =
          Meter.fastest(3, List.of(() -> testbed.rowsPerSecond(Encoding.PLAIN, true)))[0] / 2;
      String work = "Latency at " + Testbed.pace(load);
      Stopwatch.Latency once = latency(testbed, "exactly-once", true, false, load);
      return List.of(
          atLeastOnce(testbed, work + ", at least once", false, load),
          atLeastOnce(testbed, "The same with windows that close in turn", true, load),
          Row.ratio(
              work + ", exactly once",
              once.toString(),
              "the checkpoint interval",
              "1 s",
              1000 / once.median(),
              1));
    }
  }

  private static Row atLeastOnce(Testbed testbed, String work, boolean staggered, double load)
      throws IOException {
    Stopwatch.Latency bare = latency(testbed, "at-least-once", false, staggered, load);
    Stopwatch.Latency solved = latency(testbed, "at-least-once", true, staggered, load);
    return Row.ratio(
        work,
        solved.toString(),
        "the job without its solver",
        bare.toString(),
        bare.median() / solved.median(),
        0.5);
  }

  /**
   * @param staggered whether the feeds get head starts; otherwise all close their windows in one
   *     round
   */
  private static Stopwatch.Latency latency(
      Testbed testbed, String delivery, boolean solves, boolean staggered, double load)
      throws IOException {
    Settings settings = testbed.job(delivery + "-" + solves + "-" + staggered, delivery);
    Probes.Lines lines = testbed.probes.lines(Encoding.PLAIN);
    String topic = settings.kafka().topics().measurements();
    IntConsumer sender = number -> testbed.send(topic, number, lines.json(number, number));
    for (int feed = 0; staggered && feed < Probes.FEEDS; feed++) {
      for (int row = 0; row < feed % Probes.WINDOW; row++) {
        // Rows that the feed will not see again within a horizon.
        int number = (2 * Probes.HORIZON + row) * Probes.FEEDS + feed;
        testbed.send(topic, number, lines.json(number, 0));
      }
    }
    try (var job = LocalPipeline.start(settings, OptionalInt.empty(), Meter.start(solves));
        var stopwatch = new Stopwatch(settings)) {
      // Until their horizons are full, the feeds need hundreds of iterations for a window.
      int untimed = Meter.UNTIMED_ROUNDS * ROUND;
      stopwatch.time(0, untimed, load, sender);
      int timed = ROUND * (int) (load * TIMED_SECONDS / ROUND);
      return Stopwatch.Latency.of(stopwatch.time(untimed, timed, load, sender));
    }
  }
}
