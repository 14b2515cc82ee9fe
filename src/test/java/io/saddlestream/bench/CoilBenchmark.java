package io.saddlestream.bench;

import io.saddlestream.api.Solver;
import io.saddlestream.config.Settings;
import io.saddlestream.feed.Model;
import io.saddlestream.format.file.Contents;
import io.saddlestream.format.file.source.ReadOptions;
import io.saddlestream.linalg.Shape;
import io.saddlestream.regularizer.Bias;
import java.util.List;
import java.util.Optional;

/**
 * BART's phantom through unknown coils, from a third of its lines, against BART's ESPIRiT and 100
 * iterations.
 */
final class CoilBenchmark implements Benchmark {
  private static final int SIDE = 128;
  private static final int COILS = 6;

  @Override
  public String name() {
    return "coils";
  }

  @Override
  public List<Row> run(Bench bench) throws Exception {
    String work = Row.format("%d coils, %d × %2$d", COILS, SIDE);
    Optional<double[]> bart = new Peer(bench).pythonWith("bart", "bart.py", SIDE, COILS);
    if (bart.isEmpty()) {
      return List.of(
          Row.figure(work, "left out, since BART makes its k-space and is not installed"));
    }
    var files = Settings.of(List.of()).files(new ReadOptions(), /* timed= */ false, note -> {});
    Contents contents =
        Contents.read(
                files,
                bench.dir().resolve("k.cfl").toString(),
                Long.MAX_VALUE,
                (position, reason) -> {},
                share -> {})
            .values()
            .iterator()
            .next();
    Solver solver =
        Solver.of(Model.builder(Shape.matrix(SIDE, SIDE), Bias.of("tv")).coils(COILS).build())
            .stddev(bart.get()[1]);
    contents.measurements().forEach(solver::add);
    return List.of(Row.faster(work, Timing.seconds(solver::solve), "BART", bart.get()[0], 6));
  }
}
