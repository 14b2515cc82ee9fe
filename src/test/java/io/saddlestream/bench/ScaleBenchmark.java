package io.saddlestream.bench;

import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Measurement;
import io.saddlestream.job.Task;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a window costs one task with RocksDB, from parsed rows, and how that grows. Every feed has
 * one window between two incremental checkpoints, which is the most that a window can write.
 */
final class ScaleBenchmark implements Benchmark {
  private static final int FEEDS = 10;
  private static final int ROUNDS = 40;
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  @Override
  public String name() {
    return "scale";
  }

  @Override
  public List<Row> run(Bench bench) throws Exception {
    Path dir = bench.dir();
    measure("", 10 * FEEDS, Probes.UNKNOWNS, Probes.HORIZON, dir); // For the JIT.
    return List.of(
        measure("10 feeds, 200 × 500", FEEDS, Probes.UNKNOWNS, Probes.HORIZON, dir),
        measure("ten times the feeds", 10 * FEEDS, Probes.UNKNOWNS, Probes.HORIZON, dir),
        measure("a hundred times the feeds", 100 * FEEDS, Probes.UNKNOWNS, Probes.HORIZON, dir),
        measure("ten times the unknowns", FEEDS, 10 * Probes.UNKNOWNS, Probes.HORIZON, dir),
        measure("ten times the horizon", FEEDS, Probes.UNKNOWNS, 10 * Probes.HORIZON, dir));
  }

  private static Row measure(String size, int feeds, int unknowns, int horizon, Path dir)
      throws Exception {
    var probes = new Probes(feeds, unknowns, horizon);
    int round = feeds * Probes.WINDOW;
    int filled = horizon / Probes.WINDOW + 2;
    try (var task = new Task(SettingsReader.parse(probes.yaml())).incremental(dir).open()) {
      for (int i = 0; i < filled; i++) {
        task.send(messages(probes, i * round, round)).settle();
      }
      long state = task.checkpoint().getStateSize();
      long writtenBefore = task.writtenBytes();
      long nanos = 0;
      long checkpointed = 0;
      for (int i = filled; i < filled + ROUNDS; i++) {
        List<Measurement> messages = messages(probes, i * round, round);
        long start = processorNanos();
        task.send(messages).settle();
        nanos += processorNanos() - start;
        checkpointed += task.checkpoint().getCheckpointedSize();
      }
      double windows = (double) ROUNDS * feeds;
      return Row.figure(
          "A window and a feed: " + size,
          Row.format(
              "%s for %.0f iterations, %,.0f kB written, %,.0f kB checkpointed; %,.0f kB of heap, %,.0f kB of state",
              Row.time(nanos / 1e9 / windows),
              task.estimates().stream()
                  .skip((long) filled * feeds)
                  .mapToInt(e -> e.solution().health().iterations())
                  .average()
                  .orElseThrow(),
              (task.writtenBytes() - writtenBefore) / 1e3 / windows,
              checkpointed / 1e3 / windows,
              task.cacheBytes() / 1e3 / feeds,
              state / 1e3 / feeds));
    }
  }

  private static List<Measurement> messages(Probes probes, int first, int count) {
    return IntStream.range(first, first + count).mapToObj(probes::message).toList();
  }

  /** Of the task's thread, which is this one, and of those that solve beside it. */
  private static long processorNanos() {
    return Stream.of(THREADS.getThreadInfo(THREADS.getAllThreadIds()))
        .filter(Objects::nonNull)
        .filter(each -> each.getThreadName().matches("main|saddlestream-.*-solves.*"))
        .mapToLong(each -> THREADS.getThreadCpuTime(each.getThreadId()))
        .sum();
  }
}
