package io.saddlestream.bench;

import static io.saddlestream.bench.Testbed.pace;

import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Estimate;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.EstimateWriter;
import io.saddlestream.format.Reject;
import io.saddlestream.format.file.DataFiles;
import io.saddlestream.format.file.source.ReadOptions;
import io.saddlestream.format.wire.WireFormat;
import io.saddlestream.job.Replay;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A replay of JSON Lines by two tasks against one. */
final class ParallelismBenchmark implements Benchmark {
  private static final int ROWS = Testbed.ROWS;
  private static final int ROUNDS = 6;

  @Override
  public String name() {
    return "parallelism";
  }

  @Override
  public List<Row> run(Bench bench) throws Exception {
    var probes = new Probes();
    Path file = bench.dir().resolve("rows.jsonl");
    Probes.Lines lines = probes.lines(Encoding.PLAIN);
    try (var out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 20)) {
      for (int number = 0; number < ROWS; number++) {
        out.write(lines.json(number, number));
        out.write('\n');
      }
    }
    double[] best =
        Meter.fastest(
            ROUNDS, List.of(() -> replay(probes, file, 1), () -> replay(probes, file, 2)));
    double one = best[0];
    double two = best[1];
    String work = "Replay of 100 feeds at parallelism 2";
    return List.of(Row.ratio(work, pace(two), "parallelism 1", pace(one), two / one, 1.6));
  }

  private static double replay(Probes probes, Path file, int tasks)
      throws IOException, InterruptedException {
    Settings settings =
        SettingsReader.parse(probes.yaml() + "flink: {parallelism.default: " + tasks + "}");
    var files =
        new DataFiles(
            new ReadOptions(),
            settings.limits(),
            WireFormat.JSON,
            true,
            feed -> Optional.empty(),
            note -> {});
    new Replay(files, List.of(file.toString()), new Discard()).run(settings, Meter.start(true));
    return Meter.rowsPerSecond(ROWS);
  }

  private static final class Discard implements Replay.Output {
    @Override
    public void estimate(Estimate estimate) throws IOException {
      OutputStream.nullOutputStream().write(EstimateWriter.whole(estimate, Encoding.PLAIN));
    }

    @Override
    public void reject(Reject reject) throws IOException {
      throw new IOException("a row was rejected: " + reject.reason());
    }
  }
}
