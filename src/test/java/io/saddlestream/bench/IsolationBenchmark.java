package io.saddlestream.bench;

import io.saddlestream.config.Settings;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.MessageWriter;
import io.saddlestream.job.Traffic;
import io.saddlestream.kafka.LocalPipeline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntConsumer;
import org.apache.flink.util.FileUtils;

/** One feed's latency alone, and in a task with a flooding feed and an endless imaging solve. */
final class IsolationBenchmark implements Benchmark {
  private static final String FEEDS =
      """
      feeds:
        - {match: flood, shape: [500], regularizer: l1, window: {rows: 20}, horizon: {rows: 200}, stop: {rule: fixed, iterations: 1000}}
        - {match: scan, shape: [256, 256], regularizer: tv, window: {messages: 1}, max-iterations: 100000000, stop: {rule: fixed, iterations: 100000000}}
        - {shape: [500], regularizer: l1, window: {rows: 20}, horizon: {rows: 200}}
      """;
  private static final int ROWS_PER_SECOND = 1000;
  private static final int FLOOD_PER_SECOND = 5000;
  private static final int SECONDS = 20;
  private static final int ROWS = SECONDS * ROWS_PER_SECOND;

  /** Beside this load, the JIT takes minutes over the broker and the job. */
  private static final int UNTIMED_ROUNDS = 2;

  private static final Path TMPFS = Path.of("/dev/shm");

  @Override
  public String name() {
    return "isolation";
  }

  @Override
  public List<Row> run(Bench bench) throws Exception {
    try (var testbed = new Testbed(bench.dir())) {
      for (int round = 0; round < UNTIMED_ROUNDS; round++) {
        measure(testbed, "warm-up-" + round, "", "A warm-up");
      }
      var rows = new ArrayList<Row>();
      rows.add(measure(testbed, "disk", "", "A feed beside a flood and a long solve"));
      if (Files.isWritable(TMPFS)) {
        Path memory = Files.createTempDirectory(TMPFS, "saddlestream-bench");
        try {
          rows.add(
              measure(
                  testbed,
                  "memory",
                  "io.tmp.dirs: '" + memory + "'",
                  "The same with RocksDB's files on a tmpfs"));
        } finally {
          FileUtils.deleteDirectory(memory.toFile());
        }
      }
      return rows;
    }
  }

  private static Row measure(Testbed testbed, String topic, String flink, String work)
      throws IOException {
    Settings settings = testbed.job(topic, "at-least-once", FEEDS, flink);
    Probes.Lines lines = new Probes(1, Probes.UNKNOWNS, Probes.HORIZON).lines(Encoding.PLAIN);
    IntConsumer probe = row -> testbed.send(topic, "probe-0", lines.json(row, row));
    IntConsumer flood = row -> testbed.send(topic, "flood", lines.json("flood", row, row));
    try (var job = LocalPipeline.start(settings, OptionalInt.empty());
        var stopwatch = new Stopwatch(settings)) {
      stopwatch.time(0, ROWS, ROWS_PER_SECOND, probe);
      var quiet = Stopwatch.Latency.of(stopwatch.time(ROWS, ROWS, ROWS_PER_SECOND, probe));

      testbed.send(topic, "scan", MessageWriter.write(Traffic.frame("scan", 0, 256)));
      var flooding =
          Stopwatch.pace(
              2 * SECONDS * FLOOD_PER_SECOND, FLOOD_PER_SECOND, System.nanoTime(), flood);
      stopwatch.time(2 * ROWS, ROWS, ROWS_PER_SECOND, probe);
      var busy = Stopwatch.Latency.of(stopwatch.time(3 * ROWS, ROWS, ROWS_PER_SECOND, probe));
      flooding.join();
      return Row.ratio(
          work,
          busy.toString(),
          "the feed alone",
          quiet.toString(),
          quiet.tail() / busy.tail(),
          0.2);
    }
  }
}
