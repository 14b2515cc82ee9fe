package io.saddlestream.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** {@code solve} of a long CSV file in 512 MiB, against pandas and scikit-learn. */
final class TableBenchmark implements Benchmark {
  @Override
  public String name() {
    return "table";
  }

  @Override
  public List<Row> run(Bench bench) throws Exception {
    var rows = new ArrayList<Row>();
    for (int[] size : new int[][] {{500_000, 20}, {50_000, 20}, {5000, 20}, {50_000, 200}}) {
      write(bench.dir().resolve("table.csv"), size[0], size[1]);
      double ours =
          Command.seconds(
              bench, "-Xmx512m", "solve", "table.csv", "--out", "w.json", "--plot", "none");
      String work = Row.format("solve of %,d rows by %d columns", size[0], size[1]);
      String peer = "pandas and LassoCV, once they are imported";
      rows.add(
          new Peer(bench)
              .onAllProcessors()
              .python("pandas, sklearn", "lasso_cv.py")
              .map(
                  theirs ->
                      Row.faster(work, ours, peer, theirs[0], size[0] == 500_000 ? 1 : Double.NaN))
              .orElseGet(() -> Row.alone(work, ours, peer)));
    }
    return rows;
  }

  /** Columns that share a cause, with three decimals. */
  private static void write(Path file, int rows, int columns) throws IOException {
    var random = new Random(1);
    double[] w = DoubleStream.generate(random::nextGaussian).limit(columns).toArray();
    try (var out = Files.newBufferedWriter(file)) {
      out.write(
          IntStream.range(0, columns)
              .mapToObj(j -> "c" + j)
              .collect(Collectors.joining(",", "", ",y\n")));
      for (int i = 0; i < rows; i++) {
        double shared = random.nextGaussian();
        double y = random.nextGaussian();
        for (double weight : w) {
          double x = Math.rint(1000 * (shared + random.nextGaussian())) / 1000;
          y += weight * x;
          out.write(x + ",");
        }
        out.write(Math.rint(1000 * y) / 1000 + "\n");
      }
    }
  }
}
