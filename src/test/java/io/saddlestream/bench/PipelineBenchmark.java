package io.saddlestream.bench;

import static io.saddlestream.bench.Testbed.pace;

import io.saddlestream.format.Encoding;
import java.io.IOException;
import java.util.List;

/** Kafka to Kafka through RocksDB, exactly once: with and without the solver, and the cache. */
final class PipelineBenchmark implements Benchmark {
  private static final String CACHE = "saddlestream.cache-bytes";

  @Override
  public String name() {
    return "pipeline";
  }

  @Override
  public List<Row> run(Bench bench) throws Exception {
    try (var testbed = new Testbed(bench.dir())) {
      testbed.fill(Encoding.PLAIN);
      double[] best =
          Meter.fastest(
              4,
              List.of(
                  () -> testbed.rowsPerSecond(Encoding.PLAIN, true),
                  () -> testbed.rowsPerSecond(Encoding.PLAIN, false),
                  () -> uncached(testbed)));
      return List.of(
          Row.ratio(
              "Kafka and RocksDB, 100 feeds",
              pace(best[0]),
              "the job without its solver",
              pace(best[1]),
              best[0] / best[1],
              0.85),
          Row.ratio(
              "The same with a cache of 10 MB",
              pace(best[2]),
              "all feeds cached",
              pace(best[0]),
              best[2] / best[0],
              0.5));
    }
  }

  /** The feeds send in turn, so every window finds its horizon evicted. */
  private static double uncached(Testbed testbed) throws IOException, InterruptedException {
    System.setProperty(CACHE, "10000000");
    try {
      return testbed.rowsPerSecond(Encoding.PLAIN, true);
    } finally {
      System.clearProperty(CACHE);
    }
  }
}
